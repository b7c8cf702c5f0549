// Objects whose formulas read the fields before them, and `$merge`.
import { JtxError, type Location } from '../../base/errors.js';
import { describe, isAwkwardKey, isObject, objectFrom, type Value, type ValueObject } from '../../base/value.js';
import { type Site, usedAt } from '../check/selector.js';
import { type Context, type Evaluate, withFields } from './context.js';

/** With `continues`, it is a part of `$merge`, and the context has the fields of the parts before it. */
export function calculatingObject(keys: string[], parts: Evaluate[], continues: boolean): Evaluate {
  const blank: ValueObject = Object.fromEntries(keys.map((key) => [key, null]));
  const isPlain = !continues && !keys.some(isAwkwardKey);
  return (outer) => {
    const fields: ValueObject = continues ? Object.assign(Object.create(null), outer.fields) : { ...blank };
    const context = withFields(outer, fields);
    for (let index = 0; index < keys.length; index++) fields[keys[index] as string] = parts[index]?.(context) ?? null;
    return isPlain ? fields : objectFrom(keys.map((key) => [key, fields[key] as Value]));
  };
}

/** An object with more keys is a table of data, and no record. */
const MAX_ALIKE_KEYS = 100;
const MAX_ALIKE_KEY_LENGTH = 100;
/** After so many objects in a row with the same keys, it pays to make a blank one. */
const ALIKE_RUN = 4;

const isPlainKey = (key: unknown): boolean =>
  typeof key === 'string' && key.length <= MAX_ALIKE_KEY_LENGTH && !isAwkwardKey(key);

/** Makes an object quickly if it has the keys of those just before it, all plain and distinct. Else it gives undefined. */
export function alikeObjects(): (keys: unknown[], values: (Value | undefined)[]) => ValueObject | undefined {
  let last: { keys: unknown[]; run: number; shape?: { blank: ValueObject; names: string[] } } = { keys: [], run: 0 };
  return (keys, values) => {
    if (keys.length > MAX_ALIKE_KEYS) return undefined;
    let isSame = keys.length === last.keys.length;
    for (let index = 0; isSame && index < keys.length; index++) isSame = keys[index] === last.keys[index];
    if (!isSame) last = { keys, run: 0, shape: undefined };
    if (++last.run === ALIKE_RUN && keys.every(isPlainKey) && new Set(keys).size === keys.length) {
      const blank: ValueObject = JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, null]))));
      last.shape = { blank, names: Object.keys(blank) };
    }
    if (!last.shape) return undefined;
    const { blank, names } = last.shape;
    const object = { ...blank };
    for (let index = 0; index < names.length; index++) object[names[index] as string] = values[index] ?? null;
    return object;
  };
}

/**
 * A part of `$merge`: fields to put straight into the result, or a template. `calculates` says that it reads the fields
 * before it, and `isOwn` that nothing else holds the object that it gives.
 */
export type MergePart =
  | { keys: string[]; fields: Evaluate[]; evaluate?: undefined }
  | { evaluate: Evaluate; calculates?: boolean; isOwn?: boolean };

/** V8 is very slow to add a key to an object that was made by `{ ...blank }`, but not to a copy of it that was built up. */
function withRoomFor(keys: string[], object: ValueObject): ValueObject {
  for (const key of keys)
    if (!(key in object)) return Object.keys(object).some(isAwkwardKey) ? object : Object.assign({}, object);
  return object;
}

export function mergeOf(parts: MergePart[], site: Omit<Site, 'text'>, here: (context: Context) => Location): Evaluate {
  return (context) => {
    let merged: ValueObject | undefined;
    /** The first part's own object, while that serves as the result. */
    let borrowed: ValueObject | undefined;
    for (const part of parts) {
      if (!part.evaluate) {
        const { keys, fields } = part;
        merged = !merged ? {} : merged === borrowed ? withRoomFor(keys, merged) : merged;
        for (let index = 0; index < keys.length; index++)
          merged[keys[index] as string] = (fields[index] as Evaluate)(context) ?? null;
        continue;
      }
      const value = part.evaluate(part.calculates ? withFields(context, merged ?? {}) : context) ?? null;
      if (value === null) continue;
      if (!isObject(value)) {
        throw new JtxError('VALUE_INVALID', `$merge takes objects, but a part gave ${describe(value)}`, {
          hint: 'Give the value a key: {"name": …}.',
          location: here(context),
          ...usedAt({ ...site, text: '$merge' }),
        });
      }
      if (!merged && part.isOwn) {
        merged = borrowed = value;
        continue;
      }
      const keys = Object.keys(value);
      if (keys.some(isAwkwardKey)) merged = objectFrom([...Object.entries(merged ?? {}), ...Object.entries(value)]);
      else merged = Object.assign(!merged ? {} : merged === borrowed ? withRoomFor(keys, merged) : merged, value);
    }
    return merged ?? {};
  };
}
