import { add } from '../../../base/decimal.js';
import { JtxError } from '../../../base/errors.js';
import { type Numeric, numberOfValue, shortNumber } from '../../../base/number.js';
import { Regex, regexFault } from '../../../base/regex.js';
import type { Expression } from './ast.js';

export type Scalar = string | number | boolean;

const NUMERAL = /^[ \t\n\r]*-?(?:\d+\.?\d*|\.\d+)[ \t\n\r]*$/;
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
    regexFor(source, flags).replace(
      text,
      to.replace(/\\([\\$])|\$0/g, (_, char?: string) => (char === '\\' ? char : char ? '$$' : '$&')),
    ),
  not: (value: boolean) => !value,
  true: () => true,
  false: () => false,
  floor: Math.floor,
  ceiling: Math.ceil,
  round: Math.round,
};

function fold(start: number, combine: (a: number, b: number) => number): (texts: string[]) => number {
  return (texts) => texts.reduce((result, text) => combine(result, toNumber(text)), start);
}

/** The sum as decimals; NaN if a text is no number. */
function exactSum(texts: string[]): Numeric {
  let sum: Numeric = 0;
  for (const text of texts) {
    if (!NUMERAL.test(text)) return Number.NaN;
    sum = add(sum, numberOfValue(text.trim()));
  }
  return sum;
}

/** What an expression adds up, if it is a sum and nothing more. */
export function summed(expression: Expression): Expression | undefined {
  return expression.kind === 'call' && expression.name === 'sum' ? expression.args[0] : undefined;
}

/** A selector that is a sum and nothing more gives all of its digits, where XPath would round them to a double. */
export function sumValue(texts: string[]): Numeric | undefined {
  const sum = exactSum(texts);
  return Number.isNaN(sum) ? undefined : sum;
}

/** The functions of a node-set's string values. */
export const AGGREGATES: Record<string, (texts: string[]) => number> = {
  sum: (texts) => Number(String(exactSum(texts))),
  min: (texts) => (texts.length === 0 ? Number.NaN : fold(Number.POSITIVE_INFINITY, Math.min)(texts)),
  max: (texts) => (texts.length === 0 ? Number.NaN : fold(Number.NEGATIVE_INFINITY, Math.max)(texts)),
};
