import { lineEndFrom } from '../../position.js';
import { type CsvRow, filledCells, readRow } from './csv-rows.js';

export interface CsvLayout {
  delimiter: string;
  /** Where the header is, past any `sep=` line and title. */
  start: number;
}

/** In order of preference: a comma is the likeliest of them to stand inside a cell, as in `0,25`. */
const DELIMITERS = ['\t', ';', ','];
const TITLE_ROWS = 8;

type Row = CsvRow & { start: number; filled: number; afterGap: boolean };

/** The first rows that are not empty, and whether they are all that will ever be looked at. */
function leadingRows(text: string, from: number, delimiter: string, last: boolean): { rows: Row[]; complete: boolean } {
  const rows: Row[] = [];
  let afterGap = false;
  for (let start = from; start < text.length && rows.length < TITLE_ROWS + 2; ) {
    const row = readRow(text, start, delimiter);
    if ('fault' in row) return { rows, complete: last || row.fault === 'trailing' };
    const filled = filledCells(row);
    if (filled > 0) rows.push({ ...row, start, filled, afterGap });
    afterGap = filled === 0;
    start = row.end;
  }
  return { rows, complete: last || rows.length === TITLE_ROWS + 2 };
}

/** A title has a single cell, or fewer than the header and an empty row below it. Gives the header's index. */
function headerIndex(rows: Row[]): number {
  const fitsNext = (index: number): boolean => rows[index]?.cells.length === rows[index + 1]?.cells.length;
  const afterTitle = rows.findIndex(
    (row, index) =>
      index > 0 &&
      row.afterGap &&
      fitsNext(index) &&
      rows.slice(0, index).every(({ filled }) => filled <= 2 && filled < row.filled) &&
      rows.slice(0, index).some((above) => above.cells.length !== row.cells.length || above.filled === 1),
  );
  if (afterTitle !== -1) return afterTitle;
  const index = rows.findIndex(({ filled }) => filled > 1);
  if (index <= 0) return index;
  // `,price` is a header whose first column has no name.
  const [first] = rows as [Row];
  if (first.cells.length === 2 && first.cells[0] === '' && fitsNext(0)) return 0;
  return fitsNext(index) || rows[index + 1] === undefined ? index : -1;
}

/** Whether the header at `start` has a blank after each delimiter, as in `name, city`. */
export function isSpacedHeader(text: string, start: number, delimiter: string): boolean {
  const [, ...later] = text.slice(start, lineEndFrom(text, start)).split(delimiter);
  return later.length > 0 && later.every((cell) => cell.startsWith(' '));
}

/** Works out the delimiter and the header's place from a file's start. Undefined if that takes more input. */
export function detectLayout(text: string, last: boolean, given?: string, hasHeader = true): CsvLayout | undefined {
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  const from = declared?.[0].length ?? 0;
  const known = given ?? declared?.[1];
  if (known && !hasHeader) return { delimiter: known, start: from };
  let best: (CsvLayout & { score: number; certain: boolean }) | undefined;
  let complete = true;
  for (const delimiter of known ? [known] : DELIMITERS) {
    const leading = leadingRows(text, from, delimiter, last);
    complete &&= leading.complete;
    const index = hasHeader ? headerIndex(leading.rows) : 0;
    const [header, next] = leading.rows.slice(Math.max(index, 0));
    if (index === -1 || !header || header.cells.length < 2) continue;
    const fits = header.cells.length === next?.cells.length;
    // A header that the next row agrees with wins; then the higher one; then the one with more columns.
    const score = (fits || !next ? 1e9 : 0) - (next ? index : 2 * index + 1) * 1e6 + header.cells.length;
    // An endless input must not wait for rows that could hardly change the answer.
    const hasRival =
      !known && DELIMITERS.some((other) => other !== delimiter && text.slice(header.start, header.end).includes(other));
    const certain = fits && index === 0 && header.filled === header.cells.length && !hasRival;
    if (!best || score > best.score) best = { delimiter, start: header.start, score, certain };
  }
  if (!best?.certain && !complete) return undefined;
  return best ?? { delimiter: known ?? ',', start: from };
}
