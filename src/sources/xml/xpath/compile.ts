import type { Selector } from '../../../template/check/selector.js';
import { NONE, ROOT, type Tree } from '../tree.js';
import { ARITHMETIC, isCalculated, isLong, losesDigits, warnOfDigits } from './arithmetic.js';
import { contains, type Expression, isCall, operandsOf, usesCurrent } from './ast.js';
import { compileComparison } from './compare.js';
import { asText } from './digits.js';
import { type Compile, type Evaluator, inDocumentOrder } from './evaluator.js';
import { compileCall, compileId } from './functions.js';
import { filterLookup } from './lookup.js';
import { firstOf, pathFirst, pathNodes } from './paths.js';
import { numberText, type Scalar, toNumber } from './scalars.js';
import { compileSieve } from './steps.js';
import { watchNodes, watchText } from './watching.js';

/** How many `..` steps start all of an expression's paths; infinite if it does not depend on its context at all. */
function heightOf(expression: Expression): number {
  if (isCall(expression, 'position', 'last', 'lang')) return 0;
  if (expression.kind !== 'path' || expression.start !== 'context')
    return Math.min(...operandsOf(expression).map(heightOf));
  const other = expression.steps.findIndex(
    ({ axis, test, predicates }) => axis !== 'parent' || test.type !== 'node' || predicates.length > 0,
  );
  return other === -1 ? expression.steps.length : other;
}

/** `/shop/total` and `sum(../line)` are the same for many records, so they are worked out once for the ancestor they start from. */
function shared<T>(expression: Expression, evaluate: Evaluator<T>): Evaluator<T> {
  const height = heightOf(expression);
  const searches = (part: Expression): boolean =>
    part.kind === 'path' &&
    (part.steps.at(-1)?.axis !== 'attribute' || part.steps.slice(0, -1).some(({ axis }) => axis !== 'parent'));
  if (height === 0 || usesCurrent(expression) || !contains(expression, searches)) return evaluate;
  let asker = ROOT;
  const compute = (tree: Tree): T => evaluate(tree, asker, 1, 1);
  return (tree, node, position, size) => {
    let anchor = height === Number.POSITIVE_INFINITY ? ROOT : node;
    for (let left = height; left > 0 && Number.isFinite(left) && anchor !== NONE; left--) anchor = tree.parent(anchor);
    if (anchor === NONE) return evaluate(tree, node, position, size);
    asker = node;
    return tree.remember(anchor, compute);
  };
}

function nodes(expression: Expression): Evaluator<readonly number[]> {
  if (expression.kind === 'path') return pathNodes(expression, compile);
  if (expression.kind === 'watch') return watchNodes(expression, compile);
  if (isCall(expression, 'current')) return (tree) => [tree.current];
  if (expression.kind === 'filter') {
    const lookup = filterLookup(expression, compile);
    if (lookup) return lookup;
    const [base, sieve] = [compile.nodes(expression.base), compileSieve(expression.predicates, compile)];
    return (tree, node, position, size) => sieve(tree, base(tree, node, position, size) as number[]);
  }
  if (expression.kind !== 'union') return compileId(operandsOf(expression)[0] as Expression, compile);
  const parts = expression.args.map(compile.nodes);
  return (tree, node, position, size) =>
    inDocumentOrder(([] as number[]).concat(...parts.map((part) => part(tree, node, position, size))));
}

function first(expression: Expression): Evaluator<number> {
  if (expression.kind === 'path') return pathFirst(expression, compile);
  if (expression.kind !== 'union') return firstOf(nodes(expression));
  const parts = expression.args.map(compile.first);
  return (tree, node, position, size) => {
    const found = parts.map((part) => part(tree, node, position, size)).filter((candidate) => candidate !== NONE);
    return found.length === 0 ? NONE : Math.min(...found);
  };
}

function firstText(expression: Expression): Evaluator<string> {
  const find = first(expression);
  return (tree, node, position, size) => {
    const found = find(tree, node, position, size);
    return found === NONE ? '' : tree.stringValue(found);
  };
}

function operand(expression: Expression, selector: Selector): Evaluator<number> {
  const evaluate = compile.number(expression);
  if (isCalculated(expression)) return evaluate;
  return (tree, node, position, size) => {
    const value = evaluate(tree, node, position, size);
    if (isLong(value) && tree.notes) warnOfDigits(selector, tree.position(node), tree.notes);
    return value;
  };
}

function scalar(expression: Expression): Evaluator<Scalar> {
  switch (expression.kind) {
    case 'string':
    case 'number':
      return () => expression.value;
    case 'call':
      return expression.type === 'nodes' ? firstText(expression) : compileCall(expression, compile);
    case 'watch':
      return expression.type === 'nodes' ? firstText(expression) : watchText(expression, compile);
    case 'comparison':
      return compileComparison(expression.operator, expression.args, compile);
    case 'logic': {
      const [left, right] = [compile.boolean(expression.args[0]), compile.boolean(expression.args[1])];
      const decisive = expression.operator === 'or';
      return (tree, node, position, size) =>
        left(tree, node, position, size) === decisive ? decisive : right(tree, node, position, size);
    }
    case 'arithmetic': {
      const { args, operator, selector } = expression;
      const [left, right, apply] = [operand(args[0], selector), operand(args[1], selector), ARITHMETIC[operator]];
      return (tree, node, position, size) => {
        const a = left(tree, node, position, size);
        const b = right(tree, node, position, size);
        const result = apply(a, b);
        if (losesDigits(operator, a, b, result) && tree.notes) warnOfDigits(selector, tree.position(node), tree.notes);
        return result;
      };
    }
    case 'negation':
      return converted(operand(expression.args[0], expression.selector), (value) => -value);
    default:
      return firstText(expression);
  }
}

/** An expression's value in its own type; for a node-set, its first node's string value. */
export function compileScalar(expression: Expression): Evaluator<Scalar> {
  return shared(expression, scalar(expression));
}

function converted<From, To>(evaluate: Evaluator<From>, convert: (value: From) => To): Evaluator<To> {
  return (tree, node, position, size) => convert(evaluate(tree, node, position, size));
}

export const compile: Compile = {
  nodes: (expression) => shared(expression, nodes(expression)),
  first: (expression) => shared(expression, first(expression)),
  string(asked) {
    const expression = asText(asked);
    const value = compileScalar(expression);
    if (expression.type === 'number') return converted(value as Evaluator<number>, numberText);
    return expression.type === 'boolean' ? converted(value, String) : (value as Evaluator<string>);
  },
  number(expression) {
    const value = compileScalar(expression);
    if (expression.type === 'boolean') return converted(value, Number);
    return expression.type === 'number'
      ? (value as Evaluator<number>)
      : converted(value as Evaluator<string>, toNumber);
  },
  boolean(expression) {
    if (expression.type === 'nodes') return converted(compile.first(expression), (node) => node !== NONE);
    const value = compileScalar(expression);
    return expression.type === 'boolean' ? (value as Evaluator<boolean>) : converted(value, Boolean);
  },
};
