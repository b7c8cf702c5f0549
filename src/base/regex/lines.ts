// A regex that starts with `^` or `$` is tried only once a line, which is far quicker than at each character.
import { lineEndFrom, lineStartBefore } from '../position.js';

export interface Anchored {
  isAtEnd: boolean;
  sticky: RegExp;
  /** 1 for each Latin-1 character that a match may start with. */
  starts: Uint8Array;
  /** They are so few that they rule a text out sooner than a search for a word. */
  isChoosy: boolean;
  /** Of one try, in a line; or in the whole text if it `takesLineFeed`. */
  safeLength: number;
  takesLineFeed: boolean;
  /** It is given only plain texts. */
  isForPlain: boolean;
}

/** Whether line feeds are a text's only line ends, and spaces and tabs its only blanks that patterns know. */
export function isPlainText(text: string): boolean {
  return (
    !text.includes('\r') && !text.includes('\f') && !text.includes('\xa0') && !/[\u2007\u2028\u2029\u202f]/.test(text)
  );
}

/** Up to this length, a text's lines are found once for all the regexes that search it in turn. */
export const MAX_INDEXED = 4096;

/** Where each line of `indexed` starts, and its first character. */
const lineStarts = new Uint16Array(MAX_INDEXED + 2);
const firstCodes = new Uint16Array(MAX_INDEXED + 2);
let lineCount = 0;
let indexed: string | undefined;

function indexLines(text: string): void {
  if (text !== indexed) {
    // The regex guard may cut in anywhere.
    indexed = undefined;
    let count = 0;
    for (let start = 0; start <= text.length; start = lineEndFrom(text, start) + 1) {
      lineStarts[count] = start;
      firstCodes[count++] = start < text.length ? text.charCodeAt(start) : 10;
    }
    lineStarts[count] = text.length + 1;
    lineCount = count;
  }
  // Even if it was equal, or the next comparison would read both texts again.
  indexed = text;
}

/** `findAtLines` from the second line of a short, plain text. */
function findAtLaterLines(
  { sticky, starts, safeLength, takesLineFeed }: Anchored,
  text: string,
): RegExpExecArray | null | number {
  indexLines(text);
  for (let line = 1; line < lineCount; line++) {
    const code = firstCodes[line] as number;
    if (code <= 255 && starts[code] === 0) continue;
    const start = lineStarts[line] as number;
    if ((takesLineFeed ? text.length : (lineStarts[line + 1] as number) - 1 - start) > safeLength) return start;
    sticky.lastIndex = start;
    const match = sticky.exec(text);
    if (match) return match;
  }
  return null;
}

let withOnlyLineFeeds = '';

/** To a regex, a line also starts after these. */
function hasOtherLineEnds(text: string): boolean {
  if (text !== withOnlyLineFeeds && /[\r\u2028\u2029]/.test(text)) return true;
  withOnlyLineFeeds = text;
  return false;
}

/** The first match at or after `from`; or an offset, if from there on it takes an ordinary, guarded search. */
export function findAtLines(anchored: Anchored, text: string, from: number): RegExpExecArray | null | number {
  const { isAtEnd, sticky, starts, safeLength, takesLineFeed, isForPlain } = anchored;
  const { length } = text;
  if (isAtEnd && !isForPlain && hasOtherLineEnds(text)) return from;
  for (let start = from; start <= length; ) {
    let end = isAtEnd ? lineEndFrom(text, start) : -1;
    const at = isAtEnd ? end : start;
    const code = at < length ? text.charCodeAt(at) : 10;
    if (code > 255 || starts[code] === 1) {
      if (length > safeLength) {
        if (end === -1) end = lineEndFrom(text, start);
        if (takesLineFeed || end - lineStartBefore(text, start) > safeLength) return start;
      }
      sticky.lastIndex = at;
      const match = sticky.exec(text);
      if (match) return match;
    }
    if (isForPlain && start === 0 && !isAtEnd && length <= MAX_INDEXED) return findAtLaterLines(anchored, text);
    if (start === from && !isForPlain && hasOtherLineEnds(text)) return from;
    start = (end === -1 ? lineEndFrom(text, start) : end) + 1;
  }
  return null;
}
