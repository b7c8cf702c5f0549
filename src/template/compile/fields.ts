import { amend } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { describe, isObject, member, type Value } from '../../base/value.js';
import { type Site, usedAt } from '../check/selector.js';
import { isFixed, type Shape, UNKNOWN } from '../check/shape.js';
import { invalid } from '../filters/filter.js';
import { formulaFault } from '../formula/parse.js';
import { count, type Tally } from './context.js';

/** Where a template names a field. */
type FieldSite = Site & { at?: number; isOptional?: boolean };

interface FieldReader {
  read(object: Value, tally: Tally): Value;
  shape: Shape;
}

/** A field that only the input can vouch for. It is counted under `id` when it is found, and `id + 1` when it is not. */
export interface UncheckedField {
  name: string;
  id: number;
  site: FieldSite;
}

/** For a field that is about to be put in order. */
export function refuseFixed(shape: Shape, name: string, site: FieldSite): void {
  if (!isFixed(shape)) return;
  const message = `fixed has made text of ${name}, so 9.00 would sort after 10.00`;
  throw formulaFault(site, site.at ?? 0, message, 'Use a field that holds the number, and put the text in another.');
}

/** Makes readers of the fields that formulas and list steps name. */
export class FieldReaders {
  readonly unchecked: UncheckedField[] = [];

  /** `counters` is how many ids are in use. */
  constructor(public counters: number) {}

  /** A step through a list gives that field of each item, in one list. */
  path(path: readonly string[], shape: Shape, site: FieldSite, reach: string): FieldReader {
    // A group holds a field such as `customer.name` under that whole name.
    const isOneName =
      shape.kind === 'object' && !shape.fields.has(path[0] as string) && shape.fields.has(path.join('.'));
    let reader: FieldReader | undefined;
    for (const [index, name] of (isOneName ? [path.join('.')] : path).entries()) {
      const before = reader?.read;
      const step = this.step(name, reader?.shape ?? shape, site, index === 0 ? reach : '');
      reader = before ? { ...step, read: (object, tally) => step.read(before(object, tally), tally) } : step;
    }
    return reader as FieldReader;
  }

  /** A field of each item. A name with dots is a path, unless the item has a field of that very name. */
  named(name: string, shape: Shape, site: FieldSite): FieldReader {
    const reach = 'The fields are those of "$value", or after $group those of a group.';
    const isOwn = shape.kind === 'object' && shape.fields.has(name);
    if (name === '.' && !isOwn) return { read: (item) => item, shape };
    const reader = this.path(isOwn ? [name] : name.split('.'), shape, site, reach);
    if (isOwn || !name.includes('.')) return reader;
    const read: FieldReader['read'] = (item, tally) =>
      isObject(item) && Object.hasOwn(item, name) ? (item[name] as Value) : reader.read(item, tally);
    return { ...reader, read };
  }

  private step(name: string, outer: Shape, site: FieldSite, reach: string): FieldReader {
    let shape = outer;
    for (let depth = 0; shape.kind === 'list'; depth++) shape = depth < 100 ? shape.item() : UNKNOWN;
    const known = shape.kind === 'object' ? shape.fields.get(name) : undefined;
    if (!known && shape.kind === 'object' && !shape.isOpen) {
      const hint = `${suggest(name, [...shape.fields.keys()])} ${reach}`.trim();
      throw formulaFault(site, site.at ?? 0, `there is no field ${name}`, hint);
    }
    const id = known ? undefined : this.counters;
    if (id !== undefined) {
      this.unchecked.push({ name, id, site });
      this.counters += 2;
    }
    const isInherited = name in {};
    const read: FieldReader['read'] = (value, tally) => {
      if (value === null) return null;
      if (Array.isArray(value)) {
        const found: Value[] = [];
        for (const item of value) {
          const part = read(item, tally);
          if (Array.isArray(part)) for (const each of part) found.push(each);
          else found.push(part);
        }
        return found;
      }
      if (!isObject(value))
        throw amend(
          invalid(`${describe(value)} has no field ${name}`, 'Only an object has fields.'),
          usedAt(site, site.at),
        );
      const found = isInherited ? member(value, name) : value[name];
      if (id !== undefined) count(tally, found === undefined ? id + 1 : id);
      return found ?? null;
    };
    return { read, shape: known?.() ?? UNKNOWN };
  }
}
