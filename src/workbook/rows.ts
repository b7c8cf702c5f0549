import { NUMERAL, shortNumber } from '../base/number.js';
import { describe } from '../base/value.js';
import type { StartTag } from '../sources/xml/read/tag.js';
import type { TimeFormat } from './formats.js';
import { attribute, damaged } from './parts.js';
import { type DateSystem, isoText, serialText } from './serials.js';
import { StringHandler } from './strings.js';

/** What the cells of one sheet are read with. */
export interface CellContext {
  /** Each is already a CSV cell. */
  strings: readonly string[];
  formats: readonly (TimeFormat | undefined)[];
  system: DateSystem;
  /** Makes a CSV cell of a text. */
  quote(text: string): string;
  place(row: number, column?: number): string;
  doubt(message: string, row: number, column: number): void;
}

/** A row's number, and its CSV cells up to the last that is filled. */
export interface Row {
  number: number;
  cells: string[];
}

/** As in Excel. LibreOffice can have sixteen times its rows. */
const MAX_COLUMNS = 16_384;
const MAX_ROWS = 1 << 24;

/** The depth of each element, from `worksheet` at 1. */
const [DATA, ROW, CELL, CONTENT] = [2, 3, 4, 5];

const NO_VALUE = 'a formula has no stored value, and is read as empty. Open the workbook in a spreadsheet and save it.';
const NO_DAY = 'a cell has a date format but holds no date, and is read as a number.';
const ROUNDED = 'a whole number is rounded to 15 digits, as in a spreadsheet. If it is an ID, export it as text.';

/** A whole number with a digit other than 0 after its fifteenth. */
const LONG_INTEGER = /^-?[1-9]\d{14}0*[1-9]\d*$/;

/** A number that JavaScript would write just so. */
const PLAIN_NUMBER = /^(?:0|-?[1-9]\d*|-?(?:[1-9]\d*\.|0\.(?!0{6}))\d*[1-9])$/;

/** The index of the column in an address such as `AB12`; -1 if it has none. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; at < address.length; at++) {
    const letter = (address.charCodeAt(at) | 32) - 96;
    if (letter < 1 || letter > 26) break;
    column = column * 26 + letter;
  }
  return column - 1;
}

/** Gathers the filled rows of a worksheet. */
export class RowHandler extends StringHandler {
  readonly rows: Row[] = [];
  private isInData = false;
  private row = 0;
  private hasNumber = false;
  private cells: string[] = [];
  private column = -1;
  private isInCell = false;
  private type = 'n';
  private style = 0;
  private hasFormula = false;
  private hasValue = false;

  constructor(private readonly context: CellContext) {
    super();
  }

  open(tag: StartTag): void {
    const depth = ++this.depth;
    const name = tag.name.local;
    if (depth === DATA) this.isInData = name === 'sheetData';
    else if (!this.isInData) return;
    else if (depth === CELL) {
      this.isInCell = name === 'c';
      if (this.isInCell) this.openCell(tag);
    } else if (depth === ROW) this.openRow(tag);
    else if (!this.isInCell) return;
    else if (depth > CONTENT) this.openInString(name);
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'v' || name === 'is') {
      // Of a writer that gives both, the last counts.
      this.takeString();
      this.hasValue = true;
      this.wantsText = name === 'v';
    }
  }

  override close(): void {
    const { depth } = this;
    super.close();
    if (!this.isInData) return;
    if (depth === CELL && this.isInCell) this.closeCell();
    else if (depth === ROW) this.endRow();
  }

  get isBetweenRows(): boolean {
    return this.isInData && this.depth === DATA;
  }

  startRow(number = this.row + 1): void {
    this.column = -1;
    this.moveTo(number, this.row + 1);
  }

  addCell(column: number, type: string, style: number, written: string): void {
    const { cells } = this;
    this.column = this.checked(column);
    this.type = type;
    this.style = style;
    const cell = this.cellFor(written);
    if (cell === undefined)
      throw damaged(`a cell of type ${type} holds ${describe(written)}`, this.context.place(this.row, column));
    if (cell === '') return;
    while (cells.length < column) cells.push('');
    if (cells.length === column) cells.push(cell);
    else if (cells[column] === '') cells[column] = cell;
    else throw damaged('two cells have one address', this.context.place(this.row, column));
  }

  endRow(): void {
    if (this.cells.length === 0) return;
    this.rows.push({ number: this.row, cells: this.cells });
    this.cells = [];
  }

  private checked(column: number): number {
    if (column >= 0 && column < MAX_COLUMNS) return column;
    throw damaged('a cell stands outside the columns of a sheet', this.context.place(this.row));
  }

  private openRow(tag: StartTag): void {
    const written = attribute(tag, 'r');
    this.hasNumber = written !== undefined;
    this.startRow(written === undefined ? undefined : Number(written));
  }

  private moveTo(row: number, least: number): void {
    if (!Number.isInteger(row) || row < least || row > MAX_ROWS)
      throw damaged(`row ${row} cannot follow row ${least - 1}`, this.context.place(least));
    this.row = row;
  }

  private openCell({ count, attributes, values }: StartTag): void {
    let address: string | undefined;
    this.type = 'n';
    this.style = 0;
    this.hasFormula = this.hasValue = false;
    for (let at = 0; at < count; at++) {
      const name = attributes[at]?.written;
      if (name === 'r') address = values[at];
      else if (name === 't') this.type = values[at] as string;
      else if (name === 's') this.style = Number(values[at]);
    }
    this.column = this.checked(address === undefined ? this.column + 1 : columnOf(address));
    if (this.hasNumber || address === undefined) return;
    this.hasNumber = true;
    this.moveTo(Number(address.replace(/^\D+/, '') || this.row), this.row);
  }

  private closeCell(): void {
    const { column, type } = this;
    const written = this.takeString();
    // Only a formula that gives a text can rightly store an empty one.
    if (written === '' && this.hasFormula && !(this.hasValue && (type === 'str' || type === 'inlineStr')))
      this.context.doubt(NO_VALUE, this.row, column);
    if (written !== '') this.addCell(column, type, this.style, written);
  }

  private cellFor(written: string): string | undefined {
    const { context } = this;
    switch (this.type) {
      case 's':
        return context.strings[shortNumber(written.trim(), false)];
      case 'n':
        return this.numberFor(written);
      case 'str':
      case 'inlineStr':
      case 'e':
        return context.quote(written);
      case 'b':
        return /^\s*(?:1|true)\s*$/i.test(written)
          ? 'true'
          : /^\s*(?:0|false)\s*$/i.test(written)
            ? 'false'
            : undefined;
      case 'd':
        return isoText(written.trim(), context.formats[this.style]);
      default:
        return undefined;
    }
  }

  private numberFor(written: string): string | undefined {
    const { formats, system } = this.context;
    const format = formats[this.style];
    if (!format && written.length <= 15 && PLAIN_NUMBER.test(written)) return written;
    const numeral = written.trim();
    const value = Number(numeral);
    if (!NUMERAL.test(numeral) || !Number.isFinite(value))
      return /^(?:|NaN|-?INF(?:INITY)?)$/i.test(numeral) ? numeral : undefined;
    const time = format && serialText(value, format, system);
    if (time !== undefined) return time;
    if (format) this.context.doubt(NO_DAY, this.row, this.column);
    if (LONG_INTEGER.test(numeral)) this.context.doubt(ROUNDED, this.row, this.column);
    return String(Number(value.toPrecision(15)));
  }
}
