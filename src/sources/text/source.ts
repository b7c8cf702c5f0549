import { withLineFeeds } from '../../input/lines.js';
import { FROM_MATCH, type Selector } from '../../template/check/selector.js';
import { addedUp, beforeThen } from '../../template/check/tree.js';
import { type Syntax, spelling } from '../../template/read/syntax.js';
import type { Notes } from '../../template/run/audit.js';
import { type RecordSelector, type Source, wholeInput } from '../../template/source.js';
import { ALL, parseAttribute } from '../columns.js';
import { Leftovers } from './audit/leftovers.js';
import { slipCheck } from './audit/slips.js';
import { strayCheck } from './audit/strays.js';
import { isStored, locateRecord } from './csv/sheet.js';
import { cutByForm } from './forms.js';
import { compileMatcher, isRegexSelector, slashCaveat } from './match/matcher.js';
import { checkTypes } from './match/named-types.js';
import { hasHole } from './match/parts.js';
import { streamingReader, wholeReader } from './reader.js';
import type { Scope } from './records/attribute.js';
import { fromEachMatch, matches, separatedBy } from './records/cuttings.js';
import { fromAttribute } from './records/from-attributes.js';
import { type Cutting, documentOf, lineOf, type TextRecord } from './records/record.js';
import { spotOf } from './records/spots.js';
import { noteDoubt, ownText, valueSelector } from './values.js';

type Records = RecordSelector<TextRecord, Scope>;

interface TextOptions {
  seeksLeftovers: boolean;
  ignore: readonly Syntax[];
  types: ReadonlyMap<string, Syntax>;
}

function cuttingOf(selector: Selector, outer: Scope, asked: ReadonlySet<string>): Cutting {
  const { form, text } = selector;
  if (form)
    return form.name === FROM_MATCH ? fromEachMatch(compileMatcher(selector)) : cutByForm(selector, outer, asked);
  const attribute = parseAttribute(text);
  if (attribute) return fromAttribute(selector, attribute, outer);
  return isRegexSelector(selector) || hasHole(text) ? matches(compileMatcher(selector)) : separatedBy(text);
}

export function textSource({ seeksLeftovers, ignore, types }: TextOptions): Source<TextRecord, Scope> {
  checkTypes(types);
  const checked = new Leftovers(ignore, types);
  const leftovers = seeksLeftovers ? checked : undefined;
  const cuttings = new Map<Selector, Cutting>();
  /** The attributes asked for, by the selector's spelling: lists that read the same table may share out its columns. */
  const askedOf = new Map<string, Set<string>>();
  let totalled: ReadonlySet<Selector> = new Set();

  const rowCheck = (selector: Selector, asked: ReadonlySet<string>): ((row: TextRecord, notes: Notes) => void) => {
    const [checkUnread, checkSlips] = [leftovers?.columnCheck(selector, asked), slipCheck(selector, asked)];
    const checkStray = strayCheck(selector, () => totalled.has(selector));
    return (row, notes) => {
      // A misspelt name shows as an unread column, unless `@*` reads them all.
      if (checkUnread && !asked.has(ALL)) checkUnread(row, notes);
      else checkSlips(row, notes);
      checkStray(row, notes);
    };
  };

  const records = (selector: Selector, outer: Scope): Records => {
    if (selector.text === '.')
      return { scope: outer, first: ({ node }) => node, all: ({ node }) => [node], value: ownText };
    const argument = selector.form?.argument;
    const key = selector.text + (argument ? spelling(argument) : '');
    const asked = askedOf.get(key) ?? new Set();
    askedOf.set(key, asked);
    const cutting = cuttingOf(selector, outer, asked);
    // What is cut from a row or an attribute is no sheet.
    cuttings.set(selector, outer.isInRow ? { ...cutting, sheet: undefined } : cutting);
    const { all, first, attributes, value, lacks, matchesAnything, givesRows } = cutting;
    for (let scope: Scope | undefined = outer; givesRows && scope; scope = scope.outer) scope.holdsRows = true;
    const checkRow = givesRows ? rowCheck(selector, asked) : undefined;
    return {
      scope: { attributes, asked, outer, holdsRows: false, isInRow: outer.isInRow || givesRows },
      value,
      lacks,
      matchesAnything,
      all: ({ node }) => all(node),
      first: ({ node }) => (first ? first(node) : all(node)[0]),
      used(record, notes, isKept) {
        noteDoubt(record.doubt, notes, record);
        if (isKept) checkRow?.(record, notes);
        record.passage.coverage?.read(record.readFrom, record.readTo);
      },
      caveat: slashCaveat(argument?.kind === 'string' ? argument.value : selector.text),
    };
  };

  return {
    rootScope: { attributes: [] },
    makesObjects: true,
    value: valueSelector,
    records,
    text: ownText,
    parse: (text) => documentOf(withLineFeeds(text), seeksLeftovers),
    locate: locateRecord,
    isStored,
    spot: spotOf,
    line: lineOf,
    noteLeftovers:
      leftovers &&
      (({ passage, offset, text }, notes) =>
        leftovers.closeLines(passage.coverage, passage.at + offset + text.length, notes)),
    plan({ root, definitions, lists }) {
      totalled = addedUp(root, definitions);
      const first = beforeThen(root);
      const stream = first.kind === 'each' ? cuttings.get(first.records)?.stream : undefined;
      const wanted = [...cuttings.values()].flatMap(({ sheet }) => sheet ?? []);
      const sheets = wanted[0] && { names: wanted.map(({ name }) => name), delimiter: wanted[0].delimiter };
      if (stream)
        return {
          obstacles: new Map(),
          sheets,
          open: (sheet) => streamingReader(stream(documentOf('')), leftovers, sheet),
        };
      const obstacles = wholeInput(lists, 'text streams only when the whole template is one list');
      return { obstacles, sheets, open: (sheet) => wholeReader(leftovers, sheet, sheets?.names) };
    },
  };
}
