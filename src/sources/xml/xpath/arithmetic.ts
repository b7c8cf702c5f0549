// XPath's operators compute in doubles. Both engines do it here, and warn where a long number may lose digits.
import { add, multiply, subtract } from '../../../base/decimal.js';
import type { Location } from '../../../base/errors.js';
import { compareNumbers } from '../../../base/number.js';
import type { Selector } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { doubt } from '../../../template/run/doubt.js';
import { isNews } from '../../../template/run/findings.js';
import type { Arithmetic, Expression } from './ast.js';

export const ARITHMETIC: Record<Arithmetic, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  div: (a, b) => a / b,
  mod: (a, b) => a % b,
};

const EXACTLY: Partial<Record<Arithmetic, typeof add>> = { '+': add, '-': subtract, '*': multiply };

export const isLong = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER && Number.isFinite(value);

/** The digits of such an operand have been checked. Any other that is long may have lost some as it was read. */
export const isCalculated = ({ kind }: Expression): boolean => kind === 'arithmetic' || kind === 'negation';

export function losesDigits(operator: Arithmetic, a: number, b: number, result: number): boolean {
  if (!(isLong(result) || isLong(a) || isLong(b)) || ![a, b, result].every(Number.isFinite)) return false;
  const exact = EXACTLY[operator]?.(a, b);
  return exact === undefined || compareNumbers(exact, result) !== 0;
}

/** Said once for a selector, since the engines evaluate a part more or less often. */
export function warnOfDigits(selector: Selector, location: Location, notes: Notes): void {
  if (!isNews(notes, selector, 'digits')) return;
  const what = `a number in ${selector.text} is too long for XPath's arithmetic, so its last digits may be wrong`;
  doubt(notes, selector, what, 'Read the values with => number, and use $calc.', location);
}
