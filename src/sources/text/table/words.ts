import { checkMemory } from '../../../base/limits.js';
import { displayWidth } from '../../../base/width.js';

/** A run of non-blanks in a line: `from` and `to` index the line, `start` and `end` are columns on a terminal. */
export interface Word {
  from: number;
  to: number;
  start: number;
  end: number;
}

const NO_BREAK = /[\u00a0\u2007\u202f]/g;
const PADDING = /(?<!\S)[\u00a0\u2007\u202f]|[\u00a0\u2007\u202f](?!\S)/g;

/**
 * A web page pads its tables with no-break spaces. One that stands alone inside a word, as in a number with its digits
 * in groups, holds it together, unless the line has no other kind of blank.
 */
function withPlainBlanks(line: string): string {
  return line.replace(/[ \t]/.test(line) ? PADDING : NO_BREAK, ' ');
}

/** Latin, Greek and Cyrillic letters, the lines of a drawn tree and `●` are sure to be one column wide. */
const MAY_NOT_BE_NARROW = /[^\0-\x9f\xa1-\u02ff\u0370-\u0482\u2500-\u25fc]/;

const TAB = 9;
const FORM_FEED = 12;
const SPACE = 32;
const WORD_BYTES = 64;

/** A form feed starts a page, and takes no room. */
const isBlank = (code: number): boolean => code <= SPACE && (code === SPACE || code === TAB || code === FORM_FEED);

/** The words of a line, up to `limit`. The last of those takes the rest of the line. */
export function wordsOf(text: string, limit = Number.POSITIVE_INFINITY): Word[] {
  const words: Word[] = [];
  const isNarrow = !MAY_NOT_BE_NARROW.test(text);
  const line = isNarrow ? text : withPlainBlanks(text);
  const { length } = line;
  checkMemory(WORD_BYTES * Math.min(limit, length / 2));
  let column = 0;
  for (let at = 0; at < length; ) {
    const code = line.charCodeAt(at);
    if (isBlank(code)) {
      column += code === SPACE ? 1 : code === TAB ? 8 - (column % 8) : 0;
      at++;
      continue;
    }
    const from = at;
    if (words.length + 1 >= limit) at = line.trimEnd().length;
    else while (++at < length && !isBlank(line.charCodeAt(at)));
    if (at <= from) break;
    const start = column;
    column += isNarrow ? at - from : displayWidth(line.slice(from, Math.min(at, from + 1000)));
    words.push({ from, to: at, start, end: column });
  }
  return words;
}
