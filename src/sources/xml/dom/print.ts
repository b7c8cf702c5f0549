import type { Expression, NodeTest, Step, Watch } from '../xpath/ast.js';
import { numberText } from '../xpath/scalars.js';

function quoted(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return `concat('${text.split("'").join(`', "'", '`)}')`;
}

/** Name tests become predicates, which gives them our rules for namespaces, and keeps `xmlns` out of `@*`. */
function printTest(test: NodeTest, axis: string): string {
  const conditions = axis === 'attribute' ? ["name() != 'xmlns'", "not(starts-with(name(), 'xmlns:'))"] : [];
  if (test.type === 'name') {
    const { written, prefix, local, uri } = test;
    // The package's `*` takes an attribute on any axis.
    if (axis.endsWith('self')) conditions.push('is-element(.)');
    if (written !== undefined) conditions.push(`name() = ${quoted(written)}`);
    if (prefix !== undefined) conditions.push(`starts-with(name(), ${quoted(`${prefix}:`)})`);
    if (local !== undefined) conditions.push(`local-name() = ${quoted(local)}`);
    if (uri !== undefined) conditions.push(`namespace-uri() = ${quoted(uri)}`);
  }
  const base = test.type === 'name' ? '*' : `${test.type}(${test.target === undefined ? '' : quoted(test.target)})`;
  return conditions.length > 0 ? `${base}[${conditions.join(' and ')}]` : base;
}

function printPredicates(predicates: Expression[], watches: Watch[]): string {
  return predicates.map((predicate) => `[${printXPath(predicate, watches)}]`).join('');
}

function printStep({ axis, test, predicates }: Step, watches: Watch[]): string {
  return `${axis}::${printTest(test, axis)}${printPredicates(predicates, watches)}`;
}

/** An expression as plain XPath 1.0 for the xpath package. Each watch is added to `watches`, and called by its index. */
export function printXPath(expression: Expression, watches: Watch[]): string {
  const print = (part: Expression): string => printXPath(part, watches);
  switch (expression.kind) {
    case 'string':
      return quoted(expression.value);
    case 'number':
      return Number.isFinite(expression.value) ? numberText(expression.value) : '(1 div 0)';
    case 'call': {
      const args = expression.args.map(print).join(', ');
      // The package gives "#text" and the like for a node that has no name.
      return expression.name === 'local-name' ? `local-name((${args})[1][name()])` : `${expression.name}(${args})`;
    }
    case 'watch':
      return `watch(${watches.push(expression) - 1}, ${expression.args.map(print).join(', ')})`;
    case 'negation':
      return `(-${print(expression.args[0])})`;
    case 'union':
      return `(${expression.args.map(print).join(' | ')})`;
    case 'filter':
      return `(${print(expression.base)})${printPredicates(expression.predicates, watches)}`;
    case 'path': {
      const { start, steps } = expression;
      const origin = start === 'root' ? '/self::node()' : start === 'context' ? 'self::node()' : `(${print(start)})`;
      return [origin, ...steps.map((step) => printStep(step, watches))].join('/');
    }
    default:
      return `(${expression.args.map(print).join(` ${expression.operator} `)})`;
  }
}
