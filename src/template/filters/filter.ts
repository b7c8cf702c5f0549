import { JtxError } from '../../base/errors.js';
import { lineFlags } from '../../base/regex/capture.js';
import { Regex, regexFault } from '../../base/regex/regex.js';
import { describe, scalarText, type Value } from '../../base/value.js';
import { dataOf, fault, type Syntax } from '../read/syntax.js';

/** Undefined means that the selector did not match. */
export type Filter = (
  value: Value | undefined,
  warn?: (text: string, value: Value) => void,
  /** Only for a workbook: whether a text comes from a number or date cell, if that is known. */
  isStored?: (text: string) => boolean | undefined,
) => Value | undefined;

export interface Call {
  name: string;
  args: Syntax[];
  /** Written with `?`: a value that cannot be read gives null. */
  lenient: boolean;
}

/** What the rest of the engine may know of a filter. */
export interface Traits {
  /** It makes something of a missing value, which the others let through. */
  takesMiss?: boolean;
  /** A miss is expected, so `--strict` does not mind one. */
  allowsMiss?: boolean;
  /** It asks only whether there was a match. */
  asksExistence?: boolean;
  /** It gives its value back as it is. */
  keepsValue?: boolean;
  /** It can be applied to a list a part at a time. */
  isItemwise?: boolean;
  /** It reads a workbook's number or date cell otherwise than a text. */
  mindsCells?: boolean;
  /** It makes text of a number, which then sorts wrongly. */
  writesNumber?: boolean;
}

export interface FilterDefinition extends Traits {
  /** How it is written, for error messages. */
  usage: string;
  arity: [min: number, max: number];
  /** It can fail to read a value, so it may be written with `?`. */
  converts?: boolean;
  make(call: Call): Filter;
}

export function invalid(message: string, hint: string): JtxError {
  return new JtxError('VALUE_INVALID', message, { hint });
}

export function argumentFault(argument: Syntax, message: string, hint?: string): JtxError {
  return fault(argument, message, hint, 'FILTER_INVALID');
}

export function textArgument({ name, args }: Call, index: number): string {
  const argument = args[index] as Syntax;
  if (argument.kind !== 'string')
    throw argumentFault(argument, `${name} takes a string here`, "Put it in quotes: 'text'.");
  return argument.value;
}

export function regexArgument({ name, args }: Call, index: number): Regex {
  const argument = args[index] as Syntax;
  if (argument.kind !== 'regex') throw argumentFault(argument, `${name} takes a regex here`, 'Write it as /regex/.');
  try {
    return new Regex(argument.source, lineFlags(argument.flags));
  } catch (error) {
    throw argumentFault(argument, regexFault(error));
  }
}

/** An argument that must be one of `choices`; the first choice if it is left out. */
export function choiceArgument<T extends Value>({ name, args: [argument] }: Call, choices: readonly T[]): T {
  if (!argument) return choices[0] as T;
  const value = dataOf(argument) as T;
  if (choices.includes(value)) return value;
  throw argumentFault(argument, `${name} cannot take ${describe(value)}`, `Use ${choices.map(describe).join(' or ')}.`);
}

/** A filter of scalars. It lets null through, and applies to each item of a list. */
export function scalarFilter(
  { name, lenient }: Call,
  change: (text: string, value: Value) => Value | undefined,
): Filter {
  const filter: Filter = (value) => {
    if (typeof value === 'string') return change(value, value);
    if (value === undefined || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => filter(item) ?? null);
    const text = scalarText(value);
    if (text !== undefined) return change(text, value);
    if (lenient) return null;
    throw invalid(`${name} cannot read ${describe(value)}`, 'Select one of its fields instead.');
  };
  return filter;
}

/** A filter that reads trimmed text as something else. `read` gives undefined for what it cannot read. */
export function conversion(
  call: Call,
  what: string,
  read: (text: string, value: Value) => Value | undefined,
  advise: (text: string) => string | undefined = () => undefined,
): Filter {
  return scalarFilter(call, (untrimmed, value) => {
    const text = untrimmed.trim();
    if (text === '') return null;
    const result = read(text, value);
    if (result !== undefined) return result;
    if (call.lenient) return null;
    const fallback = `Write ${call.name}? to get null for such values, or change them first with map() or replace().`;
    throw invalid(`${describe(text)} is not ${what}`, advise(text) ?? fallback);
  });
}
