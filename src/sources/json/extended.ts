// A path with the extensions of jsonpath-plus is cut into steps, and each step that RFC 9535 can read has its meaning.
import { isNumeric, wholeDigits } from '../../base/number.js';
import { filterGuarded, mapGuarded } from '../../base/regex/guard.js';
import { isObject, member, type Value } from '../../base/value.js';
import { load } from '../../platform/load.js';
import { type Selector, selectorFault } from '../../template/check/selector.js';
import { childNode, childrenOf, type JsonNode, type Query } from './node.js';
import { compileQuery, containersUnder } from './query.js';
import { compileScript } from './script.js';
import { blanked, outline, splitOutside, withoutLeadingZeros } from './syntax.js';
import { keyOf, lengthOf, reservedNames, respelt } from './variables.js';

type Transform = (nodes: JsonNode[]) => JsonNode[];

const TYPES: Record<string, (value: Value) => boolean> = {
  '@null()': (value) => value === null,
  '@boolean()': (value) => typeof value === 'boolean',
  '@string()': (value) => typeof value === 'string',
  '@number()': isNumeric,
  '@integer()': (value) => isNumeric(value) && wholeDigits(value) !== undefined,
  '@array()': Array.isArray,
  '@object()': (value) => Array.isArray(value) || isObject(value),
  '@scalar()': (value) => !Array.isArray(value) && !isObject(value),
};

/** A step in a path's outline: its dots, and an operator, brackets or a name. */
const STEP = /\s*(\.{0,2})(\^|~$|@[a-z]+\(\)|\[_+\]|"+|(?:(?!@[a-z]+\(\))[^.[\]()'" \t\r\n=~^])+)/y;

/** Unlike the RFC's names, this one may be an index. */
function named(node: JsonNode, name: unknown): JsonNode[] {
  const key = `${name}`;
  if (!isObject(node.value)) return childrenOf(node).filter(({ step }) => `${step}` === key);
  const value = member(node.value, key);
  return value === undefined ? [] : [childNode(node, key, value)];
}

class ExtendedPath {
  /** Where the current run began. */
  start!: JsonNode;
  private readonly names = reservedNames(() => this.start);

  constructor(private readonly selector: Selector) {}

  private invalid(hint = 'Check its brackets and quotes. A ~ comes last.'): Error {
    return selectorFault(this.selector, 'invalid JSONPath', hint);
  }

  /** `text` is a path without its first `$` or `@`. */
  steps(text: string): Query {
    const shape = outline(text);
    const steps: Transform[] = [];
    for (let at = 0; at < text.length; ) {
      STEP.lastIndex = at;
      const [whole, dots = '', form = ''] = STEP.exec(shape) ?? [];
      if (!whole) throw this.invalid();
      const isName = !/^[[^~]|\)$/.test(form);
      if (isName && !dots && text[at - 1] !== '^') throw this.invalid('Put a . or a [ before each step.');
      at += whole.length;
      const body = text.slice(at - form.length, at);
      // To jsonpath-plus, a dot that no name follows descends.
      if (dots === '..' || (dots && !isName && body !== '^')) steps.push((nodes) => containersUnder(nodes));
      const query = dots === '.' && body === 'length' && at === text.length ? lengthOf : this.step(body);
      steps.push((nodes) => mapGuarded(nodes, query).flat());
    }
    return (node) => steps.reduce((nodes, step) => step(nodes), [node]);
  }

  private step(body: string): Query {
    if (body === '^') return ({ parent }) => (parent ? [parent] : []);
    if (body === '~') return (node) => [keyOf(node)];
    if (body.endsWith('()')) {
      const test = TYPES[body];
      if (!test) throw this.invalid(`The types are ${Object.keys(TYPES).join(', ')}.`);
      return (node) => (test(node.value) ? [node] : []);
    }
    const inBrackets = body.startsWith('[');
    const picks = splitOutside(inBrackets ? body.slice(1, -1) : body, ',').map((part) =>
      !inBrackets && /^\d+$/.test(part) ? (node: JsonNode) => named(node, part) : this.pick(part),
    );
    return (node) => picks.flatMap((pick) => pick(node));
  }

  private pick(part: string): Query {
    const standard = this.standard(part.startsWith('?') ? respelt(part) : part);
    if (standard) return standard;
    const shape = outline(part);
    if (/^\?\s*\(_+\)$/.test(shape)) return this.filter(part.slice(part.indexOf('(') + 1, -1));
    if (part.startsWith('?')) throw this.invalid('Check the filter. One in JavaScript needs parentheses: [?(…)].');
    if (/^\(_+\)$/.test(shape)) {
      const script = compileScript(this.selector, part);
      return (node) => {
        const name = script(node, this.start);
        return name === undefined ? [] : named(node, name);
      };
    }
    if (!/^"+$|^[^'"()[\]]+$/.test(shape)) throw this.invalid();
    const name = /^['"]/.test(part) ? part.slice(1, -1) : part.replace(/^`/, '');
    return (node) => named(node, name);
  }

  private standard(part: string | undefined): Query | undefined {
    if (part === undefined) return undefined;
    const { compile } = load('json-p3');
    try {
      return compileQuery(compile(withoutLeadingZeros(`$[${part}]`)), this.names);
    } catch {
      return undefined;
    }
  }

  /** Alternatives are tried apart, so that a member that one of them misses does not fail the others. */
  private filter(expression: string): Query {
    const alternatives = /[?;,]/.test(outline(expression)) ? [expression] : splitOutside(expression, '||');
    const tests = alternatives.map((text): ((node: JsonNode) => unknown) => {
      if (!text) throw this.invalid();
      if (/^@[.[]/.test(text) && /\[\s*\?/.test(blanked(text))) {
        const nested = this.steps(text.slice(1));
        return (node) => nested(node).length > 0;
      }
      const script = compileScript(this.selector, text);
      return (node) => script(node, this.start);
    });
    return (node) => filterGuarded(childrenOf(node), (child) => tests.some((test) => test(child)));
  }
}

/** `path` starts with `$`, which stands for the node that the query is given. */
export function compileExtended(selector: Selector, path: string): Query {
  const extended = new ExtendedPath(selector);
  const query = extended.steps(path.slice(1));
  return (node) => {
    extended.start = node;
    return query(node);
  };
}
