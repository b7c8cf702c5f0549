// A workbook stores numbers and dates as such. Their text has one form, whatever a template says of marks and patterns.
import { JtxError } from '../../base/errors.js';
import { numberOfValue } from '../../base/number.js';
import type { Value } from '../../base/value.js';
import type { Filter } from './filter.js';

const UNSURE =
  "this may be a workbook's number or date, and is read as one, but as a text it would differ. Put the filter on the column itself, as in @amount => number(',')";

export const LOST_POINT =
  "a workbook's number has lost its decimal point. In place of replace(), write number(','), which reads both numbers and texts";

/** Whether filters that were meant for `1.204,50` have made 1204 of `1.204`. */
export function hasLostPoint(value: Value | undefined, result: Value | undefined): value is string {
  if (typeof result !== 'number' || typeof value !== 'string' || !/^-?\d+\.\d+$/.test(value)) return false;
  return Math.abs(result) === Number(value.replace(/\D/g, ''));
}

function attempt(filter: Filter, text: string): Value | undefined {
  try {
    return filter(text);
  } catch (error) {
    if (error instanceof JtxError) return undefined;
    throw error;
  }
}

/** `filter`, but a text of this `form` from a number or date cell goes to `read`. */
function orStored(filter: Filter, form: RegExp, read: Filter): Filter {
  const either: Filter = (value, warn, isStored) => {
    if (isStored && Array.isArray(value)) return value.map((item) => either(item, warn, isStored) ?? null);
    if (!isStored || typeof value !== 'string' || !form.test(value)) return filter(value, warn);
    const stored = isStored(value);
    if (stored === false) return filter(value, warn);
    const result = read(value);
    if (stored === undefined && (attempt(filter, value) ?? result) !== result) warn?.(UNSURE, value);
    return result;
  };
  return either;
}

export const orStoredNumber = (filter: Filter): Filter =>
  orStored(filter, /^-?\d+\.\d+(?:e[-+]\d+)?$/, (text) => numberOfValue(text as string));

/** `iso` reads a date in ISO 8601. A time of day stays as it is. */
export const orStoredDate = (filter: Filter, iso: Filter): Filter =>
  orStored(filter, /^(?:\d{4}-\d\d-\d\d(?:T[-+\d:.]+)?|(?:[01]\d|2[0-3]):\d\d:[\d.]+)$/, (text) =>
    (text as string)[2] === ':' ? text : iso(text),
  );
