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

/** `calculates` says of each part whether it reads the fields of those before it. */
export function mergeOf(
  parts: Evaluate[],
  calculates: boolean[],
  site: Omit<Site, 'text'>,
  here: (context: Context) => Location,
): Evaluate {
  return (context) => {
    const merged = new Map<string, Value>();
    for (const [index, part] of parts.entries()) {
      const value = part(calculates[index] ? withFields(context, Object.fromEntries(merged)) : context) ?? null;
      if (value === null) continue;
      if (!isObject(value)) {
        throw new JtxError('VALUE_INVALID', `$merge takes objects, but a part gave ${describe(value)}`, {
          hint: 'Give the value a key: {"name": …}.',
          location: here(context),
          ...usedAt({ ...site, text: '$merge' }),
        });
      }
      for (const key of Object.keys(value)) merged.set(key, value[key] as Value);
    }
    return objectFrom(merged);
  };
}
