import type { Expression, NodeTest, Step } from '../xpath/ast.js';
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

function printPredicates(predicates: Expression[]): string {
  return predicates.map((predicate) => `[${printXPath(predicate)}]`).join('');
}

function printStep({ axis, test, predicates }: Step): string {
  return `${axis}::${printTest(test, axis)}${printPredicates(predicates)}`;
}

/** An expression as plain XPath 1.0 for the xpath package. */
export function printXPath(expression: Expression): string {
  switch (expression.kind) {
    case 'string':
      return quoted(expression.value);
    case 'number':
      return Number.isFinite(expression.value) ? numberText(expression.value) : '(1 div 0)';
    case 'call': {
      const args = expression.args.map(printXPath).join(', ');
      // The package gives "#text" and the like for a node that has no name.
      return expression.name === 'local-name' ? `local-name((${args})[1][name()])` : `${expression.name}(${args})`;
    }
    case 'negation':
      return `(-${printXPath(expression.args[0])})`;
    case 'union':
      return `(${expression.args.map(printXPath).join(' | ')})`;
    case 'filter':
      return `(${printXPath(expression.base)})${printPredicates(expression.predicates)}`;
    case 'path': {
      const { start, steps } = expression;
      const origin =
        start === 'root' ? '/self::node()' : start === 'context' ? 'self::node()' : `(${printXPath(start)})`;
      return [origin, ...steps.map(printStep)].join('/');
    }
    default:
      return `(${expression.args.map(printXPath).join(` ${expression.operator} `)})`;
  }
}
