import { checkMemory, MAX_RECORD, tooLarge } from '../base/limits.js';

/** Tidies one input a piece at a time. */
export type Tidier = (text: string, last: boolean) => string;

/** Turns CRLF and CR into LF. */
export function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** `withLineFeeds` for a text in pieces, which may part a CRLF. */
export function lineEnds(): Tidier {
  let afterReturn = false;
  return (piece) => {
    if (piece === '') return piece;
    const text = afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    afterReturn = piece.endsWith('\r');
    return withLineFeeds(text);
  };
}

/** As `withLineFeeds`, but a CR before U+0085 stays: in XML 1.1 the two are one line end, and only the reader knows the version. */
export function withXmlLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r(?!\x85)\n?/g, '\n') : text;
}

/** `withXmlLineFeeds` for a text in pieces. */
export function xmlLineEnds(): Tidier {
  let held = '';
  return (piece, last) => {
    const text = held + piece;
    held = !last && text.endsWith('\r') ? '\r' : '';
    return withXmlLineFeeds(text.slice(0, text.length - held.length));
  };
}

/** Colours and cursor moves, titles and links, and character-set switches. */
const TERMINAL_CODE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|[()][0-~]|[=>78])/g;

function tidyLines(lines: string): string {
  let text = lines;
  if (text.includes('\x1b')) text = text.replace(TERMINAL_CODE, '');
  // CR CR LF is one line end that was converted twice.
  if (text.includes('\r')) text = text.replace(/\r{1,2}\n|\r/g, '\n');
  // Files joined with cat keep their byte-order marks.
  return text.includes('\ufeff') ? text.replace(/^\ufeff/gm, '') : text;
}

/** Gives whole lines only, each ending in LF, without terminal codes. */
export function textLines(): Tidier {
  let held = '';
  return (piece, last) => {
    if (last) {
      // DOS tools end a file with Ctrl-Z.
      const rest = held + piece;
      const text = tidyLines(rest.endsWith('\x1a') ? rest.slice(0, -1) : rest);
      return text === '' || text.endsWith('\n') ? text : `${text}\n`;
    }
    let body = piece.length;
    while (piece[body - 1] === '\r') body--;
    const afterFeed = piece.lastIndexOf('\n') + 1;
    const end = afterFeed + piece.slice(afterFeed, body).lastIndexOf('\r') + 1;
    const lines = end === 0 ? '' : held + piece.slice(0, end);
    held = end === 0 ? held + piece : piece.slice(end);
    if (held.length > MAX_RECORD) throw tooLarge('a line', MAX_RECORD);
    checkMemory(held.length);
    return tidyLines(lines);
  };
}
