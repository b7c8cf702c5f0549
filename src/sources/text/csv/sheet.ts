// A workbook's sheet comes as CSV. Quotes tell its text cells from its numbers and dates, so no value carries a mark.
import { JtxError, type Location } from '../../../base/errors.js';
import { describe } from '../../../base/value.js';
import { PAIR_SLOTS } from '../records/pairs.js';
import { type Cell, locate, startOf, type TextRecord } from '../records/record.js';

/** A number or a time that a filter could misread or refuse. A text cell of this form stands in quotes. */
export const STORED = /^(?:-?\d+\.\d+(?:e[-+]\d+)?|\d{4}-\d\d-\d\d(?:T[-+\d:.]+)?|\d\d:\d\d:[\d.]+)$/;

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** As a spreadsheet writes it: `Jan!B2`, or for a whole row `'Q1 sales'!2:2`. */
export function cellAddress(sheet: string, row: number, column?: number): string {
  const name = /^\p{L}[\p{L}\d_]*$/u.test(sheet) ? sheet : `'${sheet.replaceAll("'", "''")}'`;
  return `${name}!${column === undefined ? `${row}:${row}` : lettersOf(column) + row}`;
}

/** A CSV file may stand for one sheet. For several, each would get the same rows. */
export function checkOneSheet(names: readonly (string | undefined)[]): void {
  const [first, ...rest] = names.filter((name) => name !== undefined);
  const other = rest.find((name) => name.toLowerCase() !== first?.toLowerCase());
  if (first === undefined || other === undefined) return;
  const message = `the template reads the sheets ${describe(first)} and ${describe(other)}, but this is no workbook`;
  throw new JtxError('INPUT_SHAPE', message, { hint: 'Give the .xlsx file. A CSV file holds only one sheet.' });
}

const isSheetRow = ({ columns, passage }: TextRecord): boolean => columns !== undefined && passage.sheet !== undefined;

/** The cell that an attribute of a record comes from, or with no `name` the record's own text. */
export function cellOf(record: TextRecord, name?: string): Cell | undefined {
  if (isSheetRow(record)) {
    const column = name === undefined ? undefined : record.slots.get(name);
    return column === undefined ? undefined : { row: record, column };
  }
  if (record.slots === PAIR_SLOTS && name !== undefined && PAIR_SLOTS.get(name) === 0) return undefined;
  return record.passage.cell ?? (record.parent && cellOf(record.parent));
}

/** Where a cell starts in its row's text. A cell in quotes is longer than its value by those and each doubled one. */
function offsetOf({ row: { text, values }, column }: Cell): number {
  let at = 0;
  for (let index = 0; index < column; index++) {
    const value = (values[index] ?? '') as string;
    at += value.length + 1 + (text[at] === '"' ? value.split('"').length + 1 : 0);
  }
  return at;
}

function holdsStored(cell: Cell): boolean {
  const { text, values } = cell.row;
  return STORED.test(String(values[cell.column])) && (!text.includes('"') || text[offsetOf(cell)] !== '"');
}

/** Whether a text comes from a number or date cell. If its `cell` is unknown, the row's cells with that text decide. */
export function isStored(
  record: TextRecord,
  text: string,
  cell: Cell | null | undefined = cellOf(record),
): boolean | undefined {
  if (cell) return holdsStored(cell);
  let row: TextRecord | undefined = record;
  while (row && !isSheetRow(row)) row = row.parent;
  const answers = new Set(row?.values.flatMap((value, column) => (value === text ? holdsStored({ row, column }) : [])));
  return answers.size === 1 ? answers.has(true) : undefined;
}

export const locateRecord = (record: TextRecord): Location => locateCell(cellOf(record)) ?? startOf(record);

export function locateCell(cell: Cell | undefined): Location | undefined {
  if (!cell) return undefined;
  const location = locate(cell.row, Math.min(offsetOf(cell), cell.row.text.length));
  return { ...location, path: cell.row.passage.sheet?.place(location.line, cell.column) };
}
