import { isFullStack } from '../../../base/limits.js';
import { Habit, repeat } from '../../../base/regex/guard.js';
import { type Regex, resumeAfter } from '../../../base/regex/regex.js';
import { type Passage, regexFor } from '../records/record.js';
import { endOf } from '../records/spans.js';
import type { Matcher } from './matcher.js';
import { streamingForm } from './probe.js';

export type Finder = Pick<Matcher, 'regex' | 'isPattern'>;

/** The matches that no further input can change. Another may start at `undecided` or later. */
interface Certain {
  matches: RegExpExecArray[];
  undecided: number;
}

/** What follows the last line end is not a line, so an empty match there is no record. */
export function isInLine(match: RegExpExecArray | null): match is RegExpExecArray {
  return match !== null && (match.index < match.input.length || (match.input !== '' && !match.input.endsWith('\n')));
}

const habit = new Habit(true);

/** The matches in a whole text. With `isLast`, up to the first for which that holds. */
export function matchesIn(
  regex: Regex,
  text: string,
  from: number,
  isLast?: (match: RegExpExecArray) => boolean,
): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  const turn = (index: number): boolean => {
    const match = regex.find(text, index === 0 ? from : resumeAfter(matches[index - 1] as RegExpExecArray));
    if (!isInLine(match)) return false;
    matches[index] = match;
    return !isLast?.(match);
  };
  if (regex.needsGuard(text)) repeat(turn, habit);
  else for (let index = 0; turn(index); ) index++;
  return matches;
}

/** Searches whole lines that more will follow. It gives undefined if only the end of the input can tell. */
export function earlySearch({ regex, isPattern }: Finder): (passage: Passage, from: number) => Certain | undefined {
  let form = isPattern ? regex : streamingForm(regex);
  return (passage, from) => {
    if (!form) return undefined;
    const { text } = passage;
    if (form === regex) return { matches: matchesIn(regexFor(regex, passage), text, from), undecided: text.length };
    const hitsEnd = (match: RegExpExecArray): boolean => endOf(match) === text.length;
    try {
      const matches = matchesIn(regexFor(form, passage), text, from, hitsEnd);
      const unsure = matches.some(hitsEnd) ? matches.pop() : undefined;
      return { matches, undecided: unsure?.index ?? text.length };
    } catch (error) {
      // A probe takes stack for each character, where its regex may take none.
      if (!isFullStack(error)) throw error;
      form = undefined;
      return undefined;
    }
  };
}
