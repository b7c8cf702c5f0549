import { lineEndFrom } from '../../../base/position.js';
import { describe } from '../../../base/value.js';
import type { TextRecord } from '../records/record.js';
import { isFilled } from '../records/record.js';
import { filledWidth, isFence, readRow } from './rows.js';
import { headerIndex, judgeTitle, type LeadingRow } from './title.js';

export interface CsvLayout {
  delimiter: string;
  /** Where the header is, past any `sep=` line and title. */
  start: number;
  /** How many columns the first rows fill. */
  width?: number;
  doubt?: TextRecord['doubt'];
  /** Whether the first rows lack just as many cells as the header has nameless ones between its names. */
  isShifted?: boolean;
}

/** What the template says of the file. */
export interface Hints {
  delimiter?: string;
  /** The first row is the header or data, and no title. */
  startsAtOnce?: boolean;
  asked?: ReadonlySet<string>;
}

/** In order of preference: a comma is the likeliest of them to stand inside a cell, as in `0,25`. */
const DELIMITERS = ['\t', ';', ','];
const TITLE_ROWS = 8;

export const SEP_LINE = /^"?sep=(.)"?[,;\t]*$/i;

/** The first rows that are not empty, and whether they are all that will ever be looked at. */
function leadingRows(
  text: string,
  from: number,
  delimiter: string,
  last: boolean,
): { rows: LeadingRow[]; complete: boolean } {
  const rows: LeadingRow[] = [];
  let afterGap = false;
  for (let start = from; start < text.length && rows.length < TITLE_ROWS + 2; ) {
    const row = readRow(text, start, delimiter, false, last);
    if ('fault' in row) return { rows, complete: last || row.fault === 'trailing' };
    const filled = isFence(text.slice(start, row.end)) ? 0 : row.cells.filter(isFilled).length;
    if (filled > 0) rows.push({ ...row, start, filled, afterGap });
    afterGap = filled === 0;
    start = row.end;
  }
  return { rows, complete: last || rows.length === TITLE_ROWS + 2 };
}

/** Whether the header at `start` has a blank after each delimiter, as in `name, city`. */
export function isSpacedHeader(text: string, start: number, delimiter: string): boolean {
  const [, ...later] = text.slice(start, lineEndFrom(text, start)).split(delimiter);
  return later.length > 0 && later.every((cell) => cell.startsWith(' '));
}

/** A way to read the file: its first rows under one delimiter, and which of them could be the header. */
interface Reading {
  delimiter: string;
  rows: LeadingRow[];
  index: number;
}

function isShifted([header = [], ...rows]: string[][]): boolean {
  const width = filledWidth(header);
  const gaps = header.slice(header.findIndex(isFilled), width).filter((cell) => !isFilled(cell)).length;
  const isShort = (cells: string[]): boolean => cells.length === header.length - gaps || cells.length === width - gaps;
  return gaps > 0 && rows.length > 0 && rows.every(isShort);
}

function layoutFrom({ delimiter, rows, index }: Reading): CsvLayout {
  const cells = rows.slice(index).map((row) => row.cells);
  const width = Math.max(...cells.map((row) => filledWidth(row)));
  return { delimiter, start: (rows[index] as LeadingRow).start, width, isShifted: isShifted(cells) };
}

function layoutUnderTitle(text: string, reading: Reading, isKnown: boolean, asked: ReadonlySet<string>): CsvLayout {
  const { delimiter, rows, index } = reading;
  const first = rows[0] as LeadingRow;
  const { isTitle, isClear } = judgeTitle(rows, index, { delimiter, isKnown, asked });
  const line = describe(text.slice(first.start, lineEndFrom(text, first.start)));
  const [taken, other] = isTitle ? ['a title', 'the header'] : ['the header', 'a title'];
  const message = `the line ${line} above was taken for ${taken}, but could be ${other}. Set "header" in $csv.`;
  const doubt = isClear ? undefined : { message, hint: 'Give it a pattern that the header line matches.' };
  if (isTitle) return { ...layoutFrom(reading), doubt };
  if (isKnown || first.cells.length > 1) return { ...layoutFrom({ ...reading, index: 0 }), doubt };
  // There is one column, so the marks in its cells part nothing.
  const leading = text.slice(first.start, rows.at(-1)?.end);
  return { delimiter: DELIMITERS.find((mark) => !leading.includes(mark)) ?? ',', start: first.start, doubt };
}

/** Another delimiter that may be the right one. Decimal commas are none, nor are commas in a name that the template uses. */
function rivalOf({ delimiter, rows }: Reading, even: string[], asked: Hints['asked']): string | undefined {
  if (even.indexOf(delimiter) > 0) return even[0];
  if (delimiter !== ';' || !even.includes(',')) return undefined;
  const [header = [], ...data] = rows.map(({ cells }) => cells);
  const isSettled =
    header.some((name) => asked?.has(name)) || !data.flat().some((cell) => /(?<!\d),|,(?!\d)/.test(cell));
  return isSettled ? undefined : ',';
}

/** Works out the delimiter and the header's place from a file's start. Undefined if that takes more input. */
export function detectLayout(text: string, last: boolean, hints: Hints = {}): CsvLayout | undefined {
  const declared = SEP_LINE.exec(text.slice(0, lineEndFrom(text, 0)));
  const from = declared ? declared[0].length + 1 : 0;
  const known = hints.delimiter ?? declared?.[1];
  if (known && hints.startsAtOnce) return { delimiter: known, start: from };
  let best: (Reading & { score: number; certain: boolean }) | undefined;
  let complete = true;
  /** The delimiters that part all of the first rows alike. */
  const even: string[] = [];
  for (const delimiter of known ? [known] : DELIMITERS) {
    const leading = leadingRows(text, from, delimiter, last);
    const { rows } = leading;
    complete &&= leading.complete;
    const index = hints.startsAtOnce ? 0 : headerIndex(rows);
    const [header, next] = rows.slice(Math.max(index, 0));
    if (index === -1 || !header || header.cells.length < 2) continue;
    const fits = next !== undefined && header.cells.length === next.cells.length;
    // A header that the next row agrees with wins; then the higher one; then the one with more columns.
    const score = (fits || !next ? 1e9 : 0) - (next ? index : 2 * index + 1) * 1e6 + header.cells.length;
    // An endless input must not wait for rows that could hardly change the answer.
    const hasRival =
      !known && DELIMITERS.some((other) => other !== delimiter && text.slice(header.start, header.end).includes(other));
    const certain = fits && index === 0 && !next.afterGap && header.filled === header.cells.length && !hasRival;
    if (fits && rows.every(({ cells }) => cells.length === header.cells.length)) even.push(delimiter);
    if (!best || score > best.score) best = { delimiter, rows, index, score, certain };
  }
  if (!best?.certain && !complete) return undefined;
  if (!best) return { delimiter: known ?? ',', start: from };
  const rival = best.index === 0 ? rivalOf(best, even, hints.asked) : undefined;
  if (rival) {
    const message = `the delimiter was taken to be ${describe(best.delimiter)}, but ${describe(rival)} fits too`;
    return { ...layoutFrom(best), doubt: { message, hint: 'Set "delimiter" in $csv.' } };
  }
  return best.index === 0
    ? layoutFrom(best)
    : layoutUnderTitle(text, best, known !== undefined, hints.asked ?? new Set());
}
