import type { jsonpath } from 'json-p3';
import { compareNumbers, isNumeric, numberOfValue } from '../../base/number.js';
import { compareText } from '../../base/order.js';
import { Regex } from '../../base/regex/regex.js';
import { isObject, member, type Value } from '../../base/value.js';
import { load } from '../../platform/load.js';
import { fromRoot, type JsonNode, type Query } from './node.js';

type FilterExpression = jsonpath.expressions.FilterExpression;
type CompileQuery = (query: jsonpath.JSONPathQuery) => Query;
/** Undefined is the RFC's Nothing. */
type Operand = Value | undefined;

function equal(a: Operand, b: Operand): boolean {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) === 0;
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, index) => equal(item, b[index]));
  if (!isObject(a) || !isObject(b)) return a === b;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => equal(a[key], member(b, key)));
}

function less(a: Operand, b: Operand): boolean {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) < 0;
  if (typeof a !== 'string' || typeof b !== 'string') return false;
  return compareText(a, b) < 0;
}

const COMPARISONS: Record<string, (a: Operand, b: Operand) => boolean> = {
  '==': equal,
  '!=': (a, b) => !equal(a, b),
  '<': less,
  '>': (a, b) => less(b, a),
  '<=': (a, b) => less(a, b) || equal(a, b),
  '>=': (a, b) => less(b, a) || equal(a, b),
};

function lengthOf(value: Operand): Operand {
  if (typeof value === 'string') return [...value].length;
  if (Array.isArray(value)) return value.length;
  return isObject(value) ? Object.keys(value).length : undefined;
}

/** `match` and `search`. By the RFC an invalid regex matches nothing. */
function regexTest(whole: boolean): (text: Operand, pattern: Operand) => boolean {
  let last: { pattern: string; regex?: Regex } | undefined;
  return (text, pattern) => {
    if (typeof text !== 'string' || typeof pattern !== 'string') return false;
    if (last?.pattern !== pattern) last = { pattern, regex: iRegexp(pattern, whole) };
    return last.regex?.test(text) ?? false;
  };
}

function iRegexp(pattern: string, whole: boolean): Regex | undefined {
  const source = pattern.replace(/\\.|\[(?:[^\\\]]|\\.)*\]|\./gs, (token) =>
    token === '.' ? '[^\\n\\r]' : token === '\\-' ? '-' : token,
  );
  try {
    return new Regex(whole ? `^(?:${source})$` : source, 'u', `the regex ${pattern}`);
  } catch {
    return undefined;
  }
}

/** Compiles the expression of a `[?…]` selector. */
export function compileTest(root: FilterExpression, compileQuery: CompileQuery): (node: JsonNode) => boolean {
  const kinds = load('json-p3').jsonpath.expressions;

  const nodes = (expression: FilterExpression): Query => {
    const query = compileQuery((expression as jsonpath.expressions.FilterQuery).path);
    return expression instanceof kinds.RootQuery ? fromRoot(query) : query;
  };

  const single =
    (query: Query) =>
    (node: JsonNode): Operand => {
      const found = query(node);
      return found.length === 1 ? found[0]?.value : undefined;
    };

  const operand = (expression: FilterExpression): ((node: JsonNode) => Operand) => {
    if (expression instanceof kinds.FilterQuery) return single(nodes(expression));
    if (expression instanceof kinds.FunctionExtension) {
      const argument = expression.args[0] as FilterExpression;
      if (expression.name === 'value') return single(nodes(argument));
      if (expression.name === 'count') {
        const query = nodes(argument);
        return (node) => query(node).length;
      }
      const inner = operand(argument);
      return (node) => lengthOf(inner(node));
    }
    if (!(expression instanceof kinds.FilterExpressionLiteral)) return test(expression);
    const value =
      expression instanceof kinds.NumberLiteral
        ? numberOfValue(expression.token.value)
        : ((expression as { value?: Value }).value ?? null);
    return () => value;
  };

  const test = (expression: FilterExpression): ((node: JsonNode) => boolean) => {
    if (expression instanceof kinds.LogicalExpression) return test(expression.expression);
    if (expression instanceof kinds.PrefixExpression) {
      const inner = test(expression.right);
      return (node) => !inner(node);
    }
    if (expression instanceof kinds.InfixExpression && expression.logical) {
      const [left, right] = [test(expression.left), test(expression.right)];
      return expression.operator === '&&' ? (node) => left(node) && right(node) : (node) => left(node) || right(node);
    }
    if (expression instanceof kinds.InfixExpression)
      return binary(COMPARISONS[expression.operator] as typeof equal, [expression.left, expression.right]);
    if (expression instanceof kinds.FunctionExtension && /^(?:match|search)$/.test(expression.name)) {
      const pattern = expression.args[1];
      if (pattern instanceof kinds.StringLiteral && !iRegexp(pattern.value, false))
        throw new SyntaxError(`invalid regex ${pattern.value}`);
      return binary(regexTest(expression.name === 'match'), expression.args);
    }
    if (!(expression instanceof kinds.FilterQuery)) throw new SyntaxError('a value must be compared with something');
    const query = nodes(expression);
    return (node) => query(node).length > 0;
  };

  const binary = (apply: typeof equal, sides: FilterExpression[]): ((node: JsonNode) => boolean) => {
    const [left, right] = sides.map(operand) as [ReturnType<typeof operand>, ReturnType<typeof operand>];
    return (node) => apply(left(node), right(node));
  };

  return test(root);
}
