import { MAX_DOCUMENT, MAX_RECORD, tooLarge } from '../../limits.js';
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

/** Up to this size, undecided text is searched again with every piece; beyond it, only when it has doubled. */
const SHORT = 1 << 16;

/** What follows the last line end is not a line, so an empty match there is no record. */
export function isInLine(match: RegExpExecArray | null): match is RegExpExecArray {
  return match !== null && (match.index < match.input.length || (match.input !== '' && !match.input.endsWith('\n')));
}

/** Finds matches in a text that arrives as whole lines, holding back only what is still undecided. */
export function scanning({ regex, isPattern }: Pick<Matcher, 'regex' | 'isPattern'>): () => Scanner {
  let form: { early: Regex | undefined } | undefined;
  const earlyForm = (): Regex | undefined => {
    form ??= { early: isPattern ? regex : streamingForm(regex) };
    return form.early;
  };

  return () => {
    let held: Passage | undefined;
    let from = 0;
    let searchFrom = 0;
    let searchedLength = 0;
    return (piece, last) => {
      const passage = held ? { text: held.text + piece.text, start: held.start } : piece;
      const { text } = passage;
      const finder = last ? regex : earlyForm();
      if (!finder || (!last && searchedLength > SHORT && text.length < 2 * searchedLength)) {
        const limit = finder ? MAX_RECORD : MAX_DOCUMENT;
        if (text.length > limit) throw tooLarge(`the text that ${regex.label} has to hold`, limit, passage.start());
        held = passage;
        return { passage, matches: [], from, to: from };
      }

      const matches: RegExpExecArray[] = [];
      let to = text.length;
      const resume = (count: number): number =>
        count === 0 ? searchFrom : resumeAfter(matches[count - 1] as RegExpExecArray);
      if (text !== '')
        repeat((index) => {
          const match = finder.find(text, resume(index));
          if (!isInLine(match)) return false;
          if (finder !== regex && match.index + match[0].length === text.length) {
            to = match.index;
            return false;
          }
          matches[index] = match;
          return true;
        });

      const lastMatch = matches.at(-1);
      const matchedTo = lastMatch ? lastMatch.index + lastMatch[0].length : from;
      const keep = lineStartBefore(text, to);
      const scanned = { passage, matches, from, to: Math.max(keep, matchedTo) };
      held = keep < text.length && !last ? passageAt(text.slice(keep), locate({ passage, offset: keep })) : undefined;
      from = scanned.to - keep;
      searchFrom = to - keep;
      searchedLength = text.length - keep;
      return scanned;
    };
  };
}
