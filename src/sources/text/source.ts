import { withLineFeeds } from '../../input/lines.js';
import { suggest } from '../../suggest.js';
import { regexValue } from '../../template/capture.js';
import { FROM_MATCH, type Selector, selectorFault } from '../../template/selector.js';
import {
  type Outline,
  type Plan,
  type RecordSelector,
  type Source,
  type ValueSelector,
  wholeInput,
} from '../../template/source.js';
import { scalarText, type Value } from '../../value.js';
import { csv } from './csv.js';
import { between, fromEachMatch, matches, separatedBy, startingAt } from './cuttings.js';
import { compileMatcher, isRegexSelector, optionMatcher } from './matcher.js';
import { hasHole } from './pattern.js';
import { documentOf, streamingReader, wholeReader } from './reader.js';
import { type Cutting, locate, passageOf, plainRecord, type TextRecord } from './record.js';
import { table } from './table.js';

/** The attributes in reach: those of the current record, if known, and the enclosing scope's. */
interface Scope {
  attributes: readonly string[] | undefined;
  outer?: Scope;
}

const ATTRIBUTE = /^((?:\.\.\/)*)@(?:([\w\u00c0-\uffff][-\w\u00c0-\uffff]*)|'([^']*)'|"([^"]*)")$/;

/** A reader of `@name` or `../@name`; undefined if the selector is something else. */
function attributeOf(selector: Selector, scope: Scope): ((record: TextRecord) => Value | undefined) | undefined {
  const match = ATTRIBUTE.exec(selector.text);
  if (!match) return undefined;
  const [, ups = '', bare, single, double] = match;
  const name = (bare ?? single ?? double) as string;
  const height = ups.length / 3;
  let owner: Scope | undefined = scope;
  for (let level = 0; level < height; level++) owner = owner?.outer;
  if (!owner?.outer) {
    throw selectorFault(
      selector,
      `no record encloses ${selector.text}`,
      'Attributes come from a record selector, as in ["desk {n}", "@n"].',
    );
  }
  if (owner.attributes && !owner.attributes.includes(name)) {
    const hint = suggest(
      `@${name}`,
      owner.attributes.filter((known) => known !== '0').map((known) => `@${known}`),
    );
    throw selectorFault(selector, `the record selector gives no attribute @${name}`, hint, ups.length);
  }
  return (record) => {
    let holder: TextRecord | undefined = record;
    for (let level = 0; level < height; level++) holder = holder?.parent;
    const slot = holder?.slots.get(name);
    return slot === undefined ? undefined : holder?.values[slot];
  };
}

/** The input's last line end is not part of its text, so a file that lacks one gives the same. */
function ownText(record: TextRecord): string {
  return record.parent === undefined && record.text.endsWith('\n') ? record.text.slice(0, -1) : record.text;
}

function value(selector: Selector, scope: Scope): ValueSelector<TextRecord> {
  if (selector.text === '.') return { get: ({ node }) => ownText(node) };
  const attribute = attributeOf(selector, scope);
  if (attribute) return { get: ({ node }) => attribute(node) };
  if (/^@\S+ [^{}]*$/.test(selector.text)) {
    throw selectorFault(
      selector,
      'an attribute name that holds a blank needs quotes',
      `Write @'${selector.text.slice(1)}'. To test a value, use a filter: @name => match(/regex/).`,
    );
  }
  const matcher = compileMatcher(selector);
  const get = regexValue(matcher.regex, (match) => matcher.value(matcher.captures(match)));
  return {
    get: ({ node }) => get(node.text),
    found: matcher.regex.global ? (_, found) => (found as Value[]).length > 0 : undefined,
    locate: ({ node }) => locate(node, matcher.regex.find(node.text)?.index),
  };
}

function cuttingOf(selector: Selector): Cutting {
  const { form, text } = selector;
  if (form?.name === '$table') return table(selector, form.argument);
  if (form?.name === '$csv') return csv(selector, form.argument);
  if (form?.name === FROM_MATCH) return fromEachMatch(compileMatcher(selector));
  if (form) return (form.name === '$start' ? startingAt : between)(optionMatcher(selector, form.argument, form.name));
  return isRegexSelector(selector) || hasHole(text) ? matches(compileMatcher(selector)) : separatedBy(text);
}

function records(selector: Selector, outer: Scope): RecordSelector<TextRecord, Scope> {
  const attribute = attributeOf(selector, outer);
  if (attribute) {
    const first: RecordSelector<TextRecord, Scope>['first'] = ({ node }) => {
      const text = scalarText(attribute(node) ?? null);
      return text === undefined
        ? undefined
        : plainRecord(text, { text, start: () => locate(node, Math.max(node.text.indexOf(text), 0)) }, 0, node);
    };
    return { scope: { attributes: [], outer }, first, all: (focus) => [first(focus) ?? []].flat(), value: ownText };
  }
  if (selector.text === '.')
    return { scope: outer, first: ({ node }) => node, all: ({ node }) => [node], value: ownText };
  const { start, first, attributes, value, matchesAnything } = cuttingOf(selector);
  const cut = (node: TextRecord): TextRecord[] => start(node)(passageOf(node), true);
  return {
    scope: { attributes, outer },
    value,
    matchesAnything,
    all: ({ node }) => cut(node),
    first: ({ node }) => (first ? first(node) : cut(node)[0]),
  };
}

function plan({ root, lists }: Outline): Plan<TextRecord> {
  if (root.kind === 'each' && root.records.text !== '.') {
    const { start } = cuttingOf(root.records);
    return { obstacles: new Map(), open: () => streamingReader(start(documentOf(''))) };
  }
  return { obstacles: wholeInput(lists, 'text streams only when the whole template is one list'), open: wholeReader };
}

export const textSource: Source<TextRecord, Scope> = {
  rootScope: { attributes: [] },
  value,
  records,
  text: ownText,
  parse: (text) => documentOf(withLineFeeds(text)),
  locate: (record) => locate(record),
  plan,
};
