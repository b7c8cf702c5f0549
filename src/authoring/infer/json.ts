import { pathStep } from '../../base/position.js';
import { isObject, type Value } from '../../base/value.js';
import { entryOf, objectTemplate } from './fields.js';

/** The template for all the values that stand at `path`. */
function draft(samples: Value[], path: string): Value {
  const values = samples.filter((value) => value !== null);
  const selector = path.replace(/^@\./, '');
  if (values.length > 0 && values.every(Array.isArray)) {
    const item = draft(values.flat(), '@');
    return item === '@' ? [`${selector}[*]`] : [`${selector}[*]`, item];
  }
  if (!values.every(isObject)) return selector;
  const members = new Map<string, Value[]>();
  for (const value of values)
    for (const [key, item] of Object.entries(value)) entryOf(members, key, () => []).push(item);
  if (members.size === 0) return selector;
  return objectTemplate([...members].map(([key, items]) => [key, draft(items, path + pathStep(key))]));
}

export function inferJson(documents: Value[]): Value {
  return draft(documents, '$');
}
