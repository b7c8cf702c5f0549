/** Thrown by `JSON.stringify`, which would otherwise write an ExactNumber as an object. */
export class NotNativeJson extends TypeError {}

/** A number whose digits a double would change, such as `9007199254740993` or `1.10`. */
export class ExactNumber {
  constructor(readonly digits: string) {}

  toString(): string {
    return this.digits;
  }

  toJSON(): never {
    throw new NotNativeJson();
  }
}

export type Numeric = number | ExactNumber;

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === 'number' || value instanceof ExactNumber;
}

/** A number in JSON's syntax, held so that it is written again exactly as it is spelt. */
export function numberAsSpelt(digits: string): Numeric {
  const value = Number(digits);
  return String(value) === digits && Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : new ExactNumber(digits);
}

/** The number 0.`digits` times ten to `exponent`, with no zero at either end of `digits`. */
interface Decimal {
  sign: number;
  digits: string;
  exponent: number;
}

function decimal(text: string): Decimal {
  const [, sign, whole = '', fraction = '', power = '0'] = /^([-+]?)(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const significant = (whole + fraction).replace(/^0+/, '');
  let end = significant.length;
  while (significant[end - 1] === '0') end--;
  if (end === 0) return { sign: 0, digits: '', exponent: 0 };
  const exponent = significant.length - fraction.length + Number(power);
  return { sign: sign === '-' ? -1 : 1, digits: significant.slice(0, end), exponent };
}

function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.sign !== b.sign) return a.sign - b.sign;
  return a.sign * (a.exponent - b.exponent || Number(a.digits > b.digits) - Number(a.digits < b.digits));
}

export function compareNumbers(a: Numeric, b: Numeric): number {
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return compareDecimals(decimal(String(a)), decimal(String(b)));
}

/** The same text for equal numbers, however they are spelt. */
export function numberKey(value: Numeric): string {
  const { sign, digits, exponent } = decimal(String(value));
  return `${sign}.${digits}e${exponent}`;
}

/** A decimal numeral in its plain forms, with any exponent. */
export const NUMERAL = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/** The value of up to 15 digits with at most one point, which one division gives exactly; NaN for any other text. */
export function shortNumber(text: string, takesPoint = true): number {
  const { length } = text;
  if (length > 15) return Number.NaN;
  let units = 0;
  let power = 0;
  for (let at = 0; at < length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      units = units * 10 + digit;
      power *= 10;
    } else if (digit === -2 && power === 0 && length > 1 && takesPoint) power = 1;
    else return Number.NaN;
  }
  return length === 0 ? Number.NaN : units / (power || 1);
}

/** The value of a decimal numeral such as `+012.50`: a double if that loses nothing. */
export function numberOfValue(numeral: string): Numeric {
  const short = shortNumber(numeral);
  if (!Number.isNaN(short)) return short;
  const value = Number(numeral);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
    if (numeral.length <= 15 && Math.abs(value) > 1e-300) return value;
    if (compareDecimals(decimal(numeral), decimal(String(value))) === 0) return value === 0 ? 0 : value;
  }
  const bare = numeral.replace(/^[-+]?0*/, '').replace(/\.(?!\d)/, '');
  return new ExactNumber(`${numeral.startsWith('-') ? '-' : ''}${/^\d/.test(bare) ? '' : '0'}${bare}`);
}

/** The digits of a whole number however it is spelt (`1.0`, `1e3`); undefined for any other number. */
export function wholeDigits(value: Numeric): string | undefined {
  const { sign, digits, exponent } = decimal(String(value));
  if (digits.length > exponent || exponent > 10_000) return undefined;
  return sign === 0 ? '0' : (sign < 0 ? '-' : '') + digits.padEnd(exponent, '0');
}
