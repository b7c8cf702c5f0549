import { stringify } from '../base/stringify.js';
import { isObject, type Value } from '../base/value.js';
import { FORMS } from '../sources/text/forms.js';

const WIDTH = 100;

function oneLine(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isObject(value)) return stringify(value);
  return `{${Object.entries(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`)
    .join(', ')}}`;
}

function isRecordForm(value: Value | undefined): boolean {
  return isObject(value) && Object.hasOwn(FORMS, Object.keys(value)[0] ?? '');
}

/** JSON as a person would lay it out: on one line where it fits, and with a list's selector beside its bracket. */
export function formatJson(value: Value, indent = '', used = 0): string {
  const short = oneLine(value);
  if (indent.length + used + short.length <= WIDTH || (!Array.isArray(value) && !isObject(value))) return short;
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    const [selector, item] = value;
    const head = value.length === 2 && isObject(item) && (typeof selector === 'string' || isRecordForm(selector));
    if (value.length === 1 && (typeof selector === 'string' || isRecordForm(selector)))
      return `[${formatJson(selector as Value, indent, used + 2)}]`;
    if (head) return `[${oneLine(selector as Value)}, ${formatJson(item, indent, WIDTH)}]`;
    return `[\n${value.map((each) => inner + formatJson(each, inner)).join(',\n')}\n${indent}]`;
  }
  const members = Object.entries(value).map(
    ([key, item]) => `${inner}${JSON.stringify(key)}: ${formatJson(item, inner, key.length + 4)}`,
  );
  return members.length === 0 ? short : `{\n${members.join(',\n')}\n${indent}}`;
}
