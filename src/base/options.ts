import { JtxError } from './errors.js';
import { suggest } from './suggest.js';
import { tagOf } from './value.js';

export function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new JtxError('USAGE', `${option} cannot be "${value}"`, { hint: suggest(String(value), choices) });
}

export function stringMap(record: Record<string, string> = {}): Map<string, string> {
  return new Map(Object.entries(record).map(([name, value]) => [name, String(value)]));
}

function wrongType(name: string, wanted: string, value: unknown): JtxError {
  const found = tagOf(value).toLowerCase();
  return new JtxError('USAGE', `${name} must be ${wanted}, not ${/^[aeiou]/.test(found) ? 'an' : 'a'} ${found}`);
}

/** A number, a URL and the like stand for their text. */
function asText(name: string, value: unknown): string {
  try {
    const text = String(value);
    const hasNoText = typeof value === 'function' || typeof value === 'symbol' || text === `[object ${tagOf(value)}]`;
    if (typeof value === 'string' || !hasNoText) return text;
  } catch {
    // An object with no prototype.
  }
  throw wrongType(name, 'a string', value);
}

/** The members of an object, less those that are null or undefined. */
function membersOf(name: string, value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || Symbol.iterator in Object(value)) throw wrongType(name, 'a plain object', value);
  return Object.entries(value as object).filter(([, member]) => member !== null && member !== undefined);
}

const READERS = {
  flag: (_: string, value: unknown) => Boolean(value),
  text: asText,
  texts: (name: string, value: unknown) =>
    Object.fromEntries(membersOf(name, value).map(([key, member]) => [key, asText(`${name}.${key}`, member)])),
  object: (name: string, value: unknown) => Object.fromEntries(membersOf(name, value)),
  function(name: string, value: unknown) {
    if (typeof value !== 'function') throw wrongType(name, 'a function', value);
    return value;
  },
};

export type OptionKinds<Options> = Record<keyof Options, keyof typeof READERS>;

/** Options from a caller whose types were not checked. One that is null counts as not given. */
export function readOptions<Options>(given: Options | null | undefined, kinds: OptionKinds<Options>): Options {
  // `list.map(serialize)` passes an index, and `isStrict && { strict: true }` may give false.
  if (!given || typeof given === 'number') return {} as Options;
  membersOf('the options', given);
  const options: Record<string, unknown> = {};
  for (const [name, kind] of Object.entries<keyof typeof READERS>(kinds)) {
    const value = given[name as keyof Options];
    const isUnset = value === null || value === undefined || (value === false && kind !== 'flag' && kind !== 'text');
    if (!isUnset) options[name] = READERS[kind](name, value);
  }
  return options as Options;
}

export const INVALID_CHARS = ['error', 'drop', 'replace'] as const;
export type InvalidChars = (typeof INVALID_CHARS)[number];

/** A warning for each option that `kinds` lacks. */
export function unknownOptions(given: unknown, kinds: object): string[] {
  if (!given || typeof given !== 'object') return [];
  return membersOf('the options', given)
    .filter(([name]) => !Object.hasOwn(kinds, name))
    .map(([name]) => `unknown option ${name}, which is ignored. ${suggest(name, Object.keys(kinds))}`);
}
