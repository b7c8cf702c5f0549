// A result as rows and columns.
import { isNumeric } from '../base/number.js';
import { stringify } from '../base/stringify.js';
import { isObject, member, type Value } from '../base/value.js';

/** More would make the page slow to follow a keystroke. */
const MAX_ROWS = 200;
const MAX_COLUMNS = 50;
const MAX_CELL = 120;

export interface Cell {
  text: string;
  kind: 'text' | 'number' | 'word' | 'nested' | 'absent';
}

export interface Table {
  columns: string[];
  /** `label` is an item's number, or a member's key. */
  rows: { label: string; cells: Cell[] }[];
  /** Of the whole, which may be more than is shown. */
  rowCount: number;
  columnCount: number;
}

function cellOf(value: Value | undefined): Cell {
  if (value === undefined) return { text: '', kind: 'absent' };
  if (isNumeric(value)) return { text: stringify(value), kind: 'number' };
  if (value === '' || value === null || typeof value === 'boolean') return { text: stringify(value), kind: 'word' };
  const isText = typeof value === 'string';
  const text = isText ? value : stringify(Array.isArray(value) ? value.slice(0, MAX_CELL) : value);
  return {
    text: text.length > MAX_CELL ? `${text.slice(0, MAX_CELL).replace(/[\ud800-\udbff]$/, '')}…` : text,
    kind: isText ? 'text' : 'nested',
  };
}

/** A row for each item or member. If those are objects, their fields are the columns. */
export function tabulate(result: Value): Table {
  const items = Array.isArray(result) ? result : isObject(result) ? Object.values(result) : [result];
  const keys = isObject(result) ? Object.keys(result) : [];
  const hasFields = items.some(isObject) && items.every((item) => item === null || isObject(item));
  const names = new Set(hasFields ? [] : ['value']);
  if (hasFields) for (const item of items) for (const name of Object.keys(item ?? {})) names.add(name);
  const columns = [...names].slice(0, MAX_COLUMNS);
  const rows = items.slice(0, MAX_ROWS).map((item, index) => ({
    label: keys[index] ?? String(index + 1),
    cells: columns.map((name) => cellOf(hasFields && isObject(item) ? member(item, name) : item)),
  }));
  return { columns, rows, rowCount: items.length, columnCount: names.size };
}
