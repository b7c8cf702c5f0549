import { JtxError, type Warn } from '../base/errors.js';
import { stringify } from '../base/stringify.js';
import { suggest } from '../base/suggest.js';
import {
  describe,
  isAwkwardKey,
  isObject,
  member,
  objectFrom,
  scalarText,
  type Value,
  type ValueObject,
} from '../base/value.js';
import { addColumns } from './render/long-list.js';

/** One side of a join. Its rows are looked over as they arrive, and judged once all input has been read. */
export class Side {
  private count = 0;
  private odd?: { row: Value; index: number };
  private firstKeys: string[] = [];
  private absent: string[];

  /** `batches` gives again all the rows that were noted. */
  constructor(
    readonly file: string,
    readonly fields: string[],
    private readonly batches: () => Iterable<Value[]>,
  ) {
    this.absent = fields;
  }

  note(rows: Value[]): void {
    for (const row of rows) {
      const index = this.count++;
      if (!isObject(row)) this.odd ??= { row, index };
      else if (this.absent.length > 0) {
        if (index === 0) this.firstKeys = Object.keys(row);
        this.absent = this.absent.filter((field) => !Object.hasOwn(row, field));
      }
    }
  }

  /** The fields that any row has. It goes over the rows again. */
  allNames(): Set<string> {
    const names = new Set<string>();
    for (const batch of this.checked()) addColumns(batch, names);
    return names;
  }

  checked(): Iterable<ValueObject[]> {
    const { file, odd } = this;
    if (odd) {
      throw new JtxError('INPUT_SHAPE', `join takes lists of objects, but found ${describe(odd.row)}`, {
        location: { file, path: `$[${odd.index}]` },
        hint: 'Shape it into a list of objects with a template first.',
      });
    }
    const [absent] = this.absent;
    if (absent !== undefined && this.count > 0) {
      throw new JtxError('INPUT_SHAPE', `no row has the field "${absent}"`, {
        location: { file },
        hint: suggest(absent, this.firstKeys),
      });
    }
    return this.batches() as Iterable<ValueObject[]>;
  }
}

/** Undefined if a part of the key is null or missing, which matches nothing. */
function keyOf(row: ValueObject, index: number, { file, fields }: Side): string | undefined {
  const parts: string[] = [];
  for (const field of fields) {
    const value = member(row, field) ?? null;
    if (value === null) return undefined;
    // Unlike `String`, this leaves nothing in the old heap.
    const text = typeof value === 'number' ? JSON.stringify(value) : scalarText(value);
    if (text === undefined) {
      throw new JtxError('INPUT_SHAPE', `the key "${field}" is ${describe(value)}`, {
        location: { file, path: `$[${index}]` },
        hint: 'Join on text or a number.',
      });
    }
    parts.push(text);
  }
  return parts.length === 1 ? parts[0] : JSON.stringify(parts);
}

const areSame = (a: Value = null, b: Value = null): boolean => a === b || stringify(a) === stringify(b);

function combine(left: ValueObject, right: ValueObject, sharedKeys: string[]): ValueObject {
  const added = Object.keys(right).filter((name) => !sharedKeys.includes(name));
  if (!added.some((name) => isAwkwardKey(name) || Object.hasOwn(left, name)) && !Object.keys(left).some(isAwkwardKey)) {
    const row = Object.assign({}, left);
    for (const name of added) row[name] = right[name] as Value;
    return row;
  }
  const fields = new Map(Object.entries(left));
  for (const [name, value] of Object.entries(right)) {
    const known = member(left, name);
    if (known !== undefined && (sharedKeys.includes(name) || areSame(known, value))) continue;
    let free = name;
    while (fields.has(free) || (free !== name && Object.hasOwn(right, free))) free = `right_${free}`;
    fields.set(free, value);
  }
  return objectFrom(fields);
}

/** Notices a field of both sides that one left row gets as `right_NAME`, and another not at all as it is the same. */
function watchingRenames(sharedKeys: string[], warn: Warn): (row: ValueObject, partners: ValueObject[]) => void {
  const wasSame = new Map<string, boolean | 'said'>();
  return (row, partners) => {
    for (const name of Object.keys(row)) {
      if (sharedKeys.includes(name) || !partners.some((partner) => Object.hasOwn(partner, name))) continue;
      const earlier = wasSame.get(name);
      if (earlier === 'said') continue;
      const isSame = partners.every((partner) => !Object.hasOwn(partner, name) || areSame(row[name], partner[name]));
      const isMixed = earlier === !isSame;
      wasSame.set(name, isMixed ? 'said' : isSame);
      if (isMixed)
        warn(
          `only the rows whose ${name} differs between the sides get right_${name}. For every row to have the same fields, add --prefix right_.`,
        );
    }
  };
}

/** Gives a row the same fields of the right side whatever its partner has, or if it has none. */
function prefixing(
  left: Side,
  right: Side,
  sharedKeys: string[],
  prefix: string,
): (row: ValueObject, partner: ValueObject) => ValueObject {
  const taken = left.allNames();
  const names = [...new Set([...right.allNames(), ...right.fields])].filter((name) => !sharedKeys.includes(name));
  const keepsName = (name: string): boolean => right.fields.includes(name) && !taken.has(name);
  const fields = names.map((name) => [keepsName(name) ? name : prefix + name, name] as const);
  for (const [name] of fields) {
    if (taken.has(name)) {
      throw new JtxError('INPUT_SHAPE', `with the prefix "${prefix}", two fields would be named "${name}"`, {
        location: { file: right.file },
        hint: 'Choose another --prefix.',
      });
    }
    taken.add(name);
  }
  if ([...taken].some(isAwkwardKey))
    return (row, partner) =>
      objectFrom([
        ...Object.entries(row),
        ...fields.map(([name, from]) => [name, member(partner, from) ?? null] as const),
      ]);
  return (row, partner) => {
    const joined = Object.assign({}, row);
    for (const [name, from] of fields) joined[name] = member(partner, from) ?? null;
    return joined;
  };
}

export interface JoinOptions {
  /** Keeps the left rows that have no partner. */
  left?: boolean;
  prefix?: string;
}

/** A hash join, in the left side's order. */
export function* join(
  left: Side,
  right: Side,
  { left: keepUnmatched, prefix }: JoinOptions,
  warn: Warn,
): Generator<ValueObject> {
  const leftRows = left.checked();
  const index = new Map<string | undefined, ValueObject[]>();
  for (const [at, row] of [...right.checked()].flat().entries()) {
    const key = keyOf(row, at, right);
    if (key !== undefined && !index.get(key)?.push(row)) index.set(key, [row]);
  }
  const sharedKeys = left.fields.filter((field, at) => field === right.fields[at]);
  const watch = watchingRenames(sharedKeys, warn);
  const prefixed = prefix === undefined ? undefined : prefixing(left, right, sharedKeys, prefix);
  let at = 0;
  for (const batch of leftRows) {
    for (const row of batch) {
      const partners = index.get(keyOf(row, at++, left));
      if (partners && !prefixed) watch(row, partners);
      if (partners) for (const partner of partners) yield prefixed?.(row, partner) ?? combine(row, partner, sharedKeys);
      else if (keepUnmatched) yield prefixed?.(row, {}) ?? row;
    }
  }
}
