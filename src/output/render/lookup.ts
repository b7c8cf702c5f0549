import { isObject, member, type Value } from '../../base/value.js';

/** One level of Mustache's context stack. */
export interface Frame {
  value: Value;
  outer: Frame | undefined;
  /** Its place in the list that is being repeated over; -1 if the section is not a list. */
  index: number;
  count: number;
}

/** Undefined if the name is unknown. */
export type Lookup = (frame: Frame) => Value | undefined;

function columnsOf(rows: Value[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const key of isObject(row) ? Object.keys(row) : ['value']) columns.add(key);
  return [...columns];
}

function rowsOf(rows: Value[]): Value[][] {
  const columns = columnsOf(rows);
  return rows.map((row) => columns.map((key) => member(isObject(row) ? row : { value: row }, key) ?? null));
}

const asRows = (value: Value): Value[] => (Array.isArray(value) ? value : [value]);

const HELPERS = new Map<string, (value: Value) => Value | undefined>([
  [
    '@entries',
    (value) => (isObject(value) ? Object.entries(value).map(([key, item]) => ({ key, value: item })) : undefined),
  ],
  ['@columns', (value) => columnsOf(asRows(value))],
  ['@rows', (value) => rowsOf(asRows(value))],
]);

const COUNTERS = new Map<string, (frame: Frame) => Value>([
  ['@index', ({ index }) => index],
  ['@first', ({ index }) => index === 0],
  ['@last', ({ index, count }) => index === count - 1],
]);

/** Only the data's own keys are visible, and a list's items and length. */
function own(value: Value, key: string): Value | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (Array.isArray(value)) return key === 'length' ? value.length : /^\d+$/.test(key) ? value[Number(key)] : undefined;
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
      const step = HELPERS.get(key) ?? ((value: Value): Value | undefined => own(value, key));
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
  return frame ? [...(isObject(frame.value) ? Object.keys(frame.value) : []), ...visibleNames(frame.outer)] : [];
}
