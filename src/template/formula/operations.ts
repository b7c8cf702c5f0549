import { add, divide, inFull, MAX_DIGITS, multiply, round, subtract } from '../../base/decimal.js';
import { compareNumbers, isNumeric, NUMERAL, type Numeric, numberOfValue, wholeDigits } from '../../base/number.js';
import { compareText, orderKey, speltNumber } from '../../base/order.js';
import { describe, holds, isObject, scalarText, type Value } from '../../base/value.js';
import { invalid } from '../filters/filter.js';

const CONVERT = 'Convert the field first, with => number or => int, or here with number(…).';

export function numeric(value: Value): Numeric {
  if (isNumeric(value)) return value;
  throw invalid(
    `${describe(value)} is not a number`,
    Array.isArray(value) ? 'Take its sum(…), or work on each of its items first.' : CONVERT,
  );
}

export function quotient(a: Numeric, b: Numeric): Numeric {
  const result = divide(a, b);
  if (result === undefined) throw invalid(`${describe(a)} cannot be divided by zero`, 'Write if(b == 0, null, a / b).');
  return result;
}

/** Two values that are not null. Text is never equal to a number, so asking is a slip. */
export function compareValues(a: Value, b: Value): number {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (typeof a === 'string' && typeof b === 'string') return compareText(orderKey(a), orderKey(b));
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  const hint = [a, b].some((value) => Array.isArray(value) || isObject(value)) ? 'Compare single values.' : CONVERT;
  throw invalid(`${describe(a)} cannot be compared with ${describe(b)}`, hint);
}

/** Whether these are texts that would stand the other way round as numbers, as "10" and "9" would. */
export function isMisordered(a: Value, b: Value): boolean {
  return typeof a === 'string' && typeof b === 'string' && compareText(a, b) * (speltNumber(a) - speltNumber(b)) < 0;
}

type Operation = (...values: Value[]) => Value;

const arithmetic =
  (apply: (a: Numeric, b: Numeric) => Numeric): Operation =>
  (a = null, b = null) => {
    const left = a === null ? a : numeric(a);
    const right = b === null ? b : numeric(b);
    return left === null || right === null ? null : apply(left, right);
  };
const ordering =
  (test: (order: number) => boolean): Operation =>
  (a = null, b = null) =>
    a !== null && b !== null && test(compareValues(a, b));
const equals = (a: Value = null, b: Value = null): boolean =>
  a === null || b === null ? a === b : compareValues(a, b) === 0;

export const OPERATORS: Record<string, Operation> = {
  '+': arithmetic(add),
  '-': arithmetic(subtract),
  '*': arithmetic(multiply),
  '/': arithmetic(quotient),
  '==': equals,
  '!=': (a, b) => !equals(a, b),
  '<': ordering((order) => order < 0),
  '<=': ordering((order) => order <= 0),
  '>': ordering((order) => order > 0),
  '>=': ordering((order) => order >= 0),
  not: (value = null) => !holds(value),
};

const rounding = arithmetic((value, places) => {
  const count = Number(wholeDigits(places));
  if (Math.abs(count) <= MAX_DIGITS) return round(value, count);
  throw invalid(`round cannot keep ${describe(places)} places`, `Give a whole number up to ${MAX_DIGITS}.`);
});

const absolute = arithmetic((value) => (compareNumbers(value, 0) < 0 ? subtract(0, value) : add(0, value)));

function textOf(value: Value): string {
  const text = value === null ? '' : scalarText(value);
  if (isNumeric(value) && /e/i.test(text as string)) return inFull(value);
  if (text === undefined)
    throw invalid(`concat cannot write ${describe(value)} as text`, 'Use the join filter on it first.');
  return text;
}

function toNumber(value: Value = null): Value {
  if (typeof value !== 'string') return value === null ? null : numeric(value);
  const text = value.trim();
  if (text === '') return null;
  if (NUMERAL.test(text)) return numberOfValue(text);
  throw invalid(
    `${describe(value)} is not a number`,
    "For groups or a decimal comma, convert the field with => number(',').",
  );
}

export const FUNCTIONS: Record<string, Operation> = {
  concat: (...values) => values.map(textOf).join(''),
  round: (value = null, places = 0) => rounding(value, places),
  number: toNumber,
  abs: (value = null) => absolute(value, 0),
};
