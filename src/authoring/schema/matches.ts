// What the groups of a regex and the holes of a pattern give.
import { groupsOf } from '../../base/regex/capture.js';
import { type Regex, regexTokens, uncaptured } from '../../base/regex/regex.js';
import { compileMatcher } from '../../sources/text/match/matcher.js';
import { holesIn, partsOf } from '../../sources/text/match/parts.js';
import type { Selector } from '../../template/check/selector.js';
import { firstOf, INTEGER, listOf, NUMBER, type Outcome, objectOf, orNull, STRING } from './outcome.js';

/** A type from `$types` gives text. */
export const HOLES: Record<string, Outcome> = {
  ...Object.fromEntries(['word', 'text', 'rest', 'ipv4', 'ipv6', 'ip', 'mac', 'quoted'].map((name) => [name, STRING])),
  int: INTEGER,
  hex: INTEGER,
  number: NUMBER,
};

export interface Match {
  /** By number, with 0 for the whole match. */
  groups: Outcome[];
  named: Map<string, Outcome>;
  value: Outcome;
  isGlobal: boolean;
}

/** The numbers of the groups that take part in every match. */
function sureGroups(regex: Regex): number[] {
  const tokens = regexTokens(regex);
  let [at, count] = [0, 0];
  const sequence = (): number[] => {
    const sure: number[] = [];
    let hasChoice = false;
    for (let token = tokens[at++]; token !== undefined && token !== ')'; token = tokens[at++]) {
      hasChoice ||= token === '|';
      if (token[0] !== '(') continue;
      const inner = [...(uncaptured(token) === token ? [] : [++count]), ...sequence()];
      if (!token.endsWith('!') && !/^(?:[*?]|\{0+[,}])/.test(tokens[at] ?? '')) sure.push(...inner);
    }
    return hasChoice ? [] : sure;
  };
  // The tokens do not follow the nested classes of this flag.
  return regex.flags.includes('v') ? [] : sequence();
}

function matchOf(captures: Outcome[], slots: [name: string, slot: number][], isGlobal: boolean): Match {
  const groups = [STRING, ...captures];
  const named = new Map(slots.map(([name, slot]) => [name, groups[slot] ?? orNull(STRING)]));
  const value = named.size > 0 ? objectOf(named) : captures.length > 0 ? firstOf(captures) : STRING;
  return { groups, named, value, isGlobal };
}

export function regexMatch(regex: Regex): Match {
  const { count, names, numbers } = groupsOf(regex);
  const sure = sureGroups(regex);
  return matchOf(
    Array.from({ length: count }, (_, index) => orNull(STRING, !sure.includes(index + 1))),
    names.map((name, index) => [name, numbers[index] as number]),
    regex.global,
  );
}

export function selectorMatch(selector: Selector): Match {
  const { regex, isPattern } = compileMatcher(selector);
  if (!isPattern) return regexMatch(regex);
  const parts = partsOf(selector, 0, selector.text.length);
  const holes = holesIn(parts);
  return matchOf(
    holes.map((hole) =>
      orNull(hole.source === undefined ? (HOLES[hole.type] as Outcome) : STRING, !parts.includes(hole)),
    ),
    holes.flatMap(({ name }, index): [string, number][] => (name === undefined ? [] : [[name, index + 1]])),
    false,
  );
}

/** What a search gives: its first match or none, or with the flag `g` a list. */
export const searched = ({ value, isGlobal }: Match): Outcome => (isGlobal ? listOf(value) : orNull(value));
