import { JtxError } from '../base/errors.js';
import { stringify } from '../base/stringify.js';
import { suggest } from '../base/suggest.js';
import { describe, isObject, member, objectFrom, scalarText, type Value, type ValueObject } from '../base/value.js';

export interface Side {
  file: string;
  /** One list of objects, or the objects of JSON Lines. */
  values: Value[];
  fields: string[];
}

function rowsOf({ file, values, fields }: Side): ValueObject[] {
  const rows = values.flat();
  const odd = rows.findIndex((row) => !isObject(row));
  if (odd !== -1) {
    throw new JtxError('INPUT_SHAPE', `join takes lists of objects, but found ${describe(rows[odd] as Value)}`, {
      location: { file, path: `$[${odd}]` },
      hint: 'Shape it into a list of objects with a template first.',
    });
  }
  const objects = rows as ValueObject[];
  const absent = fields.find((field) => objects.length > 0 && !objects.some((row) => Object.hasOwn(row, field)));
  if (absent !== undefined) {
    throw new JtxError('INPUT_SHAPE', `no row has the field "${absent}"`, {
      location: { file },
      hint: suggest(absent, Object.keys(objects[0] as ValueObject)),
    });
  }
  return objects;
}

/** Undefined if a part of the key is null or missing, which matches nothing. */
function keyOf(row: ValueObject, index: number, { file, fields }: Side): string | undefined {
  const parts: string[] = [];
  for (const field of fields) {
    const value = member(row, field) ?? null;
    if (value === null) return undefined;
    const text = scalarText(value);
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

function combine(left: ValueObject, right: ValueObject, sharedKeys: string[]): ValueObject {
  const fields = new Map(Object.entries(left));
  for (const [name, value] of Object.entries(right)) {
    const known = member(left, name);
    if (known !== undefined && (sharedKeys.includes(name) || stringify(known) === stringify(value))) continue;
    let free = name;
    while (fields.has(free) || (free !== name && Object.hasOwn(right, free))) free = `right_${free}`;
    fields.set(free, value);
  }
  return objectFrom(fields);
}

/** A hash join, in the left side's order. With `keepUnmatched` it is a left join. */
export function* join(left: Side, right: Side, keepUnmatched: boolean): Generator<ValueObject> {
  const leftRows = rowsOf(left);
  const index = new Map<string | undefined, ValueObject[]>();
  for (const [at, row] of rowsOf(right).entries()) {
    const key = keyOf(row, at, right);
    if (key !== undefined && !index.get(key)?.push(row)) index.set(key, [row]);
  }
  const sharedKeys = left.fields.filter((field, at) => field === right.fields[at]);
  for (const [at, row] of leftRows.entries()) {
    const partners = index.get(keyOf(row, at, left));
    if (partners) for (const partner of partners) yield combine(row, partner, sharedKeys);
    else if (keepUnmatched) yield row;
  }
}
