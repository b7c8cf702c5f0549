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
          `only the rows whose ${name} differs between the sides get right_${name}. For every row to have it, rename ${name} on one side first.`,
        );
    }
  };
}

/** A hash join, in the left side's order. With `keepUnmatched` it is a left join. */
export function* join(left: Side, right: Side, keepUnmatched: boolean, warn: Warn): Generator<ValueObject> {
  const leftRows = left.checked();
  const index = new Map<string | undefined, ValueObject[]>();
  for (const [at, row] of [...right.checked()].flat().entries()) {
    const key = keyOf(row, at, right);
    if (key !== undefined && !index.get(key)?.push(row)) index.set(key, [row]);
  }
  const sharedKeys = left.fields.filter((field, at) => field === right.fields[at]);
  const watch = watchingRenames(sharedKeys, warn);
  let at = 0;
  for (const batch of leftRows) {
    for (const row of batch) {
      const partners = index.get(keyOf(row, at++, left));
      if (partners) watch(row, partners);
      if (partners) for (const partner of partners) yield combine(row, partner, sharedKeys);
      else if (keepUnmatched) yield row;
    }
  }
}
