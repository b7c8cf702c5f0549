// The objects of a template.
import { detached, isAwkwardKey, objectFrom, objectMaker, type Value, type ValueObject } from '../../base/value.js';
import { count, type Evaluate, type Members, withFields } from './context.js';
import { narrowed } from './kinds.js';
import { objectPrinter } from './print.js';

export function objectOf(members: Members): Evaluate {
  const { keys, parts, ids } = members;
  const make = objectMaker(keys, parts);
  const evaluate: Evaluate =
    ids.length === 0
      ? make
      : (context) => {
          for (const id of ids) count(context, id);
          return make(context);
        };
  evaluate.members = members;
  evaluate.print = objectPrinter(members);
  if (parts.some(({ narrow }) => narrow))
    evaluate.narrow = (node) => objectOf({ keys, parts: parts.map((part) => narrowed(part, node)), ids });
  return evaluate;
}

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
/** After so many objects with the same keys, it pays to set up the making of more. */
const ALIKE_RUN = 4;

/** A sequence of keys, and those that have gone on from it. */
class KeyPath {
  /** The one that followed it the last time. */
  next: KeyPath | undefined = undefined;
  readonly followers = new Map<unknown, KeyPath>();
  uses = 0;
  make: ((values: (Value | undefined)[]) => ValueObject) | undefined = undefined;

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
    if (++path.uses === ALIKE_RUN) {
      const places = new Map(keys.map((key, index) => [detached(key as string) as string, index]));
      const parts = Array.from(places.values(), (index) => (all: typeof values) => all[index]);
      if (mayRepeat || places.size === keys.length) path.make = objectMaker([...places.keys()], parts);
    }
    return path.make?.(values);
  };
}
