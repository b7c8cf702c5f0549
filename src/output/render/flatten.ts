import { JtxError } from '../../base/errors.js';
import { isObject, objectFrom, type Value } from '../../base/value.js';

/** An empty list or object has no members, and so stays a value. */
const membersOf = (value: Value): [string, Value][] =>
  Array.isArray(value) || isObject(value) ? Object.entries(value) : [];

function addFields(members: [string, Value][], prefix: string, fields: Map<string, Value>): void {
  for (const [key, value] of members) {
    const [name, inner] = [prefix + key, membersOf(value)];
    if (inner.length > 0) addFields(inner, `${name}.`, fields);
    else if (!fields.has(name)) fields.set(name, value);
    else {
      throw new JtxError('INPUT_SHAPE', `two values of one item would get the name "${name}"`, {
        hint: 'Rename the key that has a dot in it first.',
      });
    }
  }
}

/** An item with its nested values under dotted names, such as `who.name` and `tags.0`. */
export function flatItem(item: Value): Value {
  const members = membersOf(item);
  if (members.length === 0) return item;
  const fields = new Map<string, Value>();
  addFields(members, '', fields);
  return objectFrom(fields);
}

export const flatRoot = (root: Value): Value => (Array.isArray(root) ? root.map(flatItem) : flatItem(root));
