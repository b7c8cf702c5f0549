// A first line of one cell may be a title above the header, or the header of a file that has one column.
import { isFilled } from '../records/record.js';

export interface LeadingRow {
  cells: string[];
  start: number;
  end: number;
  filled: number;
  afterGap: boolean;
}

interface Evidence {
  delimiter: string;
  /** The template or the file names the delimiter. */
  isKnown: boolean;
  /** The columns that the template reads. */
  asked: ReadonlySet<string>;
}

/** The first row that could be the header if those above it are a title; -1 if none could. */
export function headerIndex(rows: LeadingRow[]): number {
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
  if (rows[1]?.afterGap && !rows[2]?.afterGap && rows[1].filled > 1 && fitsNext(1) && namesFigures(rows, 1)) return 1;
  const index = rows.findIndex(({ filled }) => filled > 1);
  if (index <= 0) return index;
  // `,price` is a header whose first column has no name.
  const [first] = rows as [LeadingRow];
  if (first.cells.length === 2 && first.cells[0] === '' && fitsNext(0)) return 0;
  return fitsNext(index) || rows[index + 1] === undefined ? index : -1;
}

/** A number, an amount or a date. */
const isFigure = (cell: string): boolean => /^[-+$€£(\s]*\d[-\d.,:/'\sTZ+%$€£)]*$/.test(cell);
const isYear = (cell: string): boolean => /^\s*(?:19|20)\d\d\s*$/.test(cell);

const isNames = ({ cells }: LeadingRow): boolean => cells.every((cell) => !isFigure(cell) || isYear(cell));

/** Whether a row has only names, and one of them stands above figures. */
function namesFigures(rows: LeadingRow[], index: number): boolean {
  const [row, ...below] = rows.slice(index) as [LeadingRow, ...LeadingRow[]];
  return (
    isNames(row) &&
    row.cells.some((cell, column) => {
      const values = below.map(({ cells }) => cells[column] ?? '').filter(isFilled);
      return (
        isFilled(cell) &&
        values.length > 0 &&
        values.every((value) => isFigure(value) && !(isYear(cell) && isYear(value)))
      );
    })
  );
}

/** Whether the rows above `index` are a title, and whether that is clear. */
export function judgeTitle(
  rows: LeadingRow[],
  index: number,
  { delimiter, isKnown, asked }: Evidence,
): { isTitle: boolean; isClear: boolean } {
  const [first, candidate, below] = [rows[0] as LeadingRow, rows[index] as LeadingRow, rows.slice(index + 1)];
  const isAsked = ({ cells }: LeadingRow): boolean => cells.some((cell) => !isFigure(cell) && asked.has(cell.trim()));
  if (isAsked(first) !== isAsked(candidate)) return { isTitle: isAsked(candidate), isClear: true };

  const isPadded = first.cells.length >= candidate.cells.length;
  const holdsNames = isNames(candidate);
  // A title that holds the delimiter has as many cells as a header.
  if (first.filled >= candidate.filled) return { isTitle: true, isClear: false };
  if (!isPadded && holdsNames && asked.has('2')) return { isTitle: true, isClear: true };
  if (holdsNames && (candidate.afterGap || namesFigures(rows, index) || (isKnown && !isPadded)))
    return { isTitle: true, isClear: true };

  if (below.length === 0) return { isTitle: false, isClear: false };
  const isOneName = first.filled === 1 && !/\S\s+\S/.test(first.cells.join(''));
  if (isOneName && (!holdsNames || (delimiter === ';' && !isPadded))) return { isTitle: false, isClear: true };
  const isProse = !isPadded && candidate.cells.slice(1).every((cell) => cell.startsWith(' '));
  return { isTitle: candidate.afterGap || (holdsNames && !isProse), isClear: false };
}

/** Whether two texts part within the letters and digits that they start with, whatever the letter case. */
function plainlyDiffer(a: string, b: string): boolean {
  const isPlain = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 48 && code <= 57);
  for (let at = 0; at < a.length && at < b.length; at++) {
    const left = a.charCodeAt(at) | 32;
    const right = b.charCodeAt(at) | 32;
    if (!isPlain(left) || !isPlain(right)) return false;
    if (left !== right) return true;
  }
  return false;
}

type Likeness = 'same' | 'reordered' | 'near' | undefined;

/** Tells how a later row is like the header. It is asked of every row, and most are told apart by lengths alone. */
export function likenessTo(header: string[]): (cells: string[]) => Likeness {
  const bitOf = ({ length }: string): number => 1 << (length % 30);
  const lengths = header.reduce((bits, name) => bits | bitOf(name), 0);
  return (cells) =>
    cells.length > 1 && ((bitOf(cells[0] as string) | bitOf(cells[1] as string)) & lengths) === 0
      ? undefined
      : likeness(header, cells);
}

function hasEither(names: string[], a: string, b: string): boolean {
  for (let at = 0; at < names.length; at++) {
    const name = names[at] as string;
    if ((name.length === a.length && name === a) || (name.length === b.length && name === b)) return true;
  }
  return false;
}

/** In a single column, a value may just as well equal its name. */
function likeness(header: string[], cells: string[]): Likeness {
  const first = cells[0] ?? '';
  if (!hasEither(header, first, cells[1] ?? '')) {
    // In another letter case, or with another delimiter.
    if (first.length !== header[0]?.length && cells.length > 1) return undefined;
    if (plainlyDiffer(first, header[0] ?? '')) return undefined;
    const bare = (row: string[]): string => row.join(',').toLowerCase().replace(/[;\t]/g, ',');
    const startsAlike = first[0]?.toLowerCase() === header[0]?.[0]?.toLowerCase();
    return startsAlike && bare(cells) === bare(header) ? 'near' : undefined;
  }
  const [names, own] = [new Set(header.filter(isFilled)), new Set(cells.filter(isFilled))];
  const shared = [...own].filter((cell) => names.has(cell)).length;
  if (shared < 2 || shared < own.size || shared < names.size) return 2 * shared > names.size ? 'near' : undefined;
  return header.every((name, at) => name === (cells[at] ?? '')) ? 'same' : 'reordered';
}
