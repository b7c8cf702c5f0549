// Nearly all rows are written in one plain way. They are cut out here, at several times the XML reader's speed.
import { codesOf } from '../base/codes.js';
import type { XmlScanner } from '../sources/xml/read/scanner.js';
import type { TextScanner } from './parts.js';
import type { RowHandler } from './rows.js';
import { unescaped } from './strings.js';

const ATTRIBUTES = '(?: [\\w:]+="[^"<>&]*")*';
const TEXT = '[^<&\\0-\\x08\\x0b-\\x1f]+';
const FORMULA = `<f${ATTRIBUTES}(?:/>|>[^<]*</f>)`;
const VALUE = `(?:${FORMULA})?<v>${TEXT}</v>|<is><t(?: xml:space="preserve")?>${TEXT}</t></is>`;
const CELL = `<c r="[A-Z]{1,3}\\d+"(?: s="\\d+"| t="\\w+")*(?: ?/>|>(?:${VALUE})</c>)`;
const ROWS = new RegExp(`(?:\\s*<row r="\\d+"${ATTRIBUTES}>(?:${CELL})*</row>)+`, 'y');
const ROW_END = '</row>';

const [QUOTE, LESS, GREATER, BLANK, SLASH] = [34, 60, 62, 32, 47];
const [C, F, I, R, S] = [99, 102, 105, 114, 115];

/** Gives the handler the rows that `ROWS` matched from `start` to `end`, so nothing is checked again. */
function cutRows(text: string, codes: ArrayLike<number>, start: number, end: number, handler: RowHandler): void {
  for (let at = start; at < end; at++) {
    if (codes[at] !== LESS) continue;
    const kind = codes[at + 1];
    if (kind === R) {
      let number = 0;
      for (at += '<row r="'.length; codes[at] !== QUOTE; at++) number = number * 10 + (codes[at] as number) - 48;
      handler.startRow(number);
    } else if (kind !== C) handler.endRow();
    else {
      let column = 0;
      let style = 0;
      let type = 'n';
      for (at += '<c r="'.length; (codes[at] as number) > 64; at++) column = column * 26 + (codes[at] as number) - 64;
      while (codes[at] !== QUOTE) at++;
      for (at++; codes[at] === BLANK && codes[at + 1] !== SLASH; at++) {
        const isStyle = codes[at + 1] === S;
        at += ' s="'.length;
        const from = at;
        if (isStyle) for (style = 0; codes[at] !== QUOTE; at++) style = style * 10 + (codes[at] as number) - 48;
        else {
          while (codes[at] !== QUOTE) at++;
          type = at === from + 1 && codes[from] === S ? 's' : text.slice(from, at);
        }
      }
      if (codes[at] !== GREATER) continue;
      const content = codes[at + 2];
      if (content === F) at = text.indexOf('<v>', at) - 1;
      const from = content === I ? text.indexOf('>', at + '><is>'.length) + 1 : at + '><v>'.length;
      for (at = from; codes[at] !== LESS; ) at++;
      const written = text.slice(from, at);
      handler.addCell(column - 1, type, style, type === 'n' || type === 's' ? written : unescaped(written));
      at += (content === I ? '</t></is></c>' : '</v></c>').length - 1;
    }
  }
}

/** Stands before the XML reader, and leaves it all but the usual rows. */
export function takingUsualRows(scanner: XmlScanner, handler: RowHandler): TextScanner {
  let held = '';
  return {
    write(piece) {
      const text = held === '' ? piece : [held, piece].join('');
      let at = 0;
      for (;;) {
        ROWS.lastIndex = at;
        const codes = scanner.isBetweenTokens && handler.isBetweenRows && ROWS.test(text) && codesOf(text);
        if (codes) {
          cutRows(text, codes, at, ROWS.lastIndex, handler);
          at = ROWS.lastIndex;
        }
        const end = text.indexOf(ROW_END, at);
        if (end === -1) break;
        scanner.write(text.slice(at, end + ROW_END.length));
        at = end + ROW_END.length;
      }
      // The start of a row waits for one more piece, and no longer.
      held = at > 0 ? text.slice(at) : '';
      if (at === 0) scanner.write(text);
    },
    end() {
      scanner.write(held);
      scanner.end();
    },
  };
}
