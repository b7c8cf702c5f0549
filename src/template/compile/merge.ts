import { JtxError, type Location } from '../../base/errors.js';
import { describe, isObject, objectFrom, type Value, type ValueObject } from '../../base/value.js';
import { type Site, usedAt } from '../check/selector.js';
import { type Context, type Evaluate, withFields } from './context.js';
import { NOTHING, narrowed } from './kinds.js';
import { alikeObjects, objectOf } from './objects.js';
import { mergePrinter } from './print.js';

/** `calculates` says that it reads the fields before it, and `isOwn` that nothing else holds the object that it gives. */
export interface MergePart {
  evaluate: Evaluate;
  calculates: boolean;
  isOwn: boolean;
}

interface Merge {
  site: Omit<Site, 'text'>;
  here(context: Context): Location;
  /** Each part gives an object or null, and no two share a key. */
  areApart: boolean;
}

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

/** The parts as one object, if each is a plain one, and no field that a later part replaces has anything to count. */
function flattened(parts: MergePart[]): Evaluate | undefined {
  const fields = new Map<string, Evaluate>();
  const ids: number[] = [];
  for (const { evaluate } of parts) {
    const { members } = evaluate;
    if (!members) return undefined;
    ids.push(...members.ids);
    for (const [index, key] of members.keys.entries()) {
      const earlier = fields.get(key);
      if (earlier && !earlier.constant && !(earlier.slot && earlier.slot.id === undefined)) return undefined;
      fields.set(key, members.parts[index] as Evaluate);
    }
  }
  return objectOf({ keys: [...fields.keys()], parts: [...fields.values()], ids });
}

export function mergeOf(given: MergePart[], merge: Merge): Evaluate {
  const alike = alikeObjects(true);
  // The fields of a later object go straight into the result.
  const parts = given.map(({ evaluate, calculates, isOwn }, at) => {
    const members = at > 0 && evaluate.members?.ids.length === 0 ? evaluate.members : undefined;
    return { evaluate, calculates, isOwn, members };
  });
  const evaluate: Evaluate = (context) => {
    const merged = new Merging(alike);
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at] as (typeof parts)[number];
      if (part.members) {
        const { keys, parts: fields } = part.members;
        for (let index = 0; index < keys.length; index++)
          merged.put(keys[index] as string, (fields[index] as Evaluate)(context) ?? null);
        continue;
      }
      const value = part.evaluate(part.calculates ? withFields(context, merged.object) : context) ?? null;
      if (value === null) continue;
      if (!isObject(value)) {
        throw new JtxError('VALUE_INVALID', `$merge takes objects, but a part gave ${describe(value)}`, {
          hint: 'Give the value a key: {"name": …}.',
          location: merge.here(context),
          ...usedAt({ ...merge.site, text: '$merge' }),
        });
      }
      if (at === 0 && part.isOwn) merged.own = value;
      else for (const key in value) merged.put(key, value[key] as Value);
    }
    return merged.object;
  };
  if (merge.areApart) evaluate.print = mergePrinter(given.map((part) => part.evaluate));
  if (given.some((part) => part.evaluate.narrow)) {
    evaluate.narrow = (node) => {
      const left = given
        .map((part) => ({ ...part, evaluate: narrowed(part.evaluate, node) }))
        .filter((part) => part.evaluate !== NOTHING);
      return flattened(left) ?? mergeOf(left, merge);
    };
  }
  return evaluate;
}
