import { isObject, member, type Value, type ValueObject } from '../../base/value.js';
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

function rowsOf(data: Data): Data {
  const columns = columnsOf(data);
  const cells = (row: Value): Value[] => {
    const object = isObject(row) ? row : { value: row };
    return columns.map((key) => member(object, key) ?? null);
  };
  return (data instanceof LongList ? data : asRows(data)).map(cells);
}

const HELPERS = new Map<string, (data: Data) => Data | undefined>([
  ['@entries', (data) => (isRecord(data) ? Object.entries(data).map(([key, value]) => ({ key, value })) : undefined)],
  ['@columns', columnsOf],
  ['@rows', rowsOf],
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

export function compileLookup(name: string, vars: Value): Lookup {
  if (name === '@exists' || name.endsWith('.@exists')) {
    const subject = compileLookup(name.replace(/\.?@exists$/, '') || '.', vars);
    return (frame) => (subject(frame) ?? null) !== null;
  }
  const [head = '', ...rest] = name === '.' ? [] : name.split('.');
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
