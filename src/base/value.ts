import { platform } from '#platform';
import { JtxError } from './errors.js';
import type { Json } from './json.js';
import { checkMemory, MAX_NESTING, tooDeep } from './limits.js';
import { compareNumbers, ExactNumber, numberAsSpelt } from './number.js';
import { USES_BEFORE } from './warmth.js';

/** About what V8 takes for a member of a large object, while its table grows. */
const BYTES_PER_MEMBER = 80;

/** A JSON value as it passes between stages. */
export type Value = null | boolean | number | ExactNumber | string | Value[] | ValueObject;
export type ValueObject = { [key: string]: Value };

export type { Json };

export function isObject(value: unknown): value is ValueObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** Whether a value passes as a test: 0 and the empty text do. */
export const holds = (value: Value): boolean => value !== null && value !== false;

/** What kind of built-in object a value is. Unlike `instanceof`, it holds for one from another realm. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export function member(object: ValueObject, key: string): Value | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Whether plain assignment could misplace this key: objects sort digit-only keys first, and `__proto__` is a setter. */
export function isAwkwardKey(key: string): boolean {
  const first = key.charCodeAt(0);
  return (first >= 48 && first <= 57 && /^\d+$/.test(key)) || key === '__proto__';
}

/** An object with its keys in the given order. Where a plain object cannot keep that order, a proxy does. */
export function objectFrom<T>(entries: Iterable<readonly [string, T]>): { [key: string]: T } {
  const ordered = entries instanceof Map ? (entries as Map<string, T>) : new Map(entries);
  checkMemory(BYTES_PER_MEMBER * ordered.size);
  const object = Object.fromEntries(ordered);
  const keys = [...ordered.keys()];
  if (!keys.some(isAwkwardKey) || Object.keys(object).every((key, index) => key === keys[index])) return object;
  return new Proxy(object, {
    ownKeys: (target) => [
      ...new Set([...keys.filter((key) => Object.hasOwn(target, key)), ...Reflect.ownKeys(target)]),
    ],
  });
}

/** V8 keeps a literal with many more as a slow table. */
const MAX_UNROLLED_KEYS = 100;
let unrolledCount = 0;

/**
 * An object literal of the parts. V8 keeps one record of what a loop has met, whichever template it served, and so is
 * slow to store by key there. Only the keys become code, each as a JSON string.
 */
function unrolled<Input>(
  keys: readonly string[],
  parts: readonly unknown[],
): ((input: Input) => ValueObject) | undefined {
  if (keys.length > MAX_UNROLLED_KEYS) return undefined;
  const fields = keys.map((key, index) => `${JSON.stringify(key)}: _${index}(input) ?? null`);
  // The number keeps V8 from sharing that record between equal sources.
  const body = `return (input) => ({${fields}}); // ${unrolledCount++}`;
  return platform.makeFunction(
    keys.map((_, index) => `_${index}`),
    body,
  )?.(...parts) as ((input: Input) => ValueObject) | undefined;
}

/** Makes many objects that have the same keys, and so one hidden class. A part that gives nothing leaves a null. */
export function objectMaker<Input>(
  keys: readonly string[],
  parts: readonly ((input: Input) => Value | undefined)[],
): (input: Input) => ValueObject {
  if (keys.some(isAwkwardKey))
    return (input) => objectFrom(keys.map((key, index) => [key, parts[index]?.(input) ?? null]));
  // An object from the parser has room for all its fields inside it, which makes a copy quick.
  const blank: ValueObject = JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, null]))));
  const names = Object.keys(blank);
  let uses = 0;
  let quick: ((input: Input) => ValueObject) | undefined;
  return (input) => {
    if (quick) return quick(input);
    if (++uses === USES_BEFORE.unrolling) quick = unrolled(keys, parts);
    const object = { ...blank };
    for (let index = 0; index < names.length; index++) {
      const value = (parts[index] as (typeof parts)[number])(input);
      if (value !== undefined && value !== null) object[names[index] as string] = value;
    }
    return object;
  };
}

/** A copy to keep for long. A string cut from the input would keep all of its piece in memory. */
export function detached(value: Value): Value {
  if (typeof value === 'string') return ` ${value}`.slice(1);
  if (Array.isArray(value)) return value.map(detached);
  return isObject(value) ? objectFrom(Object.entries(value).map(([key, item]) => [key, detached(item)])) : value;
}

/** A scalar as text; undefined for null, a list or an object. */
export function scalarText(value: Value): string | undefined {
  if (typeof value === 'string') return value;
  return typeof value !== 'object' || value instanceof ExactNumber ? String(value) : undefined;
}

/** A value as an error message shows it. */
export function describe(value: Value): string {
  if (Array.isArray(value)) return 'a list';
  if (isObject(value)) return 'an object';
  const text = String(value);
  const shown = text.length > 80 ? `${text.slice(0, 80)}…` : text;
  return typeof value === 'string' ? JSON.stringify(shown) : shown;
}

function nativeNumber(value: ExactNumber): number | bigint {
  const near = Number(value.digits);
  if (!Number.isSafeInteger(near) && /^-?\d+$/.test(value.digits)) return BigInt(value.digits);
  if (Number.isFinite(near) && (near !== 0 || compareNumbers(value, 0) === 0)) return near;
  throw new JtxError('VALUE_INVALID', `the number ${describe(value)} is beyond the range of a double`, {
    hint: 'Add => string to its selector, to get its digits.',
  });
}

/** For library callers. Parts that hold no ExactNumber are shared with `value`, not copied. */
export function toJson(value: Value): Json {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof ExactNumber) return nativeNumber(value);
  const parts = Array.isArray(value) ? value : Object.values(value);
  const converted = parts.map(toJson);
  if (converted.every((part, index) => part === parts[index])) return value as Json;
  if (Array.isArray(value)) return converted;
  return objectFrom(Object.keys(value).map((key, index) => [key, converted[index] as Json]));
}

/** From library callers, by the rules of `JSON.stringify`, except that a `bigint` keeps its digits. */
export function toValue(data: unknown, depth = 0): Value {
  if (depth > MAX_NESTING) throw tooDeep('the data');
  if (typeof data === 'string' || typeof data === 'boolean') return data;
  if (typeof data === 'number') return Number.isFinite(data) ? data : null;
  if (typeof data === 'bigint') return numberAsSpelt(String(data));
  if (typeof data !== 'object' || data === null) return null;
  if (Array.isArray(data)) return Array.from(data, (item) => toValue(item, depth + 1));
  if ('toJSON' in data && typeof data.toJSON === 'function') return toValue(data.toJSON(), depth + 1);
  if (['Map', 'Set'].includes(tagOf(data))) {
    throw new JtxError('USAGE', 'a Map or a Set is not JSON data', { hint: 'Pass a plain object or an array.' });
  }
  const kept = Object.entries(data).filter(([, item]) => item !== undefined && typeof item !== 'function');
  return objectFrom(kept.map(([key, item]) => [key, toValue(item, depth + 1)]));
}
