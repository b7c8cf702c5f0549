// XPath's numbers are doubles, which take two long IDs for one. Where a number is no more than a text of the input or
// of the selector, or such texts added up or rounded, jtx works with its digits.
import { add } from '../../../base/decimal.js';
import { compareNumbers, type Numeric, numberOfValue } from '../../../base/number.js';
import { type Call, type Comparison, type Expression, isCall } from './ast.js';
import { NUMERAL, numberText } from './scalars.js';

/** Undefined stands for NaN. */
export type Exact = Numeric | undefined;

export const exactOf = (text: string): Exact => (NUMERAL.test(text) ? numberOfValue(text.trim()) : undefined);

function aggregate(combine: (a: Numeric, b: Numeric) => Numeric, start?: Numeric): (texts: string[]) => string {
  return (texts) => {
    let result = start;
    for (const text of texts) {
      const value = exactOf(text);
      if (value === undefined) return 'NaN';
      result = result === undefined ? value : combine(result, value);
    }
    return typeof result === 'object' ? String(result) : numberText(result ?? Number.NaN);
  };
}

/** The functions of a node-set's string values. Each gives its result as text. */
export const AGGREGATES: Record<string, (texts: string[]) => string> = {
  sum: aggregate(add, 0),
  min: aggregate((a, b) => (compareNumbers(a, b) <= 0 ? a : b)),
  max: aggregate((a, b) => (compareNumbers(a, b) >= 0 ? a : b)),
};

/** `roundsUp` is told how the part that is cut off compares with a half. It is never asked about a whole number. */
function rounding(roundsUp: (half: number) => boolean): (text: string) => string {
  return (text) => {
    const value = exactOf(text);
    if (value === undefined) return 'NaN';
    const [whole = '', fraction = ''] = (typeof value === 'number' ? numberText(value) : value.digits).split('.');
    if (!/[1-9]/.test(fraction)) return whole;
    const isNegative = whole[0] === '-';
    const half = compareNumbers(numberOfValue(`0.${fraction}`), 0.5) * (isNegative ? -1 : 1);
    return String(BigInt(whole) - BigInt(isNegative) + BigInt(roundsUp(half)));
  };
}

/** The functions of one number, from its text to the text of the result. */
export const OF_DIGITS: Record<string, (text: string) => string> = {
  floor: rounding(() => false),
  ceiling: rounding(() => true),
  round: rounding((half) => half >= 0),
  number: (text) => aggregate(add)([text]),
};

export const isAggregate = (expression: Expression): expression is Call => isCall(expression, 'sum', 'min', 'max');

/** Nodes or a string that spell an expression's numbers in full. Undefined where a double is all there is. */
export function digitsOf(expression: Expression): Expression | undefined {
  if (expression.type === 'nodes' || expression.type === 'string') return expression;
  if (expression.kind === 'number')
    return expression.digits ? { kind: 'string', type: 'string', value: expression.digits } : undefined;
  if (expression.kind !== 'call') return undefined;
  const [first] = expression.args;
  const inner = Object.hasOwn(OF_DIGITS, expression.name) && first && digitsOf(first);
  if (inner) return { ...expression, type: 'string', args: [inner] };
  return Object.hasOwn(AGGREGATES, expression.name) ? { ...expression, type: 'string' } : undefined;
}

/** An expression whose value is wanted as a string. */
export const asText = (expression: Expression): Expression =>
  (expression.kind === 'call' && digitsOf(expression)) || expression;

/** The sides of a comparison of numbers, as `digitsOf` gives them, if it can be made exactly. */
export function exactSides(
  operator: Comparison,
  sides: [Expression, Expression],
): [Expression, Expression] | undefined {
  if ((operator === '=' || operator === '!=') && !sides.some(({ type }) => type === 'number')) return undefined;
  const [a, b] = sides.map(digitsOf);
  return a && b && [a, b];
}

/** Those of one side's numbers that can decide a comparison. */
export function deciders(operator: Comparison, texts: string[]): Exact[] {
  const values = texts.map(exactOf);
  if (values.length <= 2 || operator === '=' || operator === '!=') return values;
  const sorted = values.filter((value) => value !== undefined).sort(compareNumbers);
  return [sorted[0], sorted.at(-1)];
}

export function someExactPair(operator: Comparison, left: Exact[], right: Exact[]): boolean {
  const passes = (a: Exact, b: Exact): boolean => {
    if (a === undefined || b === undefined) return operator === '!=';
    const order = compareNumbers(a, b);
    return operator === '!=' ? order !== 0 : operator.includes(order === 0 ? '=' : order < 0 ? '<' : '>');
  };
  return left.some((a) => right.some((b) => passes(a, b)));
}
