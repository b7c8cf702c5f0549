import { isCalculated } from '../xpath/arithmetic.js';
import {
  type Expression,
  isPositional,
  type NodeTest,
  type Step,
  usesNamespaceAxis,
  type Watch,
} from '../xpath/ast.js';
import { AGGREGATES, asText, exactSides, OF_DIGITS } from '../xpath/digits.js';
import { numberText } from '../xpath/scalars.js';
import { parameterOf } from '../xpath/signatures.js';

function quoted(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return `concat('${text.split("'").join(`', "'", '`)}')`;
}

/** Name tests become predicates, which gives them our rules for namespaces, and keeps `xmlns` out of `@*`. */
function printTest(test: NodeTest, axis: string): string {
  const conditions = axis === 'attribute' ? ["name() != 'xmlns'", "not(starts-with(name(), 'xmlns:'))"] : [];
  if (axis === 'namespace') conditions.push('admit-namespace()');
  if (test.type === 'name') {
    const { written, plain, prefix, local, uri } = test;
    // The package's `*` takes an attribute on any axis.
    if (axis.endsWith('self')) conditions.push('is-element(.)');
    if (written !== undefined) conditions.push(`name() = ${quoted(written)}`);
    if (plain !== undefined)
      conditions.push(`(name() = ${quoted(plain)} or local-name() = ${quoted(plain)} and has-default-uri())`);
    if (prefix !== undefined) conditions.push(`starts-with(name(), ${quoted(`${prefix}:`)})`);
    if (local !== undefined) conditions.push(`local-name() = ${quoted(local)}`);
    if (uri !== undefined) conditions.push(`namespace-uri() = ${quoted(uri)}`);
  } else if (test.target !== undefined) conditions.push(`name() = ${quoted(test.target)}`);
  // The package's `node()` takes no namespace node.
  const isAny = test.type === 'name' || (test.type === 'node' && axis === 'namespace');
  const base = isAny ? '*' : `${test.type}()`;
  return conditions.length > 0 ? `${base}[${conditions.join(' and ')}]` : base;
}

function printPredicates(predicates: Expression[], watches: Watch[]): string {
  return predicates.map((predicate) => `[${printXPath(predicate, watches)}]`).join('');
}

function printStep({ axis, test, predicates }: Step, watches: Watch[]): string {
  // The package sorts before any predicate, and cannot order two inherited namespaces, so they are taken one by one.
  const via = axis === 'namespace' && !predicates.some(isPositional) ? 'namespace::*/self' : axis;
  return `${via}::${printTest(test, axis)}${printPredicates(predicates, watches)}`;
}

/** An expression as plain XPath 1.0 for the xpath package. Each watch is added to `watches`, and called by its index. */
export function printXPath(expression: Expression, watches: Watch[]): string {
  const print = (part: Expression): string => printXPath(part, watches);
  const operand = (part: Expression): string => (isCalculated(part) ? print(part) : `operand(${print(part)})`);
  switch (expression.kind) {
    case 'string':
      return quoted(expression.value);
    case 'number':
      return Number.isFinite(expression.value) ? numberText(expression.value) : '(1 div 0)';
    case 'call': {
      const { name, type } = expression;
      const args = expression.args.map((arg, index) =>
        print(parameterOf(name, index) === 'string' ? asText(arg) : arg),
      );
      if (type === 'string' && Object.hasOwn(OF_DIGITS, name)) return `${name}-digits(${args})`;
      if (!Object.hasOwn(AGGREGATES, name)) return `${name}(${args.join(', ')})`;
      return `${type}(${name}-digits(${args}))`;
    }
    case 'watch':
      return `watch(${watches.push(expression) - 1}, ${expression.args.map(print).join(', ')})`;
    case 'negation':
      return `(-${operand(expression.args[0])})`;
    case 'arithmetic':
      return `calculate('${expression.operator}', ${expression.args.map(operand).join(', ')})`;
    case 'union':
      return usesNamespaceAxis(expression)
        ? `union(${expression.args.map(print).join(', ')})`
        : `(${expression.args.map(print).join(' | ')})`;
    case 'filter':
      return `(${print(expression.base)})${printPredicates(expression.predicates, watches)}`;
    case 'path': {
      const { start, steps } = expression;
      const origin = start === 'root' ? '/self::node()' : start === 'context' ? 'self::node()' : `(${print(start)})`;
      return [origin, ...steps.map((step) => printStep(step, watches))].join('/');
    }
    default: {
      const exact = expression.kind === 'comparison' && exactSides(expression.operator, expression.args);
      if (exact) return `compare-digits('${expression.operator}', ${exact.map(print).join(', ')})`;
      return `(${expression.args.map(print).join(` ${expression.operator} `)})`;
    }
  }
}
