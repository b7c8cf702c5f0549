import { groupsOf, lineFlags, matchValue } from '../../../base/regex/capture.js';
import { Regex, regexFault } from '../../../base/regex/regex.js';
import type { Value } from '../../../base/value.js';
import { regexParts, type Selector, selectorFault, usedAt } from '../../../template/check/selector.js';
import { fault, type Syntax } from '../../../template/read/syntax.js';
import type { Doubt } from '../records/record.js';
import { HOLE_TYPES } from './hole-types.js';
import { hasHole } from './parts.js';
import { compilePattern, plainSource } from './pattern.js';

/** A regex or a pattern, ready to match. */
export interface Matcher {
  regex: Regex;
  /** No match can hold or look across a line end. */
  isPattern: boolean;
  /** The group behind each attribute: `0` for the whole match, `1`, `2`…, and the names. */
  slots: ReadonlyMap<string, number>;
  captures(match: RegExpExecArray): (Value | undefined)[];
  /** What a match is as a value, from its captures. */
  value(captures: readonly (Value | undefined)[]): Value;
  /** The capture that is a record's text. */
  textSlot: number;
  doubt?: ((match: RegExpExecArray) => Doubt | undefined) | undefined;
}

function describeMatcher(
  regex: Regex,
  names: string[],
  nameSlots: number[],
  count: number,
): Pick<Matcher, 'regex' | 'slots' | 'value' | 'textSlot'> {
  const slots = new Map<string, number>();
  for (let group = 0; group <= count; group++) slots.set(String(group), group);
  for (const [index, name] of names.entries()) slots.set(name, nameSlots[index] as number);
  return {
    regex,
    slots,
    value: matchValue(names, nameSlots, count),
    textSlot: count === 1 && names.length === 0 ? 1 : 0,
  };
}

function regexOf(selector: Selector, source: string, flags: string, plain?: (source: string) => string): Regex {
  const label = `the ${regexParts(selector.text) ? 'regex' : 'pattern'} ${selector.text}`;
  try {
    return new Regex(source, lineFlags(flags), label, () => usedAt(selector), plain);
  } catch (error) {
    throw selectorFault(selector, regexFault(error), slashCaveat(selector.text));
  }
}

export function isRegexSelector(selector: Selector): boolean {
  return selector.isRegex || regexParts(selector.text) !== undefined;
}

/** For a pattern such as `/proc/{}/`, which its slashes make a regex. */
export function slashCaveat(text: string): string | undefined {
  const source = text.includes('{') ? regexParts(text)?.source : undefined;
  if (source === undefined || !hasHole(source.replace(/\\[pPu]\{[^}]*\}|\\.|\[[^\]]*\]/g, ''))) return undefined;
  return 'It stands between slashes, so it is a regex and has no holes. For a pattern, put ^ first or {:rest} last.';
}

export function compileMatcher(selector: Selector): Matcher {
  if (isRegexSelector(selector)) {
    const parts = regexParts(selector.text);
    if (!parts || parts.flags.includes('y'))
      throw selectorFault(selector, 'invalid regex flags', slashCaveat(selector.text) ?? 'Use g, i, s, u or v.');
    const regex = regexOf(selector, parts.source, parts.flags);
    const { count, names, numbers, captures } = groupsOf(regex);
    return { ...describeMatcher(regex, names, numbers, count), isPattern: false, captures };
  }
  const { source, holes, doubt } = compilePattern(selector);
  const named = holes.flatMap(({ name }, index) => (name === undefined ? [] : [{ name, slot: index + 1 }]));
  const converters = holes.flatMap(({ type }, index) => {
    const convert = HOLE_TYPES.get(type)?.convert;
    return convert ? { convert, group: index + 1 } : [];
  });
  return {
    ...describeMatcher(
      regexOf(selector, source, '', plainSource),
      named.map(({ name }) => name),
      named.map(({ slot }) => slot),
      holes.length,
    ),
    isPattern: true,
    doubt,
    captures(match) {
      if (converters.length === 0) return match;
      const values: (Value | undefined)[] = new Array(match.length);
      for (let group = 0; group < values.length; group++) values[group] = match[group];
      for (let index = 0; index < converters.length; index++) {
        const { convert, group } = converters[index] as (typeof converters)[number];
        const text = match[group];
        if (text !== undefined) values[group] = convert(text);
      }
      return values;
    },
  };
}

/** The regex or pattern in an option of a record selector, such as `header`. */
export function optionSelector(owner: Selector, syntax: Syntax, what: string): Selector {
  const { place } = syntax;
  if (syntax.kind === 'regex') return { ...owner, place, text: `/${syntax.source}/${syntax.flags}`, isRegex: true };
  if (syntax.kind === 'string' && syntax.value !== '') return { ...owner, place, text: syntax.value, isRegex: false };
  throw fault(syntax, `${what} must be a regex or a pattern`, 'Write it as "/regex/" or "^text {}".');
}

export function optionMatcher(owner: Selector, syntax: Syntax, what: string): Matcher {
  return compileMatcher(optionSelector(owner, syntax, what));
}
