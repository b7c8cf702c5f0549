import type { Comparison, Expression } from './ast.js';
import { deciders, type Exact, exactOf, exactSides, someExactPair } from './digits.js';
import { type Compile, derived, type Evaluator, stringValues } from './evaluator.js';
import { type Scalar, toNumber } from './scalars.js';

const TESTS: Record<Comparison, (a: Scalar, b: Scalar) => boolean> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

function scalar(expression: Expression, as: 'string' | 'number', compile: Compile): Evaluator<Scalar> {
  return as === 'string' ? compile.string(expression) : compile.number(expression);
}

/** The distinct values of one side of a comparison. */
export function valueSet(
  expression: Expression,
  as: 'string' | 'number',
  compile: Compile,
): Evaluator<ReadonlySet<Scalar>> {
  if (expression.type !== 'nodes') {
    const value = scalar(expression, as, compile);
    return (tree, node, position, size) => new Set([value(tree, node, position, size)]);
  }
  const nodes = compile.nodes(expression);
  const distinct = derived(
    (tree, found) =>
      new Set<Scalar>(as === 'string' ? stringValues(tree, found) : stringValues(tree, found).map(toNumber)),
  );
  return (tree, node, position, size) => distinct(tree, nodes(tree, node, position, size));
}

const extremes = new WeakMap<ReadonlySet<Scalar>, Scalar[]>();

/** Only a set's least and greatest numbers can decide `<` or `>`. */
function extremesOf(values: ReadonlySet<Scalar>): Iterable<Scalar> {
  if (values.size <= 8) return values;
  let known = extremes.get(values);
  if (!known) {
    const sorted = Float64Array.from(values as ReadonlySet<number>)
      .filter((value) => !Number.isNaN(value))
      .sort();
    known = sorted.length === 0 ? [] : [sorted[0] as number, sorted.at(-1) as number];
    extremes.set(values, known);
  }
  return known;
}

/** Whether some pair of values, one from each side, passes. It takes no longer than the smaller side is long. */
function somePair(operator: Comparison): (a: ReadonlySet<Scalar>, b: ReadonlySet<Scalar>) => boolean {
  const test = TESTS[operator];
  return (a, b) => {
    if (operator === '=') {
      const [small, large] = a.size <= b.size ? [a, b] : [b, a];
      for (const value of small) if (large.has(value) && !Number.isNaN(value)) return true;
      return false;
    }
    if (a.size === 0 || b.size === 0) return false;
    for (const left of operator === '!=' ? a : extremesOf(a)) {
      for (const right of operator === '!=' ? b : extremesOf(b)) if (test(left, right)) return true;
    }
    return false;
  };
}

function exactValues(operator: Comparison, side: Expression, compile: Compile): Evaluator<Exact[]> {
  if (side.type !== 'nodes') {
    const text = compile.string(side);
    return (tree, node, position, size) => [exactOf(text(tree, node, position, size))];
  }
  const [nodes, values] = [
    compile.nodes(side),
    derived((tree, found) => deciders(operator, stringValues(tree, found))),
  ];
  return (tree, node, position, size) => values(tree, nodes(tree, node, position, size));
}

export function compileComparison(
  operator: Comparison,
  sides: [Expression, Expression],
  compile: Compile,
): Evaluator<boolean> {
  const [exactLeft, exactRight] =
    exactSides(operator, sides)?.map((side) => exactValues(operator, side, compile)) ?? [];
  if (exactLeft && exactRight) return (...focus) => someExactPair(operator, exactLeft(...focus), exactRight(...focus));
  const test = TESTS[operator];
  const has = (type: string): boolean => sides.some((side) => side.type === type);
  const isEquality = operator === '=' || operator === '!=';
  const as = isEquality && !has('number') ? 'string' : 'number';
  const [a, b] = sides;
  if (has('nodes') && !has('boolean')) {
    if (a.type === 'nodes' && (b.kind === 'string' || b.kind === 'number')) {
      const [nodes, value] = [compile.nodes(a), as === 'number' && b.kind === 'string' ? toNumber(b.value) : b.value];
      return (tree, node, position, size) =>
        nodes(tree, node, position, size).some((found) =>
          test(as === 'string' ? tree.stringValue(found) : toNumber(tree.stringValue(found)), value),
        );
    }
    const [left, right, pair] = [valueSet(a, as, compile), valueSet(b, as, compile), somePair(operator)];
    return (tree, node, position, size) => pair(left(tree, node, position, size), right(tree, node, position, size));
  }
  const asBooleans = has('boolean') && (isEquality || has('nodes'));
  const [left, right] = sides.map((side) => (asBooleans ? compile.boolean(side) : scalar(side, as, compile))) as [
    Evaluator<Scalar>,
    Evaluator<Scalar>,
  ];
  return (tree, node, position, size) => test(left(tree, node, position, size), right(tree, node, position, size));
}
