// Selectors that give a value.
import { regexValue } from '../../base/regex/capture.js';
import type { Value } from '../../base/value.js';
import { type Selector, selectorFault } from '../../template/check/selector.js';
import type { Notes } from '../../template/run/audit.js';
import type { Focus, ValueSelector } from '../../template/source.js';
import { parseAttribute } from '../columns.js';
import { cellOf, isStored, locateCell } from './csv/sheet.js';
import { compileMatcher, slashCaveat } from './match/matcher.js';
import { Search } from './match/search.js';
import { ancestorOf, attributeReader, type Scope, slotFinder } from './records/attribute.js';
import { type Cell, type Doubt, locate, markRead, type TextRecord, wholeText } from './records/record.js';
import { attributeSpots, spotOf } from './records/spots.js';

/** The input's last line end is not part of its text, so a file that lacks one gives the same. */
export function ownText(record: TextRecord): string {
  const text = wholeText(record);
  return record.parent === undefined && text.endsWith('\n') ? text.slice(0, -1) : text;
}

export function noteDoubt(doubt: Doubt | undefined, notes: Notes, record: TextRecord, within = 0): void {
  if (doubt)
    notes.add(doubt.topic ? 'warning' : 'guess', () => ({ ...doubt, location: locate(record, within) }), doubt.topic);
}

/** For what looks like an attribute, and is none. */
function refuseSlips(selector: Selector): void {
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
}

export function valueSelector(selector: Selector, scope: Scope): ValueSelector<TextRecord> {
  const isTextStored: ValueSelector<TextRecord>['isStored'] = ({ node }, text) => isStored(node, text);
  if (selector.text === '.')
    return { get: ({ node }) => ownText(node), isStored: isTextStored, spots: ({ node }) => [spotOf(node)] };
  const attribute = parseAttribute(selector.text);
  if (attribute) {
    const cellIn = (node: TextRecord): Cell | undefined => cellOf(ancestorOf(node, attribute.height), attribute.name);
    return {
      get: attributeReader(selector, attribute, scope),
      slotIn: attribute.height === 0 ? slotFinder(selector, attribute, scope) : undefined,
      isStored: ({ node }, text) => isStored(node, text, cellIn(node) ?? null),
      locate: ({ node }) => locateCell(cellIn(node)),
      spots: ({ node }) => attributeSpots(attribute, node),
    };
  }
  if (selector.text[0] !== '/') refuseSlips(selector);
  const matcher = compileMatcher(selector);
  const { regex } = matcher;
  const valueIn = (match: RegExpExecArray, { node, notes }: Focus<TextRecord>): Value => {
    markRead(node, match.index, match[0].length);
    noteDoubt(matcher.doubt?.(match), notes, node, match.index);
    return matcher.value(matcher.captures(match));
  };
  const spots = regexValue(regex, (match, record: TextRecord) => spotOf(record, match.index, match[0].length));
  const search = new Search(regex);
  const isGlobal = regex.global;
  return {
    get(focus) {
      const { node } = focus;
      if (isGlobal)
        return (
          search
            .in(node)
            ?.findAll(node.text)
            .map((match) => valueIn(match, focus)) ?? []
        );
      const match = search.in(node)?.find(node.text);
      return match ? valueIn(match, focus) : undefined;
    },
    found: isGlobal ? (_, found) => (found as Value[]).length > 0 : undefined,
    locate: ({ node }) => locate(node, matcher.regex.find(node.text)?.index),
    isStored: isTextStored,
    spots: ({ node }) => [spots(node.text, node) ?? []].flat(),
    caveat: slashCaveat(selector.text),
  };
}
