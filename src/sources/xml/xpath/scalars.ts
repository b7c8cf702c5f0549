import { JtxError } from '../../../base/errors.js';
import { shortNumber } from '../../../base/number.js';
import { Regex, regexFault } from '../../../base/regex/regex.js';

export type Scalar = string | number | boolean;

export const NUMERAL = /^[ \t\n\r]*-?(?:\d+\.?\d*|\.\d+)[ \t\n\r]*$/;
const SURROGATE = /[\ud800-\udfff]/;

export function toNumber(text: string): number {
  const short = shortNumber(text);
  return Number.isNaN(short) && NUMERAL.test(text) ? Number(text) : short;
}

/** XPath writes every number out in full, with no exponent. */
export function numberText(value: number): string {
  const text = String(value);
  const [, sign, whole, fraction = '', power] = /^(-?)(\d)(?:\.(\d+))?e([-+]\d+)$/.exec(text) ?? [];
  if (power === undefined) return text;
  const exponent = Number(power);
  return (
    sign + (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${whole}${fraction}` : whole + fraction.padEnd(exponent, '0'))
  );
}

/** A template's value for the result of an expression that is not a node-set. */
export function scalarValue(value: Scalar): Scalar | undefined {
  if (typeof value !== 'number') return value;
  return Number.isFinite(value) ? value || 0 : undefined;
}

function substring(text: string, start: number, length?: number): string {
  const from = Math.max(Math.round(start), 1);
  const to = length === undefined ? Number.POSITIVE_INFINITY : Math.round(start) + Math.round(length);
  if (!(from < to)) return '';
  return SURROGATE.test(text) ? [...text].slice(from - 1, to - 1).join('') : text.slice(from - 1, to - 1);
}

function translate(text: string, from: string, to: string): string {
  const [keys, values] = [[...from], [...to]];
  let result = '';
  for (const char of text) {
    const index = keys.indexOf(char);
    result += index === -1 ? char : (values[index] ?? '');
  }
  return result;
}

/** Throws a SyntaxError. */
export function xpathRegex(source: string, flags: string): Regex {
  if (!/^[ims]*$/.test(flags)) throw new SyntaxError(`unknown flags "${flags}"`);
  try {
    return new Regex(source, `gu${flags}`);
  } catch {
    // The `u` flag, which makes an emoji one character, also forbids harmless escapes such as `\-`.
    return new Regex(source, `g${flags}`);
  }
}

const regexes = new Map<string, Regex>();

function regexFor(source: string, flags = ''): Regex {
  const key = `${flags}/${source}`;
  if (regexes.size > 200) regexes.clear();
  try {
    const regex = regexes.get(key) ?? xpathRegex(source, flags);
    regexes.set(key, regex);
    return regex;
  } catch (error) {
    throw new JtxError('VALUE_INVALID', `${regexFault(error)} in "${source}"`, {
      hint: 'To look for plain text, use contains().',
    });
  }
}

/** The functions that need nothing but their arguments, which arrive as the types in their signatures. */
export const SCALAR_FUNCTIONS: Record<string, (...args: never[]) => Scalar> = {
  concat: (...parts: string[]) => parts.join(''),
  'starts-with': (text: string, start: string) => text.startsWith(start),
  'ends-with': (text: string, end: string) => text.endsWith(end),
  contains: (text: string, part: string) => text.includes(part),
  'substring-before': (text: string, mark: string) => text.slice(0, Math.max(text.indexOf(mark), 0)),
  'substring-after': (text: string, mark: string) =>
    text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : '',
  substring,
  'string-length': (text: string) => (SURROGATE.test(text) ? [...text].length : text.length),
  'normalize-space': (text: string) => text.replace(/[ \t\n\r]+/g, ' ').replace(/^ | $/g, ''),
  translate,
  'lower-case': (text: string) => text.toLowerCase(),
  'upper-case': (text: string) => text.toUpperCase(),
  matches: (text: string, source: string, flags?: string) => regexFor(source, flags).test(text),
  replace: (text: string, source: string, to: string, flags?: string) =>
    regexFor(source, flags).replacer(
      to.replace(/\\([\\$])|\$0/g, (_, char?: string) => (char === '\\' ? char : char ? '$$' : '$&')),
    )(text),
  not: (value: boolean) => !value,
  true: () => true,
  false: () => false,
  floor: Math.floor,
  ceiling: Math.ceil,
  round: Math.round,
};
