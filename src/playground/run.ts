import { JtxError, type Location, type Warn } from '../base/errors.js';
import { asLimit } from '../base/limits.js';
import { stringify } from '../base/stringify.js';
import type { Value } from '../base/value.js';
import { renderer } from '../output/render/render.js';
import { prepare } from '../sources/prepare.js';
import type { SourceName } from '../template/check/tree.js';
import type { Program } from '../template/compile/program.js';
import { parseTemplate } from '../template/read/parse.js';
import { resultsOf } from '../template/run/job.js';
import { piecesFor } from './decode.js';
import { Ranges } from './ranges.js';
import { inputName, type Message, type Pane, type Setup, shownPart } from './setup.js';
import { type Table, tabulate } from './table.js';

const MAX_WARNINGS = 20;

export interface Shown {
  text: string;
  /** Of the whole, which may be more than is shown. */
  length: number;
}

export interface Outcome {
  source?: SourceName;
  /** Each is absent if its stage failed. */
  result?: Shown;
  table?: Table;
  output?: Shown;
  messages: Message[];
}

function shown(text: string): Shown {
  return { text: shownPart(text), length: text.length };
}

function placeOf(setup: Setup, location: Location | undefined, source: SourceName = 'text'): Message['places'] {
  if (location?.line === undefined) return [];
  const { line } = location;
  const pane = (location.file ?? 'input') as Pane;
  if (pane !== 'input') {
    const text = pane === 'template' ? setup.template : (setup.mustache?.text ?? '');
    return [{ pane, line, ...new Ranges(text).token(location) }];
  }
  const text = shownPart(setup.input.text);
  const ranges = new Ranges(text);
  if (text !== setup.input.text && ranges.offset(location) === text.length) return [{ pane, line }];
  const range = ranges.spot(location, source);
  return [{ pane, line, ...(range.to > range.from ? range : ranges.token(location)) }];
}

export function errorMessage(thrown: unknown, place = (_?: Location): Message['places'] => []): Message {
  const error = asLimit(thrown);
  if (!(error instanceof JtxError)) {
    const hint = 'This is a bug in jtx. Please report it with the template and the input.';
    return { kind: 'error', text: `internal error: ${error}`, hint, places: [] };
  }
  const { message, hint, location, template } = error;
  const text = location.path && location.file === undefined ? `${message} (at ${location.path})` : message;
  return { kind: 'error', text, hint, places: [...place(location), ...place(template)] };
}

export function programFor({ template, options }: Setup): Program {
  return prepare(parseTemplate(template, 'template'), options);
}

/** What the command would give: a value, or for JSON Lines one for each line. */
export function resultsFor(program: Program, { input, options }: Setup, warn: Warn): Value[] {
  const { pieces, sheet } = piecesFor(program, input, { warn });
  return resultsOf(program, pieces, {
    sheet,
    strict: options.strict,
    file: inputName(input),
    warn,
  });
}

function rendered(
  { text, escape: mode }: NonNullable<Setup['mustache']>,
  results: Value[],
  options: Setup['options'],
): string {
  const render = renderer({ text, file: 'mustache' }, () => undefined, {
    escape: mode,
    var: options.var,
    strict: options.strict,
  });
  return results
    .map((result) => render(result).join(''))
    .map((output, index) => (/^$|\n$/.test(output) || index === results.length - 1 ? output : `${output}\n`))
    .join('');
}

export function run(setup: Setup): Outcome {
  const outcome: Outcome = { messages: [] };
  const place = (location?: Location): Message['places'] => placeOf(setup, location, outcome.source);
  const warn: Warn = (text, location) => {
    const { messages } = outcome;
    if (messages.length < MAX_WARNINGS) messages.push({ kind: 'warning', text, places: place(location) });
    else
      messages[MAX_WARNINGS] = { kind: 'warning', text: 'There are more warnings. The command gives all.', places: [] };
  };
  try {
    const program = programFor(setup);
    outcome.source = program.from;
    const results = resultsFor(program, setup, warn);
    outcome.result = shown(results.map((result) => stringify(result, { pretty: true })).join('\n'));
    outcome.table = tabulate(results.length === 1 ? (results[0] as Value) : results);
    if (setup.mustache) outcome.output = shown(rendered(setup.mustache, results, setup.options));
  } catch (error) {
    outcome.messages.unshift(errorMessage(error, place));
  }
  return outcome;
}
