// XPath loses data in its conversions: a node-set becomes its first node, and a text becomes NaN. For exact reading,
// each such conversion is wrapped in a watch before either engine compiles the expression.
import type { Selector } from '../../../template/check/selector.js';
import { CONTEXT, type Expression, hiddenPath, isCall, type Step, type Watch } from './ast.js';
import { toNumber } from './scalars.js';
import { parameterOf } from './signatures.js';

/** What is taken from an expression: its value as it is, its first node or that node's text, or numbers. */
export type Taken = 'all' | 'node' | 'text' | 'number' | 'numbers';

export function isLostAsNumber(text: string): boolean {
  return Number.isNaN(toNumber(text)) && text.trim() !== '';
}

const picksOne = (predicates: Expression[]): boolean => predicates.some(({ kind }) => kind === 'number');

function isSingleStep({ axis, test, predicates }: Step): boolean {
  if (axis === 'self' || axis === 'parent' || picksOne(predicates)) return true;
  return axis === 'attribute' && test.type === 'name' && test.written !== undefined;
}

function isSingle(expression: Expression): boolean {
  if (expression.kind === 'filter') return picksOne(expression.predicates) || isSingle(expression.base);
  if (expression.kind !== 'path') return isCall(expression, 'current');
  const { start, steps } = expression;
  return (typeof start === 'string' || isSingle(start)) && steps.every(isSingleStep);
}

function takenByCall(name: string, index: number): Taken {
  const parameter = parameterOf(name, index);
  if (['sum', 'min', 'max'].includes(name)) return 'numbers';
  if (parameter === 'number') return 'number';
  if (parameter === 'string' || name.endsWith('-xml')) return 'text';
  return parameter === 'nodes' && name !== 'count' ? 'node' : 'all';
}

function takenByComparison(isEquality: boolean, sides: Expression[]): Taken {
  const has = (type: string): boolean => sides.some((side) => side.type === type);
  if (has('boolean') && (isEquality || has('nodes'))) return 'all';
  return isEquality && !has('number') ? 'all' : 'numbers';
}

/** `number(a) = number(a)` and `string(number(a)) = 'NaN'` are how XPath asks whether a text is a number. */
function asksForNaN([a, b]: [Expression, Expression]): boolean {
  const isNaNText = (side: Expression): boolean => side.kind === 'string' && side.value === 'NaN';
  return isNaNText(a) || isNaNText(b) || (a.type === 'number' && JSON.stringify(a) === JSON.stringify(b));
}

/** The same expression with its watches. */
export function watched(whole: Expression, selector: Selector, takenFromWhole: Taken): Expression {
  const visit = (expression: Expression, taken: Taken, allowsNaN: boolean): Expression => {
    const inner = withParts(expression, allowsNaN);
    const { type } = expression;
    const asNumber = !allowsNaN && (taken === 'number' || taken === 'numbers');
    const base = { kind: 'watch', selector, asNumber, isWhole: expression === whole } as const;
    if (type === 'nodes') {
      const first = taken === 'all' || taken === 'numbers' || isSingle(expression) ? undefined : taken;
      return first || asNumber ? { ...base, type, first, args: [inner] } : inner;
    }
    if (type !== 'string' || !asNumber) return inner;
    if (expression.kind === 'string' && !isLostAsNumber(expression.value)) return inner;
    const args: Watch['args'] = [inner, hiddenPath(expression) ?? CONTEXT];
    return { ...base, type, args };
  };

  const tests = (predicates: Expression[]): Expression[] => predicates.map((part) => visit(part, 'all', false));

  const withParts = (expression: Expression, allowsNaN: boolean): Expression => {
    const pair = ([a, b]: [Expression, Expression], taken: Taken, allows = allowsNaN): [Expression, Expression] => [
      visit(a, taken, allows),
      visit(b, taken, allows),
    ];
    switch (expression.kind) {
      case 'path': {
        const { start, steps } = expression;
        return {
          ...expression,
          start: typeof start === 'string' ? start : withParts(start, false),
          steps: steps.map((step) => ({ ...step, predicates: tests(step.predicates) })),
        };
      }
      case 'filter':
        return { ...expression, base: withParts(expression.base, false), predicates: tests(expression.predicates) };
      case 'union':
        return { ...expression, args: tests(expression.args) };
      case 'call': {
        const args = expression.args.map((arg, index) => visit(arg, takenByCall(expression.name, index), allowsNaN));
        return { ...expression, args };
      }
      case 'logic':
        return { ...expression, args: pair(expression.args, 'all') };
      case 'comparison': {
        const { operator, args } = expression;
        const isEquality = operator === '=' || operator === '!=';
        return { ...expression, args: pair(args, takenByComparison(isEquality, args), isEquality && asksForNaN(args)) };
      }
      case 'arithmetic':
        return { ...expression, args: pair(expression.args, 'number') };
      case 'negation':
        return { ...expression, args: [visit(expression.args[0], 'number', allowsNaN)] };
      default:
        return expression;
    }
  };

  return visit(whole, takenFromWhole, false);
}
