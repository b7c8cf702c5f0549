import { regexValue } from '../../base/capture.js';
import type { Position } from '../../base/position.js';
import { scalarText, type Value } from '../../base/value.js';
import { withLineFeeds } from '../../input/lines.js';
import { FROM_MATCH, type Selector, selectorFault } from '../../template/check/selector.js';
import { addedUp } from '../../template/check/tree.js';
import { fault, itemsOf, type Syntax, spelling } from '../../template/read/syntax.js';
import type { Notes } from '../../template/run/audit.js';
import { type Focus, type RecordSelector, type Source, type ValueSelector, wholeInput } from '../../template/source.js';
import { Leftovers } from './audit/leftovers.js';
import { ReadCoverage } from './audit/read-coverage.js';
import { slipCheck } from './audit/slips.js';
import { strayCheck } from './audit/strays.js';
import { csv } from './csv/csv.js';
import { compileMatcher, isRegexSelector, optionMatcher, slashCaveat } from './match/matcher.js';
import { checkTypes, hasHole } from './match/pattern.js';
import { documentOf, streamingReader, wholeReader } from './reader.js';
import { anyOf } from './records/any.js';
import { attributeOf, type Scope } from './records/attribute.js';
import { between, fromEachMatch, matches, separatedBy, startingAt } from './records/cuttings.js';
import { indented } from './records/indent.js';
import { pairs } from './records/pairs.js';
import {
  type Cutting,
  type Doubt,
  lineOf,
  locate,
  markRead,
  plainRecord,
  type TextRecord,
  wholeText,
} from './records/record.js';
import { attributeSpots, spotOf } from './records/spots.js';
import { table } from './table/table.js';

type Records = RecordSelector<TextRecord, Scope>;

interface TextOptions {
  seeksLeftovers: boolean;
  ignore: readonly Syntax[];
  types: ReadonlyMap<string, Syntax>;
}

/** The input's last line end is not part of its text, so a file that lacks one gives the same. */
function ownText(record: TextRecord): string {
  const text = wholeText(record);
  return record.parent === undefined && text.endsWith('\n') ? text.slice(0, -1) : text;
}

const startOf = ({ passage, head, offset }: TextRecord): Position => locate({ passage, offset: head ?? offset });

function noteDoubt(doubt: Doubt | undefined, notes: Notes, record: TextRecord, within = 0): void {
  if (doubt)
    notes.add(doubt.topic ? 'warning' : 'guess', () => ({ ...doubt, location: locate(record, within) }), doubt.topic);
}

function value(selector: Selector, scope: Scope): ValueSelector<TextRecord> {
  if (selector.text === '.') return { get: ({ node }) => ownText(node), spots: ({ node }) => [spotOf(node)] };
  const attribute = attributeOf(selector, scope);
  if (attribute) return { get: ({ node }) => attribute(node), spots: ({ node }) => attributeSpots(selector, node) };
  if (/^(?:\.\.\/)*@(?:[\w-]+|'[^']*')\s*(?:[<>]|[=!]=?)[^{}]*$/.test(selector.text)) {
    const formula = selector.text.replace(/(?:\.\.\/)*@/g, '').replace(/(?<![<>=!])=(?!=)/g, '==');
    const hint = `Give the value a field, and compare that in a formula: {"$calc": ${JSON.stringify(formula)}}.`;
    throw selectorFault(selector, 'a text selector cannot compare', hint);
  }
  if (/^@\S+ [^{}]*$/.test(selector.text)) {
    throw selectorFault(
      selector,
      'an attribute name that holds a blank needs quotes',
      `Write @'${selector.text.slice(1)}'. To test a value, use a filter: @name => match(/regex/).`,
    );
  }
  const matcher = compileMatcher(selector);
  const get = regexValue(matcher.regex, (match, { node, notes }: Focus<TextRecord>) => {
    markRead(node, match.index, match[0].length);
    noteDoubt(matcher.doubt?.(match), notes, node, match.index);
    return matcher.value(matcher.captures(match));
  });
  const spots = regexValue(matcher.regex, (match, record: TextRecord) => spotOf(record, match.index, match[0].length));
  return {
    get: (focus) => get(focus.node.text, focus),
    found: matcher.regex.global ? (_, found) => (found as Value[]).length > 0 : undefined,
    locate: ({ node }) => locate(node, matcher.regex.find(node.text)?.index),
    spots: ({ node }) => [spots(node.text, node) ?? []].flat(),
    caveat: slashCaveat(selector.text),
  };
}

function cuttingOf(selector: Selector, asked: ReadonlySet<string>): Cutting {
  const { form, text } = selector;
  if (form?.name === '$table') return table(selector, form.argument);
  if (form?.name === '$csv') return csv(selector, form.argument, asked);
  if (form?.name === '$pairs') return pairs(selector, form.argument);
  if (form?.name === '$indent') return indented(optionMatcher(selector, form.argument, form.name));
  if (form?.name === '$any') {
    const forms = itemsOf(form.argument, '$any');
    if (forms.length === 0) throw fault(form.argument, '$any has no forms', 'List a pattern or a regex for each.');
    return anyOf(forms.map((each) => optionMatcher(selector, each, 'each form of $any')));
  }
  if (form?.name === FROM_MATCH) return fromEachMatch(compileMatcher(selector));
  if (form) return (form.name === '$start' ? startingAt : between)(optionMatcher(selector, form.argument, form.name));
  return isRegexSelector(selector) || hasHole(text) ? matches(compileMatcher(selector)) : separatedBy(text);
}

/** An attribute as a record. Its text may stand nowhere in the input, so what is read of it is noted apart. */
function attributeRecord(owner: TextRecord, text: string): TextRecord {
  const { coverage } = owner.passage;
  const passage = {
    text,
    start: () => (owner.head === undefined ? locate(owner, Math.max(owner.text.indexOf(text), 0)) : startOf(owner)),
    at: 0,
    isAttribute: true,
    coverage: coverage && new ReadCoverage(coverage.seenColumns).add(text),
  };
  return plainRecord(text, passage, 0, owner);
}

export function textSource({ seeksLeftovers, ignore, types }: TextOptions): Source<TextRecord, Scope> {
  checkTypes(types);
  const checked = new Leftovers(ignore, types);
  const leftovers = seeksLeftovers ? checked : undefined;
  const cuttings = new Map<Selector, Cutting>();
  /** The attributes asked for, by the selector's spelling: lists that read the same table may share out its columns. */
  const askedOf = new Map<string, Set<string>>();
  let totalled: ReadonlySet<Selector> = new Set();

  const cutRecords = (selector: Selector, outer: Scope): Records => {
    const argument = selector.form?.argument;
    const key = selector.text + (argument ? spelling(argument) : '');
    const asked = askedOf.get(key) ?? new Set();
    askedOf.set(key, asked);
    const cutting = cuttingOf(selector, asked);
    cuttings.set(selector, cutting);
    const { all, first, attributes, value, matchesAnything, givesRows } = cutting;
    const checkColumns = givesRows
      ? (leftovers?.columnCheck(selector, asked) ?? slipCheck(selector, asked))
      : undefined;
    const checkStray = givesRows ? strayCheck(selector, () => totalled.has(selector)) : undefined;
    const used: Records['used'] = (record, notes, isKept) => {
      noteDoubt(record.doubt, notes, record);
      if (isKept) {
        checkColumns?.(record, notes);
        checkStray?.(record, notes);
      }
      record.passage.coverage?.read(record.readFrom, record.readTo);
    };
    return {
      scope: { attributes, asked, outer },
      value,
      matchesAnything,
      all: ({ node }) => all(node),
      first: ({ node }) => (first ? first(node) : all(node)[0]),
      used,
      caveat: slashCaveat(argument?.kind === 'string' ? argument.value : selector.text),
    };
  };

  return {
    rootScope: { attributes: [] },
    value,
    records(selector, outer) {
      if (selector.text === '.')
        return { scope: outer, first: ({ node }) => node, all: ({ node }) => [node], value: ownText };
      const attribute = attributeOf(selector, outer);
      if (!attribute) return cutRecords(selector, outer);
      const first: Records['first'] = ({ node }) => {
        const text = scalarText(attribute(node) ?? null);
        return text === undefined ? undefined : attributeRecord(node, text);
      };
      return { scope: { attributes: [], outer }, first, all: (focus) => [first(focus) ?? []].flat(), value: ownText };
    },
    text: ownText,
    parse: (text) => documentOf(withLineFeeds(text), leftovers),
    locate: startOf,
    spot: spotOf,
    line: lineOf,
    noteLeftovers:
      leftovers &&
      (({ passage, offset, text }, notes) =>
        leftovers.closeLines(passage.coverage, passage.at + offset + text.length, notes)),
    plan({ root, definitions, lists }) {
      totalled = addedUp(root, definitions);
      const cutting = root.kind === 'each' ? cuttings.get(root.records) : undefined;
      if (cutting) return { obstacles: new Map(), open: () => streamingReader(cutting, leftovers) };
      const obstacles = wholeInput(lists, 'text streams only when the whole template is one list');
      return { obstacles, open: () => wholeReader(leftovers) };
    },
  };
}
