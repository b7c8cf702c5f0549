import { isObject, member, type Value, type ValueObject } from '../../base/value.js';
import { aligned } from './aligned.js';
import { addColumns, type Data, LongList } from './long-list.js';

/** One level of Mustache's context stack. */
export interface Frame {
  value: Data;
  outer: Frame | undefined;
  /** Its place in the list that is being repeated over; -1 if the section is not a list. */
  index: number;
  count: number;
}

/** Undefined if the name is unknown. */
type Lookup = (frame: Frame) => Data | undefined;

const asRows = (value: Value): Value[] => (Array.isArray(value) ? value : [value]);

const isRecord = (data: Data): data is ValueObject => isObject(data) && !(data instanceof LongList);

function columnsOf(data: Data): string[] {
  return data instanceof LongList ? data.allColumns() : [...addColumns(asRows(data), new Set())];
}

function rowsOf(data: Data): LongList | Value[] {
  const columns = columnsOf(data);
  const cells = (row: Value): Value[] => {
    const object = isObject(row) ? row : { value: row };
    return columns.map((key) => member(object, key) ?? null);
  };
  return (data instanceof LongList ? data : asRows(data)).map(cells);
}

function alignedRowsOf(data: Data): Data {
  const rows = rowsOf(data);
  return aligned(columnsOf(data), rows instanceof LongList ? rows : new LongList(rows.length, () => [rows]));
}

const HELPERS = new Map<string, (data: Data) => Data | undefined>([
  ['@entries', (data) => (isRecord(data) ? Object.entries(data).map(([key, value]) => ({ key, value })) : undefined)],
  ['@columns', columnsOf],
  ['@rows', rowsOf],
  ['@aligned', alignedRowsOf],
]);

const COUNTERS = new Map<string, (frame: Frame) => Value>([
  ['@index', ({ index }) => index],
  ['@first', ({ index }) => index === 0],
  ['@last', ({ index, count }) => index === count - 1],
]);

/** Only the data's own keys are visible, and a list's items and length. */
function own(value: Data, key: string): Value | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value) || value instanceof LongList)
    return key === 'length' ? value.length : /^\d+$/.test(key) ? value.at(Number(key)) : undefined;
  return isObject(value) ? member(value, key) : undefined;
}

function firstStep(name: string, vars: Value): Lookup {
  if (name === '') return (frame) => frame.value;
  if (name === '@var') return () => vars;
  const helper = HELPERS.get(name);
  if (helper) return (frame) => helper(frame.value);
  const counter = COUNTERS.get(name);
  return (innermost) => {
    for (let frame: Frame | undefined = innermost; frame; frame = frame.outer) {
      const found = counter && frame.index !== -1 ? counter(frame) : own(frame.value, name);
      if (found !== undefined) return found;
    }
    return undefined;
  };
}

/** In data that `isFlat`, a dotted name may be one key. */
export function compileLookup(name: string, vars: Value, isFlat: boolean): Lookup {
  if (name === '@exists' || name.endsWith('.@exists')) {
    const subject = compileLookup(name.replace(/\.?@exists$/, '') || '.', vars, isFlat);
    return (frame) => (subject(frame) ?? null) !== null;
  }
  const nested = path(name === '.' ? [] : name.split('.'), vars);
  if (!isFlat || !name.includes('.', 1)) return nested;
  const flat = path(name.startsWith('.') ? ['', name.slice(1)] : [name], vars);
  return (frame) => {
    const value = flat(frame);
    return value === undefined ? nested(frame) : value;
  };
}

function path([head = '', ...rest]: string[], vars: Value): Lookup {
  return rest.reduce(
    (before: Lookup, key): Lookup => {
      const step = HELPERS.get(key) ?? ((value: Data): Value | undefined => own(value, key));
      return (frame) => {
        const value = before(frame);
        return value === undefined || value === null ? value : step(value);
      };
    },
    firstStep(head, vars),
  );
}

/** The keys in reach, to suggest one for an unknown name. */
export function visibleNames(frame: Frame | undefined): string[] {
  return frame ? [...(isRecord(frame.value) ? Object.keys(frame.value) : []), ...visibleNames(frame.outer)] : [];
}
