import { codesOf } from '../../../base/codes.js';
import { checkMemory } from '../../../base/limits.js';
import { lineEndFrom } from '../../../base/position.js';
import { isFilled } from '../records/record.js';

interface CsvRow {
  cells: string[];
  /** Just past its line end. */
  end: number;
}

export interface CsvFault {
  fault: 'unclosed' | 'trailing';
  at: number;
}

/** A longer row may have more cells than fit in memory, so they are taken one by one. */
const LONG_ROW = 1 << 20;

function quotedEnd(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at !== -1 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Reads the RFC 4180 row that starts at `start`. A quote in the middle of an unquoted cell is an ordinary character.
 * With `isSpaced`, the blanks that open a cell are layout. With `isWhole`, no more text will follow.
 */
export function readRow(
  text: string,
  start: number,
  delimiter: string,
  isSpaced = false,
  isWhole = false,
): CsvRow | CsvFault {
  let lineEnd = lineEndFrom(text, start);
  const line = text.slice(start, lineEnd);
  checkMemory();
  if (!isSpaced && line.length < LONG_ROW && !line.includes('"'))
    return { cells: line.split(delimiter), end: lineEnd + 1 };

  const cells: string[] = [];
  const skipBlanks = (from: number): number => {
    let at = from;
    while (text[at] === ' ' && delimiter !== ' ') at++;
    return at;
  };
  for (let at = start; ; at += delimiter.length) {
    checkMemory();
    const open = skipBlanks(at);
    let close = text[open] === '"' ? quotedEnd(text, open) : undefined;
    if (close === -1 && isWhole && delimiter === '\t') close = undefined;
    if (close === -1) return { fault: 'unclosed', at: open };
    const after = close === undefined ? at : skipBlanks(close + 1);
    if (close !== undefined && (after === text.length || text[after] === '\n' || text.startsWith(delimiter, after))) {
      cells.push(text.slice(open + 1, close).replaceAll('""', '"'));
      at = after;
      if (at > lineEnd) lineEnd = lineEndFrom(text, at);
    } else {
      // Most writers of tab-separated text quote nothing.
      if (close !== undefined && delimiter !== '\t') return { fault: 'trailing', at: after };
      const from = isSpaced ? open : at;
      while (at < lineEnd && !text.startsWith(delimiter, at)) at++;
      cells.push(text.slice(from, at));
    }
    if (at >= lineEnd) return { cells, end: lineEnd + 1 };
  }
}

/** A quicker `readRow` for a delimiter of one character. It gives up on a row that is odd or has no line end. */
export function readUsualRow(text: string, start: number, delimiter: number, likelyWidth: number): CsvRow | undefined {
  const codes = codesOf(text);
  if (!codes) return undefined;
  const cells = new Array<string>(likelyWidth);
  for (let at = start, width = 0; ; at++) {
    const from = at;
    let code = codes[at] as number;
    let cell: string;
    if (code === 34) {
      let hasQuotes = false;
      for (; ; at++, hasQuotes = true) {
        do code = codes[++at] as number;
        while (code !== 34 && code !== 0);
        if (code === 0) return undefined;
        if (codes[at + 1] !== 34) break;
      }
      cell = text.slice(from + 1, at);
      if (hasQuotes) cell = cell.replaceAll('""', '"');
      code = codes[++at] as number;
    } else {
      while (code === 32 && code !== delimiter) code = codes[++at] as number;
      if (code === 34) return undefined;
      while (code !== delimiter && code !== 10 && code !== 0) code = codes[++at] as number;
      cell = text.slice(from, at);
    }
    // A store that may also lengthen the list is far slower.
    if (width < likelyWidth) cells[width] = cell;
    else cells.push(cell);
    width++;
    if (code === 10) {
      if (width < likelyWidth) cells.length = width;
      return { cells, end: at + 1 };
    }
    if (code !== delimiter || code === 0) return undefined;
  }
}

/** How many cells a row has, up to its last that holds a value. */
export function filledWidth(cells: string[]): number {
  let width = cells.length;
  while (width > 0 && !isFilled(cells[width - 1] as string)) width--;
  return width;
}

/** The line that opens or closes a block of code in Markdown. */
export const isFence = (line: string): boolean => /^ *(?:```+|~~~+) *\w*\s*$/.test(line);
