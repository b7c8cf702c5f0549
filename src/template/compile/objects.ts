// Objects whose formulas read the fields before them, and `$merge`.
import { JtxError, type Location } from '../../base/errors.js';
import {
  describe,
  detached,
  isAwkwardKey,
  isObject,
  objectFrom,
  type Value,
  type ValueObject,
} from '../../base/value.js';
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
/** Keys that come from the input may never come again, so only so many are remembered. */
const MAX_REMEMBERED = 2000;
/** After so many objects with the same keys, it pays to make a blank one. */
const ALIKE_RUN = 4;

/** A sequence of keys, and those that have gone on from it. */
class KeyPath {
  /** The one that followed it the last time. */
  next: KeyPath | undefined = undefined;
  readonly followers = new Map<unknown, KeyPath>();
  uses = 0;
  shape: { blank: ValueObject; names: string[] } | undefined = undefined;

  constructor(readonly key?: string) {}
}

/**
 * Makes an object quickly if earlier ones had the same keys, all plain. Else it gives undefined. With `mayRepeat`, a
 * key that comes again gives a new value to the first.
 */
export function alikeObjects(
  mayRepeat = false,
): (keys: unknown[], values: (Value | undefined)[]) => ValueObject | undefined {
  const root = new KeyPath();
  let remembered = 0;
  const follower = (path: KeyPath, key: unknown): KeyPath | undefined => {
    const isPlain = typeof key === 'string' && key.length <= MAX_ALIKE_KEY_LENGTH && !isAwkwardKey(key);
    if (isPlain && !path.followers.has(key) && remembered++ < MAX_REMEMBERED) {
      const copy = detached(key) as string;
      path.followers.set(copy, new KeyPath(copy));
    }
    path.next = path.followers.get(key);
    return path.next;
  };
  return (keys, values) => {
    let path = keys.length > MAX_ALIKE_KEYS ? undefined : root;
    for (let index = 0; path && index < keys.length; index++)
      path = path.next && path.next.key === keys[index] ? path.next : follower(path, keys[index]);
    if (!path) return undefined;
    if (++path.uses === ALIKE_RUN && (mayRepeat || new Set(keys).size === keys.length)) {
      const blank: ValueObject = JSON.parse(JSON.stringify(Object.fromEntries(keys.map((key) => [key, null]))));
      const names = Object.keys(blank);
      path.shape = { blank, names: keys.map((key) => names[names.indexOf(key as string)] as string) };
    }
    if (!path.shape) return undefined;
    const { blank, names } = path.shape;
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

const NO_KEYS: ValueObject = {};

/** An object being merged. V8 is slow to add keys, so those that `own` lacks wait until all are known. */
class Merging {
  own = NO_KEYS;
  private keys: string[] | undefined = undefined;
  private values: Value[] | undefined = undefined;

  constructor(private readonly alike: ReturnType<typeof alikeObjects>) {}

  put(key: string, value: Value): void {
    if (!this.keys && Object.hasOwn(this.own, key)) this.own[key] = value;
    else {
      this.keys ??= Object.keys(this.own);
      this.values ??= Object.values(this.own);
      this.keys.push(key);
      this.values.push(value);
    }
  }

  get object(): ValueObject {
    const { keys, values, own } = this;
    if (!keys || !values) return own === NO_KEYS ? {} : own;
    return this.alike(keys, values) ?? objectFrom(keys.map((key, index) => [key, values[index] as Value]));
  }
}

export function mergeOf(parts: MergePart[], site: Omit<Site, 'text'>, here: (context: Context) => Location): Evaluate {
  const alike = alikeObjects(true);
  return (context) => {
    const merged = new Merging(alike);
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at] as MergePart;
      if (!part.evaluate) {
        const { keys, fields } = part;
        for (let index = 0; index < keys.length; index++)
          merged.put(keys[index] as string, (fields[index] as Evaluate)(context) ?? null);
        continue;
      }
      const value = part.evaluate(part.calculates ? withFields(context, merged.object) : context) ?? null;
      if (value === null) continue;
      if (!isObject(value)) {
        throw new JtxError('VALUE_INVALID', `$merge takes objects, but a part gave ${describe(value)}`, {
          hint: 'Give the value a key: {"name": …}.',
          location: here(context),
          ...usedAt({ ...site, text: '$merge' }),
        });
      }
      if (at === 0 && part.isOwn) merged.own = value;
      else for (const key in value) merged.put(key, value[key] as Value);
    }
    return merged.object;
  };
}
