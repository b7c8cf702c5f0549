import type { Capture } from '../authoring/captures.js';
import { Tracer } from '../authoring/trace.js';
import { Vocabulary } from '../authoring/vocabulary.js';
import { spellAttribute } from '../sources/columns.js';
import { prepare } from '../sources/prepare.js';
import { isVariable, type Selector } from '../template/check/selector.js';
import type { Program } from '../template/compile/program.js';
import { parseTemplate } from '../template/read/parse.js';
import type { Finding, FindingKind, Notes } from '../template/run/audit.js';
import { neverMatched } from '../template/run/coverage.js';
import { Run } from '../template/run/run.js';
import { NOWHERE } from '../template/run/sink.js';
import { piecesFor } from './decode.js';
import { Ranges } from './ranges.js';
import { covers, inputName, type Range, type Setup, shownPart } from './setup.js';

const MAX_MARKS = 5000;

export interface SelectorReport extends Range {
  line: number;
  /** Where its value goes in the result. */
  path: string;
  /** Absent if the run failed. */
  matches?: number;
  /** For one that should have matched and never did: what may be wrong. */
  advice?: string[];
}

/** A hole or a cell. Those with the same `index` belong together. */
export interface Part extends Range {
  index: number;
  title?: string;
}

/** What a template does with an input. */
export interface Inspection {
  selectors: SelectorReport[];
  /** In the input, the matches of the selector that the cursor is on. */
  matched: Range[];
  /** The holes or groups of that selector, and what they took. */
  holes: Record<'template' | 'input', Part[]>;
  /** In the input, the cells of every table. */
  cells: Part[];
  leftovers: (Range & { text: string })[];
  leftoverCount: number;
}

class Leftovers implements Notes {
  readonly found: [FindingKind, Finding][] = [];
  count = 0;

  add(kind: FindingKind, describe: () => Finding): void {
    if (kind !== 'guess' && this.count++ < MAX_MARKS) this.found.push([kind, describe()]);
  }
}

/** Runs a program for what its watchers see. Gives each selector's count of matches, unless the run fails. */
export function counted(program: Program, { input }: Setup, notes?: Notes): Float64Array | undefined {
  const options = { warn() {}, notes, file: inputName(input) };
  try {
    const { pieces, sheet } = piecesFor(program, input, options);
    const run = new Run(program, NOWHERE, { ...options, sheet });
    for (const text of pieces) run.write(text);
    run.end();
    return run.matches;
  } catch {
    // The plain run reports it. What matched up to there is still worth showing.
    return undefined;
  }
}

const distinct = <T extends Range>(ranges: T[]): T[] => [
  ...new Map(ranges.map((range) => [`${range.from} ${range.to}`, range])).values(),
];

/** Throws if the template is at fault. */
export function inspect(setup: Setup, cursor: number): Inspection {
  const inTemplate = new Ranges(setup.template);
  const tracer = new Tracer((selector) => covers(inTemplate.selector(selector), cursor), MAX_MARKS);
  const program = prepare(parseTemplate(setup.template), { ...setup.options, exact: true }, tracer.wrap);
  const leftovers = new Leftovers();
  const matches = counted(program, setup, leftovers);

  const { file, from: source, caveats } = program;
  const missed = new Set(matches ? neverMatched(file.root, file.definitions, matches) : []);
  const vocabulary = new Vocabulary(source);
  if (missed.size > 0) vocabulary.add(setup.input.text);
  const report = (selector: Selector): SelectorReport => ({
    ...inTemplate.selector(selector),
    line: selector.place().location?.line ?? 1,
    path: selector.path,
    matches: matches?.[selector.id],
    advice: missed.has(selector) ? [caveats.get(selector) ?? vocabulary.adviceFor(selector)].flat() : undefined,
  });

  // The page shows a workbook's first sheet, where marks for a named one could be false.
  const mayBeOther = setup.input.workbook !== undefined && program.plan.sheets?.names.some(Boolean);
  const shown = mayBeOther ? '' : shownPart(setup.input.text);
  const inInput = new Ranges(shown);
  const isShown = (location: Finding['location']): boolean =>
    location.line !== undefined && inInput.offset(location) < shown.length;
  const matched = tracer.spots.filter(isShown).map((spot) => inInput.spot(spot, source));
  const partOf = ({ start, offset, text, index, name }: Capture): Part[] => {
    const from = inInput.offset(start) + offset;
    // A value that was rewritten, as by unquoting, stands nowhere in the input.
    return shown.startsWith(text, from)
      ? [{ from, to: from + text.length, index, title: name && spellAttribute(name) }]
      : [];
  };
  const cells = distinct(tracer.cells.flatMap(partOf));
  const cellAt = (location: Finding['location']): Range => {
    const token = inInput.token(location);
    return { from: token.from, to: cells.find(({ from }) => from === token.from)?.to ?? token.to };
  };
  const holes = (tracer.holes?.places ?? []).map(([from, to], index) => ({
    from: inTemplate.offset(from.location ?? {}),
    to: inTemplate.offset(to.location ?? {}),
    index,
  }));
  return {
    selectors: file.selectors.filter((selector) => !isVariable(selector)).map(report),
    matched: distinct(matched),
    holes: { template: holes, input: distinct(tracer.captures.flatMap(partOf)) },
    cells,
    leftovers: leftovers.found
      .filter(([, { location }]) => isShown(location))
      .map(([kind, { location, message }]) => ({
        ...(kind === 'column' && source === 'text' ? cellAt(location) : inInput.spot(location, source)),
        text: message,
      })),
    leftoverCount: leftovers.count,
  };
}
