// XPath's numbers are doubles, which take two long IDs for one. Where a number is no more than a text of the input or
// of the selector, or a sum of such texts, jtx works with its digits.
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

export const isAggregate = (expression: Expression): expression is Call => isCall(expression, 'sum', 'min', 'max');

/** Nodes or a string that spell an expression's numbers in full. Undefined where a double is all there is. */
export function digitsOf(expression: Expression): Expression | undefined {
  if (expression.type === 'nodes' || expression.type === 'string') return expression;
  if (expression.kind === 'number')
    return expression.digits ? { kind: 'string', type: 'string', value: expression.digits } : undefined;
  if (expression.kind !== 'call') return undefined;
  const [first] = expression.args;
  const inner = expression.name === 'number' && first && digitsOf(first);
  if (inner) return { kind: 'call', type: 'string', name: 'string', args: [inner] };
  return ['sum', 'min', 'max'].includes(expression.name) ? { ...expression, type: 'string' } : undefined;
}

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
