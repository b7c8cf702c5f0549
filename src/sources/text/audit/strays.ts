// Lines that a table or a CSV file gives as rows, though they may be none: a total, units, or text under the table.
import { describe } from '../../../base/value.js';
import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { TOTAL, TOTAL_ALONE } from '../../columns.js';
import { locate, type TextRecord } from '../records/record.js';

/** So many rows show what a row is like. A total with no label is looked for among them, as only people write one. */
const STUDIED_ROWS = 2000;

const HAS_TOTAL = new RegExp(TOTAL, 'i');
const TOTAL_OF = new RegExp(`^\\s*${TOTAL}\\b|\\b${TOTAL}:?\\s*$`, 'i');
const UNIT =
  /^\s*(?:[[(][^\d]+[\])]|[%$€£]|°[CF]?|[kmc]?[gmlsVAW]|[kM]?(?:Wh?|Hz|Pa)|[kKMGT]i?B|h|min|pcs|k?m\/[hs]|EUR|USD|GBP|CHF)?\s*$/;

const textOf = (cell: TextRecord['values'][number]): string => String(cell ?? '').trim();
const isFigure = (cell: string): boolean => /^[-+$€£(]*\.?\d/.test(cell);
const amountOf = (cell: string): number => Number(cell.replace(/[,.](?=\d{3}\b)|[$€£ ]/g, '').replace(',', '.'));

/** Whether a first cell is the row's label, and names no total. Most are ruled out at a glance. */
function rulesOutTotal(cell: TextRecord['values'][number]): boolean {
  if (!cell) return false;
  if (typeof cell !== 'string' || cell.length === 1 || cell.charCodeAt(cell.length - 1) <= 57) return true;
  return cell.charCodeAt(0) > 32 && cell.charCodeAt(0) < 127 && !HAS_TOTAL.test(cell);
}

/** What the rows so far have in common, for each column. */
class Likeness {
  rows = 0;
  last: TextRecord | undefined;
  hasRowsApart = false;
  private readonly filled: boolean[];
  /** NaN once a cell is no figure. */
  private readonly sums: number[];

  constructor(
    readonly columns: readonly string[],
    readonly notes: Notes,
    readonly isAddedUp: boolean,
  ) {
    this.filled = columns.map(() => true);
    this.sums = columns.map(() => 0);
  }

  add(row: TextRecord): void {
    this.last = row;
    if (++this.rows > STUDIED_ROWS) return;
    this.hasRowsApart ||= this.rows > 1 && row.isApart === true;
    const { filled, sums } = this;
    for (let index = 0; index < sums.length; index++) {
      const sum = sums[index] as number;
      if (!filled[index] && Number.isNaN(sum)) continue;
      const cell = textOf(row.values[index]);
      if (cell === '') filled[index] = false;
      if (!Number.isNaN(sum))
        sums[index] = isFigure(cell) ? sum + ((this.isAddedUp && amountOf(cell)) || 0) : Number.NaN;
    }
  }

  /** Whether there is nothing to learn from it, and nothing to say of it. */
  isPlainlyRow({ columns, isApart, values }: TextRecord): boolean {
    return (
      this.rows > STUDIED_ROWS && columns === this.columns && !isApart && (!this.isAddedUp || rulesOutTotal(values[0]))
    );
  }

  isStray(row: TextRecord): boolean {
    if (!row.isApart || this.rows === 0 || this.hasRowsApart || TOTAL_OF.test(textOf(row.values[0]))) return false;
    return this.lacksCell(row) || this.sums.some((sum, at) => !Number.isNaN(sum) && !isFigure(textOf(row.values[at])));
  }

  isTotal(row: TextRecord): boolean {
    const { values } = row;
    if (this.rows === 0) return false;
    if (this.rows > STUDIED_ROWS && rulesOutTotal(values[0])) return false;
    const label = textOf(values.find((cell) => textOf(cell) !== ''));
    if (TOTAL_ALONE.test(label)) return true;
    const addsUp =
      this.rows > 1 &&
      this.rows <= STUDIED_ROWS &&
      this.sums.some((sum, at) => sum !== 0 && Math.abs(amountOf(textOf(values[at])) - sum) < 0.006);
    // Each of these signs may be chance, but hardly two.
    const isNamed = TOTAL_OF.test(label) || (addsUp && values.some((cell) => TOTAL_ALONE.test(textOf(cell))));
    return (isNamed && addsUp) || ((isNamed || addsUp) && this.lacksCell(row));
  }

  /** Whether the one row so far holds only units, now that `row` shows figures under them. */
  hasUnitsAbove(row: TextRecord): boolean {
    if (this.rows !== 1) return false;
    const units = this.last?.values.map(textOf) ?? [];
    return units.every((cell) => UNIT.test(cell)) && units.some((cell, at) => cell && isFigure(textOf(row.values[at])));
  }

  private lacksCell({ values }: TextRecord): boolean {
    return this.filled.some((isFilled, index) => isFilled && textOf(values[index]) === '');
  }
}

/** A check for the rows of `selector` that are kept. A total is a row like any other until the template adds rows up. */
export function strayCheck(selector: Selector, isAddedUp: () => boolean): (row: TextRecord, notes: Notes) => void {
  let likeness: Likeness | undefined;
  const warn = (row: TextRecord, notes: Notes, what: string, hint = 'Leave it out with $where.'): void => {
    const message = `this row ${what}: ${describe(row.text.trim())}. ${hint}`;
    notes.add('warning', () => ({ message, hint, location: locate(row), ...usedAt(selector) }), `a row ${what}`);
  };
  const check = (row: TextRecord, notes: Notes): void => {
    const { columns = [] } = row;
    if (likeness?.columns !== columns || likeness.notes !== notes) likeness = new Likeness(columns, notes, isAddedUp());
    const { last } = likeness;
    if (last && row.readFrom <= last.readFrom) return;
    if (!last && /^\s*<(?:t[rdh]|thead|tbody|html|head|body|meta)[\s>]/i.test(row.text))
      warn(row, notes, 'looks like HTML', 'For a table in a page, pass --from html.');
    else if (likeness.isAddedUp && likeness.isTotal(row)) warn(row, notes, 'looks like a total, and is counted again');
    else if (likeness.hasUnitsAbove(row)) warn(last as TextRecord, notes, 'looks like units');
    else if (!row.doubt && likeness.isStray(row))
      warn(
        row,
        notes,
        'is unlike those above it',
        'If it is no row, leave it out with $where, or in a table with "end".',
      );
    likeness.add(row);
  };
  return (row, notes) => {
    if (likeness?.notes !== notes || !likeness.isPlainlyRow(row)) check(row, notes);
  };
}
