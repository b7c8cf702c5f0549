import { regexFault } from '../../../base/regex/regex.js';
import { suggest } from '../../../base/suggest.js';
import { type Selector, selectorFault, unknownVariable } from '../../../template/check/selector.js';
import { XML_NAMESPACE } from '../read/grammar.js';
import { intern } from '../read/names.js';
import {
  type Arithmetic,
  AXES,
  type Axis,
  CONTEXT,
  type Comparison,
  type Expression,
  isAnyDepth,
  isPositional,
  NODE_TYPES,
  type NodeTest,
  type Step,
} from './ast.js';
import { functionHint, syntaxHint } from './hints.js';
import { xpathRegex } from './scalars.js';
import { parameterOf, SIGNATURES } from './signatures.js';
import { type Token, tokenize } from './tokens.js';

export interface XPathOptions {
  /** Undefined accepts any variable, to ask only whether a text is XPath at all. */
  vars: ReadonlyMap<string, string> | undefined;
  namespaces: ReadonlyMap<string, string>;
  strictNamespaces: boolean;
}

const MAX_DEPTH = 200;
/** From the loosest to the tightest. */
const OPERATORS = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];

const anyNode = (axis: Axis): Step => ({ axis, test: { type: 'node' }, predicates: [] });
const isNodeType = (name: string): name is (typeof NODE_TYPES)[number] =>
  (NODE_TYPES as readonly string[]).includes(name);

/** Drops `.` steps, and makes one step of `//name` where that means the same. */
function simplified(steps: Step[]): Step[] {
  const result: Step[] = [];
  for (const step of steps) {
    if (step.axis === 'self' && step.test.type === 'node' && step.predicates.length === 0) continue;
    const previous = result.at(-1);
    if (previous && isAnyDepth(previous) && step.axis === 'child' && !step.predicates.some(isPositional)) {
      result[result.length - 1] = { ...step, axis: 'descendant' };
    } else result.push(step);
  }
  return result;
}

class Parser {
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;
  private openPredicates = 0;

  constructor(
    private readonly selector: Selector,
    private readonly options: XPathOptions,
  ) {
    this.tokens = tokenize(selector.text);
  }

  whole(): Expression {
    const expression = this.binary();
    if (this.peek().kind !== 'end') this.expected('an operator or the end');
    return expression;
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)] as Token;
  }

  private take(...texts: string[]): string | undefined {
    const { text } = this.peek();
    if (!texts.includes(text)) return undefined;
    this.index++;
    return text;
  }

  private fail(message: string, token: Token, hint?: string): never {
    throw selectorFault(this.selector, message, hint, token.at);
  }

  private expected(what: string): never {
    const token = this.peek();
    const isQuote = token.text === '"' || token.text === "'";
    const found = token.kind === 'end' ? 'the end' : isQuote ? 'a quote that is never closed' : `"${token.text}"`;
    const hint =
      isQuote || token.kind === 'end'
        ? undefined
        : 'If the template is for text or JSON, pass --from. A literal starts with ":".';
    this.fail(
      `invalid XPath: expected ${what}, but found ${found}`,
      token,
      syntaxHint(this.tokens[this.index - 1]?.text, token.text) ?? hint,
    );
  }

  private need(text: string): void {
    if (!this.take(text)) this.expected(`"${text}"`);
  }

  private nodes(expression: Expression, token: Token, what: string): Expression {
    if (expression.type !== 'nodes')
      this.fail(`invalid XPath: ${what} takes nodes, not a ${expression.type}`, token, 'Give it a path.');
    return expression;
  }

  private binary(level = 0): Expression {
    const operators = OPERATORS[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let operator = this.take(...operators); operator; operator = this.take(...operators)) {
      const args: [Expression, Expression] = [left, this.binary(level + 1)];
      if (operator === 'or' || operator === 'and') left = { kind: 'logic', type: 'boolean', operator, args };
      else if (level < 4) left = { kind: 'comparison', type: 'boolean', operator: operator as Comparison, args };
      else
        left = { kind: 'arithmetic', type: 'number', operator: operator as Arithmetic, args, selector: this.selector };
    }
    return left;
  }

  private unary(): Expression {
    if (++this.depth > MAX_DEPTH) this.fail(`the XPath passes the nesting limit of ${MAX_DEPTH} levels`, this.peek());
    const expression: Expression = this.take('-')
      ? { kind: 'negation', type: 'number', args: [this.unary()], selector: this.selector }
      : this.union();
    this.depth--;
    return expression;
  }

  private union(): Expression {
    const args = [this.path()];
    const bar = this.peek();
    while (this.take('|')) args.push(this.path());
    if (args.length === 1) return args[0] as Expression;
    return { kind: 'union', type: 'nodes', args: args.map((arg) => this.nodes(arg, bar, '|')) };
  }

  private path(): Expression {
    const token = this.peek();
    const isCall = token.kind === 'name' && this.peek(1).text === '(' && !isNodeType(token.text);
    if (
      isCall ||
      token.text === '(' ||
      token.kind === 'string' ||
      token.kind === 'number' ||
      token.kind === 'variable'
    ) {
      let base = this.primary();
      if (this.peek().text === '[')
        base = {
          kind: 'filter',
          type: 'nodes',
          base: this.nodes(base, this.peek(), 'a predicate'),
          predicates: this.predicates(),
        };
      if (this.peek().text !== '/' && this.peek().text !== '//') return base;
      return {
        ...CONTEXT,
        start: base === CONTEXT ? 'context' : this.nodes(base, this.peek(), '/'),
        steps: this.steps([]),
      };
    }
    if (token.text !== '/' && token.text !== '//') return { ...CONTEXT, steps: this.steps([this.step()]) };
    const next = this.peek(1);
    const isBareRoot = token.text === '/' && next.kind !== 'name' && !['*', '@', '.', '..'].includes(next.text);
    if (isBareRoot) this.index++;
    return { ...CONTEXT, start: 'root', steps: isBareRoot ? [] : this.steps([]) };
  }

  private steps(steps: Step[]): Step[] {
    for (let slash = this.take('/', '//'); slash; slash = this.take('/', '//')) {
      if (slash === '//') steps.push(anyNode('descendant-or-self'));
      steps.push(this.step());
    }
    return simplified(steps);
  }

  private step(): Step {
    if (this.take('.')) return anyNode('self');
    if (this.take('..')) return anyNode('parent');
    let axis: Axis = this.take('@') ? 'attribute' : 'child';
    const token = this.peek();
    if (axis === 'child' && this.peek(1).text === '::') {
      if (!(AXES as readonly string[]).includes(token.text))
        this.fail(`unknown XPath axis ${token.text}`, token, suggest(token.text, AXES));
      axis = token.text as Axis;
      this.index += 2;
    }
    return { axis, test: this.nodeTest(axis), predicates: this.predicates() };
  }

  private nodeTest(axis: Axis): NodeTest {
    if (this.take('*')) return { type: 'name' };
    const token = this.peek();
    if (token.kind !== 'name') this.expected('a name');
    this.index++;
    if (!this.take('(')) return this.nameTest(token, axis);
    const type = token.text;
    if (!isNodeType(type))
      this.fail(
        `invalid XPath: ${type}() cannot be a step`,
        token,
        functionHint(type) ?? `In XPath 1.0 the path goes inside: ${type}(a/b).`,
      );
    const target =
      type === 'processing-instruction' && this.peek().kind === 'string'
        ? this.take(this.peek().text)?.slice(1, -1)
        : undefined;
    this.need(')');
    return { type, target };
  }

  private nameTest(token: Token, axis: Axis): NodeTest {
    const { namespaces, strictNamespaces } = this.options;
    const written = intern(token.text);
    const [prefix, local] = written.split(':') as [string, string?];
    if (local === undefined) {
      if (strictNamespaces) return { type: 'name', written, uri: '' };
      return axis === 'attribute' || axis === 'namespace'
        ? { type: 'name', written }
        : { type: 'name', plain: written };
    }
    if (prefix === '*') return { type: 'name', local: intern(local) };
    const uri = namespaces.get(prefix) ?? (prefix === 'xml' ? XML_NAMESPACE : undefined);
    if (uri !== undefined) return { type: 'name', uri: intern(uri), local: local === '*' ? undefined : intern(local) };
    if (strictNamespaces)
      this.fail(`the prefix ${prefix} is not bound`, token, `Pass --ns ${prefix}=URI, or add it to $namespaces.`);
    return local === '*' ? { type: 'name', prefix } : { type: 'name', written };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take('[')) {
      this.openPredicates++;
      predicates.push(this.binary());
      this.openPredicates--;
      this.need(']');
    }
    return predicates;
  }

  private primary(): Expression {
    const token = this.peek();
    this.index++;
    if (token.kind === 'string') return { kind: 'string', type: 'string', value: token.text.slice(1, -1) };
    if (token.kind === 'number')
      return {
        kind: 'number',
        type: 'number',
        value: Number(token.text),
        digits: /^\d{16}/.test(token.text) ? token.text : undefined,
      };
    if (token.kind === 'name') return this.call(token);
    if (token.kind === 'variable') {
      const { vars } = this.options;
      const name = token.text.slice(1);
      if (vars && !vars.has(name)) {
        const [message, hint] = unknownVariable(name, vars);
        this.fail(message, token, hint);
      }
      return { kind: 'string', type: 'string', value: vars?.get(name) ?? '' };
    }
    const inner = this.binary();
    this.need(')');
    return inner;
  }

  private call(token: Token): Expression {
    const name = token.text;
    const signature = SIGNATURES.get(name);
    if (!signature)
      this.fail(`unknown XPath function ${name}`, token, functionHint(name) ?? suggest(name, [...SIGNATURES.keys()]));
    this.need('(');
    const args: Expression[] = [];
    if (!this.take(')')) {
      do args.push(this.binary());
      while (this.take(','));
      this.need(')');
    }
    const { type, parameters, required, variadic, usesContext } = signature;
    if (args.length < required || (args.length > parameters.length && !variadic)) {
      const wanted = variadic ? `${required} or more` : [...new Set([required, parameters.length])].join(' or ');
      this.fail(`${name}() takes ${wanted} argument${wanted === '1' ? '' : 's'}, not ${args.length}`, token);
    }
    if (name === 'current' && this.openPredicates === 0) return CONTEXT;
    if (usesContext && args.length === 0) args.push(CONTEXT);
    for (const [index, arg] of args.entries())
      if (/nodes|values/.test(parameterOf(name, index))) this.nodes(arg, token, `${name}()`);
    if (name === 'matches' || name === 'replace') this.checkRegex(token, args[1], args[name === 'matches' ? 2 : 3]);
    return { kind: 'call', type, name, args };
  }

  private checkRegex(token: Token, ...parts: (Expression | undefined)[]): void {
    const [source = '', flags = ''] = parts.map((part) => (part?.kind === 'string' ? part.value : ''));
    try {
      xpathRegex(source, flags);
    } catch (error) {
      this.fail(regexFault(error), token, 'The regex has JavaScript syntax, and the flags are i, m and s.');
    }
  }
}

export function parseXPath(selector: Selector, options: XPathOptions): Expression {
  if (selector.form || selector.isRegex) {
    throw selectorFault(
      selector,
      `${selector.text} selects text, but this part of the template reads XML`,
      'To read an element as text, use {"$in": path, "$from": "text", "$value": …}, or the match filter.',
    );
  }
  return new Parser(selector, options).whole();
}

/** Parses a selector that stands first in a list, or in `$each` or `$in`. */
export function parseRecordPath(selector: Selector, options: XPathOptions): Expression {
  const expression = parseXPath(selector, options);
  if (expression.type === 'nodes') return expression;
  throw selectorFault(
    selector,
    `this selects a ${expression.type}, not nodes`,
    'A list is [path, template]; a fixed list starts with null.',
  );
}
