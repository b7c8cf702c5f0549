import { isFullStack, isTooSoon, MAX_DOCUMENT, MAX_RECORD, tooLarge } from '../../limits.js';
import { lineStartBefore } from '../../position.js';
import { type Regex, resumeAfter } from '../../regex.js';
import { repeat } from '../../regex-guard.js';
import type { Matcher } from './matcher.js';
import { streamingForm } from './probe.js';
import { locate, type Passage, passageAt } from './record.js';

/** The matches that one piece of input has made certain. They, and all text between them, lie from `from` to `to`. */
export interface Scanned {
  passage: Passage;
  matches: RegExpExecArray[];
  from: number;
  to: number;
}

export type Scanner = (piece: Passage, last: boolean) => Scanned;

/** What follows the last line end is not a line, so an empty match there is no record. */
export function isInLine(match: RegExpExecArray | null): match is RegExpExecArray {
  return match !== null && (match.index < match.input.length || (match.input !== '' && !match.input.endsWith('\n')));
}

/** The matches up to `to`, where one may start that more input could change. Undefined if a probe cannot tell. */
function certainMatches(
  finder: Regex,
  isProbe: boolean,
  text: string,
  from: number,
): Pick<Scanned, 'matches' | 'to'> | undefined {
  const matches: RegExpExecArray[] = [];
  let to = text.length;
  if (text === '') return { matches, to };
  try {
    repeat((index) => {
      const match = finder.find(text, index === 0 ? from : resumeAfter(matches[index - 1] as RegExpExecArray));
      if (!isInLine(match)) return false;
      if (isProbe && match.index + match[0].length === text.length) {
        to = match.index;
        return false;
      }
      matches[index] = match;
      return true;
    });
  } catch (error) {
    // A probe takes stack for each character, where its regex may take none.
    if (isProbe && isFullStack(error)) return undefined;
    throw error;
  }
  return { matches, to };
}

/** Finds matches in a text that arrives as whole lines, holding back only what is still undecided. */
export function scanning({ regex, isPattern }: Pick<Matcher, 'regex' | 'isPattern'>): () => Scanner {
  let form: { early: Regex | undefined } | undefined;
  const earlyForm = (): Regex | undefined => {
    form ??= { early: isPattern ? regex : streamingForm(regex) };
    return form.early;
  };

  const tooMuch = (limit: number, { start }: Passage): Error =>
    tooLarge(`the text that ${regex.label} has to hold`, limit, start());

  return () => {
    let held: Passage | undefined;
    let from = 0;
    let searchFrom = 0;
    let searchedLength = 0;
    let isWaiting = false;
    return (piece, last) => {
      const passage = held ? { text: held.text + piece.text, start: held.start } : piece;
      const { text } = passage;
      const finder = last ? regex : isWaiting ? undefined : earlyForm();
      const isDue = finder && (last || !isTooSoon(searchedLength, text.length));
      const found = isDue ? certainMatches(finder, finder !== regex, text, searchFrom) : undefined;
      if (!found) {
        if (text.length > MAX_DOCUMENT) throw tooMuch(MAX_DOCUMENT, passage);
        if (isDue) isWaiting = true;
        held = passage;
        return { passage, matches: [], from, to: from };
      }

      const { matches, to } = found;
      const lastMatch = matches.at(-1);
      const matchedTo = lastMatch ? lastMatch.index + lastMatch[0].length : from;
      const keep = lineStartBefore(text, to);
      const scanned = { passage, matches, from, to: Math.max(keep, matchedTo) };
      held = keep < text.length && !last ? passageAt(text.slice(keep), locate({ passage, offset: keep })) : undefined;
      from = scanned.to - keep;
      searchFrom = to - keep;
      searchedLength = text.length - keep;
      if (held && searchedLength > MAX_RECORD) throw tooMuch(MAX_RECORD, held);
      return scanned;
    };
  };
}
