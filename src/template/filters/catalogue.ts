import { JtxError } from '../../base/errors.js';
import { groupsOf, matchValue, regexValue } from '../../base/regex/capture.js';
import { describe, isObject, scalarText, type Value } from '../../base/value.js';
import { dataOf, type Syntax } from '../read/syntax.js';
import { CONVERSIONS } from './conversions.js';
import { auto, missing, unquote } from './decoding.js';
import {
  argumentFault,
  type Call,
  type Filter,
  type FilterDefinition,
  invalid,
  regexArgument,
  scalarFilter,
  textArgument,
} from './filter.js';
import { camelCase, snakeCase, titleCase } from './letter-case.js';
import { remembering, replacing } from './shortcuts.js';
import { fixed, format } from './writing.js';

function textFilter(usage: string, change: (text: string) => string): FilterDefinition {
  return { usage, arity: [0, 0], make: (call) => scalarFilter(call, change) };
}

/** A filter that is slow, and mostly applied to keys. */
function keyFilter(usage: string, change: (text: string) => string): FilterDefinition {
  return { usage, arity: [0, 0], make: (call) => scalarFilter(call, remembering(change)) };
}

function listFilter({ name }: Call, change: (items: Value[]) => Value | undefined): Filter {
  return (value) => {
    if (value === undefined || value === null) return value;
    if (Array.isArray(value)) return change(value);
    throw invalid(
      `${name} takes a list, but got ${describe(value)}`,
      `To gather all matches, write {"$each": selector, "$as": "${name}"}.`,
    );
  };
}

function squeezed(text: string): string {
  const trimmed = text.trim();
  return /\s\s|[^\S ]/.test(trimmed) ? trimmed.replace(/\s+/g, ' ') : trimmed;
}

/** Several times as fast as `flat()`. */
function flattened(items: Value[]): Value[] {
  const flat: Value[] = [];
  for (const item of items) {
    if (Array.isArray(item)) for (const each of item) flat.push(each);
    else flat.push(item);
  }
  return flat;
}

function split(call: Call): Filter {
  const separator = call.args[0]?.kind === 'regex' ? regexArgument(call, 0) : textArgument(call, 0);
  return scalarFilter(call, (text) => {
    if (text === '') return [];
    if (typeof separator !== 'string') return separator.split(text);
    return separator === '' ? [...text] : text.split(separator);
  });
}

function join(call: Call): Filter {
  const separator = textArgument(call, 0);
  const textOf = (item: Value): string => {
    const text = item === null ? '' : scalarText(item);
    if (text === undefined)
      throw invalid(`join cannot write ${describe(item)} as text`, 'Use flatten first, or select a field.');
    return text;
  };
  return listFilter(call, (items) => items.map(textOf).join(separator));
}

function match(call: Call): Filter {
  const regex = regexArgument(call, 0);
  const { names, numbers, count, captures } = groupsOf(regex);
  const value = matchValue(names, numbers, count);
  return scalarFilter(
    call,
    regexValue(regex, (found) => value(captures(found))),
  );
}

function replace(call: Call): Filter {
  const regex = regexArgument(call, 0);
  const replacement = textArgument(call, 1);
  return scalarFilter(call, replacing(regex, replacement));
}

function map(call: Call): Filter {
  const argument = call.args[0] as Syntax;
  const table = dataOf(argument);
  if (!isObject(table)) throw argumentFault(argument, 'map takes an object', 'Write map({"from": "to"}).');
  const entries = new Map(Object.entries(table));
  // Hashing a long text costs more than seeing that no key is that long.
  const longest = Math.max(...Object.keys(table).map((key) => key.length));
  return scalarFilter(call, (text, value) => {
    const found = text.length > longest ? undefined : entries.get(text);
    return found === undefined ? value : found;
  });
}

function fallback({ args }: Call): Filter {
  const syntax = args[0] as Syntax;
  dataOf(syntax);
  // Made anew each time, so that a caller who changes one result does not change the next.
  return (value) => value ?? dataOf(syntax);
}

const required: Filter = (value) => {
  if (value !== undefined && value !== null) return value;
  throw new JtxError('VALUE_MISSING', 'a required value is missing', {
    hint: 'Check the input, or use default(…) in place of required.',
  });
};

function warn(call: Call): Filter {
  const text = textArgument(call, 0);
  return (value, say) => {
    if (value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0)) say?.(text, value);
    return value;
  };
}

export const FILTERS: Record<string, FilterDefinition> = {
  ...CONVERSIONS,
  fixed: { usage: "fixed(2) or fixed(2, ',', '.')", arity: [1, 3], converts: true, writesNumber: true, make: fixed },
  format: { usage: "format('d MMMM yyyy')", arity: [1, 1], converts: true, make: format },
  string: textFilter('string', (text) => text),
  trim: textFilter('trim', (text) => text.trim()),
  squeeze: textFilter('squeeze', squeezed),
  lower: textFilter('lower', (text) => text.toLowerCase()),
  upper: textFilter('upper', (text) => text.toUpperCase()),
  auto: { usage: 'auto', arity: [0, 0], make: auto },
  missing: { usage: "missing or missing('-', 'N/A')", arity: [0, Number.POSITIVE_INFINITY], make: missing },
  unquote: textFilter('unquote', unquote),
  snake: keyFilter('snake', snakeCase),
  camel: keyFilter('camel', camelCase),
  title: textFilter('title', titleCase),
  split: { usage: "split(',') or split(/regex/)", arity: [1, 1], make: split },
  join: { usage: "join(', ')", arity: [1, 1], make: join },
  flatten: {
    usage: 'flatten',
    arity: [0, 0],
    isItemwise: true,
    make: (call) => listFilter(call, flattened),
  },
  last: { usage: 'last', arity: [0, 0], make: (call) => listFilter(call, (items) => items.at(-1)) },
  match: { usage: 'match(/regex/)', arity: [1, 1], make: match },
  replace: { usage: "replace(/regex/g, 'text')", arity: [2, 2], make: replace },
  map: { usage: 'map({"from": "to"})', arity: [1, 1], make: map },
  default: { usage: 'default(value)', arity: [1, 1], takesMiss: true, allowsMiss: true, make: fallback },
  required: { usage: 'required', arity: [0, 0], takesMiss: true, keepsValue: true, make: () => required },
  warn: { usage: "warn('text')", arity: [1, 1], allowsMiss: true, keepsValue: true, make: warn },
  exists: {
    usage: 'exists',
    arity: [0, 0],
    takesMiss: true,
    allowsMiss: true,
    asksExistence: true,
    make: () => (value) => value !== undefined,
  },
};
