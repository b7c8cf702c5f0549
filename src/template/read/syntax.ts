import { type ErrorCode, type ErrorDetails, JtxError, type Location } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import { isNumeric, type Numeric, numberAsSpelt, wholeDigits } from '../../base/number.js';
import { suggest } from '../../base/suggest.js';
import { objectFrom, tagOf, type Value } from '../../base/value.js';

/** Says where a piece of a template stands. `offset` counts within a string's value or a regex's text. */
export type Place = (offset?: number) => Pick<ErrorDetails, 'location' | 'excerpt'>;

export interface StringSyntax {
  kind: 'string';
  value: string;
  place: Place;
}

export interface Member {
  key: StringSyntax;
  value: Syntax;
}

/** A template as it was written, before it is given a meaning. `span` is its extent in the text, if there is one. */
export type Syntax = { place: Place; span?: [number, number] } & (
  | StringSyntax
  | { kind: 'scalar'; value: null | boolean | Numeric }
  | { kind: 'regex'; source: string; flags: string }
  | { kind: 'list'; items: Syntax[] }
  | { kind: 'object'; members: Member[] }
);

export function fault(at: { place: Place }, message: string, hint?: string, code?: ErrorCode): JtxError {
  return new JtxError(code ?? 'TEMPLATE_INVALID', message, { ...at.place(), hint });
}

/** The syntax of a template that a program passed as a value. */
export function syntaxOf(value: unknown, path = '$', depth = 0): Syntax {
  const location: Location = { path };
  const place: Place = () => ({ location });
  if (depth > MAX_NESTING) throw fault({ place }, `the template passes the nesting limit of ${MAX_NESTING} levels`);
  if (typeof value === 'string') return { kind: 'string', value, place };
  if (typeof value === 'bigint') return { kind: 'scalar', value: numberAsSpelt(String(value)), place };
  if (value === null || typeof value === 'boolean' || (typeof value === 'number' && Number.isFinite(value))) {
    return { kind: 'scalar', value, place };
  }
  if (tagOf(value) === 'RegExp') {
    const { source, flags } = value as RegExp;
    return { kind: 'regex', source, flags, place };
  }
  if (Array.isArray(value)) {
    return { kind: 'list', items: Array.from(value, (item, i) => syntaxOf(item, `${path}[${i}]`, depth + 1)), place };
  }
  if (tagOf(value) !== 'Object') {
    throw fault({ place }, 'a template holds only JSON values and regexes', 'Use a filter in place of a function.');
  }
  const members = Object.entries(value as object).map(
    ([key, item]): Member => ({
      key: { kind: 'string', value: key, place },
      value: syntaxOf(item, `${path}.${key}`, depth + 1),
    }),
  );
  return { kind: 'object', members, place };
}

/** Syntax read as plain data. */
export function dataOf(syntax: Syntax): Value {
  switch (syntax.kind) {
    case 'regex':
      throw fault(syntax, 'a regex cannot stand here', 'Write a JSON value.');
    case 'list':
      return syntax.items.map(dataOf);
    case 'object':
      return objectFrom(syntax.members.map(({ key, value }) => [key.value, dataOf(value)]));
    default:
      return syntax.value;
  }
}

/** A text that is the same for two pieces of syntax that say the same. */
export function spelling(syntax: Syntax): string {
  return JSON.stringify(syntax, (key, value) =>
    key === 'span' ? undefined : key === 'value' && isNumeric(value) ? String(value) : value,
  );
}

export function flagOf(syntax: Syntax, what: string): boolean {
  if (syntax.kind === 'scalar' && typeof syntax.value === 'boolean') return syntax.value;
  throw fault(syntax, `${what} must be true or false`, `Write "${what}": true.`);
}

export function wholeNumberOf(syntax: Syntax, what: string, least: number): number {
  const number = syntax.kind === 'scalar' && isNumeric(syntax.value) ? Number(wholeDigits(syntax.value)) : Number.NaN;
  if (number >= least) return number;
  throw fault(syntax, `${what} must be a whole number from ${least}`, `Write "${what}": ${least + 1}.`);
}

export function membersOf(syntax: Syntax, what: string): Member[] {
  if (syntax.kind !== 'object') throw fault(syntax, `${what} must be an object`, 'Write it as {"name": value}.');
  return syntax.members;
}

export type Options = Partial<Record<string, Syntax>>;

/** The members of an object that may have only the given keys. */
export function optionsOf<Key extends string>(
  syntax: Syntax,
  what: string,
  keys: readonly Key[],
): Partial<Record<Key, Syntax>> {
  const options: Partial<Record<Key, Syntax>> = {};
  for (const { key, value } of membersOf(syntax, what)) {
    if (!keys.includes(key.value as Key)) throw fault(key, `${what} has no "${key.value}"`, suggest(key.value, keys));
    options[key.value as Key] = value;
  }
  return options;
}

export function stringOf(syntax: Syntax, what: string): string {
  if (syntax.kind !== 'string') throw fault(syntax, `${what} must be a string`, 'Put it in quotes.');
  return syntax.value;
}

export function itemsOf(syntax: Syntax, what: string): Syntax[] {
  if (syntax.kind !== 'list') throw fault(syntax, `${what} must be a list`, 'Write it as [first, second].');
  return syntax.items;
}

export function choiceOf<Choice extends string>(syntax: Syntax, what: string, choices: readonly Choice[]): Choice {
  const value = stringOf(syntax, what);
  if (!choices.includes(value as Choice)) throw fault(syntax, `${what} cannot be "${value}"`, suggest(value, choices));
  return value as Choice;
}

/** A key of the result. One that starts with `$` is written with two. */
export const outputKey = ({ value }: StringSyntax): string => (value.startsWith('$$') ? value.slice(1) : value);
