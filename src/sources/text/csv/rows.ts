import { checkMemory } from '../../../base/limits.js';
import { lineEndFrom } from '../../../base/position.js';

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

export const isFilled = (cell: string): boolean => cell.trim() !== '';

/** How many cells a row has, up to its last that holds a value. */
export const filledWidth = (cells: string[]): number => cells.findLastIndex(isFilled) + 1;

/** The line that opens or closes a block of code in Markdown. */
export const isFence = (line: string): boolean => /^ *(?:```+|~~~+) *\w*\s*$/.test(line);
