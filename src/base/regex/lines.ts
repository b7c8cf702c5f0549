// A regex that starts with `^` or `$` is tried only once a line, which is far quicker than at each character.
import { lineEndFrom, lineStartBefore } from '../position.js';

export interface Anchored {
  isAtEnd: boolean;
  sticky: RegExp;
  /** 1 for each Latin-1 character that a match may start with. */
  starts: Uint8Array;
  /** Of one try, in a line; or in the whole text if it `takesLineFeed`. */
  safeLength: number;
  takesLineFeed: boolean;
}

/** Many regexes search one record in turn. */
let plainText = '';

/** To a regex, a line also starts after these. */
function hasOtherLineEnds(text: string): boolean {
  if (text !== plainText && (text.includes('\r') || text.includes('\u2028') || text.includes('\u2029'))) return true;
  // Even if it was equal, or the next comparison would read both texts again.
  plainText = text;
  return false;
}

/** The first match at or after `from`; or an offset, if from there on it takes an ordinary, guarded search. */
export function findAtLines(anchored: Anchored, text: string, from: number): RegExpExecArray | null | number {
  const { isAtEnd, sticky, starts, safeLength, takesLineFeed } = anchored;
  const { length } = text;
  if (isAtEnd && hasOtherLineEnds(text)) return from;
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
    if (start === from && hasOtherLineEnds(text)) return from;
    start = (end === -1 ? lineEndFrom(text, start) : end) + 1;
  }
  return null;
}
