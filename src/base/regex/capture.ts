import { objectMaker, type Value } from '../value.js';
import type { Regex } from './regex.js';

type Captures = readonly (Value | undefined)[];

/** What a match is as a value: its named groups, or the first group that took part, or all of it. */
export function matchValue(names: string[], numbers: number[], count: number): (captures: Captures) => Value {
  if (names.length > 0)
    return objectMaker(
      names,
      numbers.map((number) => (captures: Captures) => captures[number]),
    );
  if (count === 0) return (captures) => captures[0] ?? null;
  if (count === 1) return (captures) => captures[1] ?? null;
  return (captures) => {
    let index = 1;
    while (index < count && captures[index] === undefined) index++;
    return captures[index] ?? null;
  };
}

/** A regex's groups, with one slot for each name. `captures` fills the slots from a match. */
export function groupsOf(regex: Pick<Regex, 'groups'>): ReturnType<Regex['groups']> & {
  captures(match: RegExpExecArray): (string | undefined)[];
} {
  const { count, names: written, numbers } = regex.groups();
  const names = [...new Set(written)];
  if (names.length === written.length) return { count, names, numbers, captures: (match) => match };
  // Newer engines allow a name in several alternatives, and it stands for the one that took part.
  return {
    count,
    names,
    numbers: names.map((_, index) => count + 1 + index),
    captures: (match) => [...match, ...names.map((name) => match.groups?.[name])],
  };
}

/** What `regex` gives in a text: its first match, or with the `g` flag a list of all. */
export function regexValue<Owner = void, T = Value>(
  regex: Regex,
  convert: (match: RegExpExecArray, owner: Owner) => T,
): (text: string, owner: Owner) => T | T[] | undefined {
  if (regex.global) return (text, owner) => regex.findAll(text).map((match) => convert(match, owner));
  return (text, owner) => {
    const match = regex.find(text);
    return match ? convert(match, owner) : undefined;
  };
}

/** In a template's regexes, `^` and `$` always match at line ends. */
export function lineFlags(flags: string): string {
  return flags.includes('m') ? flags : `${flags}m`;
}
