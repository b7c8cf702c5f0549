import type { Node } from '@xmldom/xmldom';
import { amend } from '../../../base/errors.js';
import { declarationText, escapeText } from '../../../base/xml-text.js';
import { load } from '../../../platform/load.js';
import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { type Focus, type Source, wholeInput } from '../../../template/source.js';
import { noteSkipped } from '../skipped.js';
import { parseEmbedded, type XmlOptions } from '../source.js';
import { ARITHMETIC, isLong, losesDigits, warnOfDigits } from '../xpath/arithmetic.js';
import type { Arithmetic, Comparison, Expression, Watch } from '../xpath/ast.js';
import { AGGREGATES, deciders, type Exact, OF_DIGITS, someExactPair } from '../xpath/digits.js';
import { checkNumber, checkSecond, type Sighting } from '../xpath/leftovers.js';
import { parseRecordPath, parseXPath } from '../xpath/parse.js';
import { type Engine, scalarSelector } from '../xpath/results.js';
import { SCALAR_FUNCTIONS, type Scalar } from '../xpath/scalars.js';
import { tbodyCaveat } from '../xpath/tbody.js';
import { type Taken, watched } from '../xpath/watch.js';
import { domReader } from './build.js';
import { admitNamespace, distinctNodes, hasDefaultUri, isInLanguage, isNamespace, localName } from './names.js';
import { childNodes, type DomNode, ELEMENT, guarded, isContainer, positionOf, stringValue, TEXT } from './nodes.js';
import { printXPath } from './print.js';

/** The parts of the xpath package that are used here. Its own types need the browser's. */
interface Result {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
  toArray(): DomNode[];
}
type Extension = (
  context: { contextNode: DomNode },
  ...args: [Result, Result, Result, ...Result[]]
) => Scalar | Result | DomNode[];
interface XPathPackage {
  parse(text: string): {
    evaluate(options: Omit<Focus<DomNode>, 'notes'> & { functions: (name: string) => Extension | undefined }): Result;
  };
}

function outerXml(node: DomNode): string {
  if (isNamespace(node)) return declarationText(node.nodeName, stringValue(node)).trimStart();
  return new (load('@xmldom/xmldom').XMLSerializer)().serializeToString(node as Node).trimStart();
}

function innerXml(node: DomNode): string {
  return isContainer(node)
    ? childNodes(node)
        .map((child) => (child.nodeType === TEXT ? escapeText(stringValue(child)) : outerXml(child)))
        .join('')
    : escapeText(stringValue(node));
}

const texts = (nodes: Result | undefined): string[] => nodes?.toArray().map(stringValue) ?? [];
const ofFirst =
  (write: (node: DomNode) => string): Extension =>
  (_, nodes) =>
    nodes?.toArray().slice(0, 1).map(write)[0] ?? '';
const ofStrings =
  (name: string): Extension =>
  (_, ...args) =>
    (SCALAR_FUNCTIONS[name] as (...values: string[]) => Scalar)(...args.map((arg) => arg.stringValue()));

/** The functions that jtx adds to XPath 1.0, those that the package gets wrong, and those that only `printXPath` writes. */
const EXTENSIONS = new Map<string, Extension>([
  ...['lower-case', 'upper-case', 'ends-with', 'matches', 'replace'].map((name): [string, Extension] => [
    name,
    ofStrings(name),
  ]),
  ...['sum', 'min', 'max'].map((name): [string, Extension] => [
    `${name}-digits`,
    (_, nodes) => AGGREGATES[name]?.(texts(nodes)) as string,
  ]),
  ...Object.entries(OF_DIGITS).map(([name, apply]): [string, Extension] => [
    `${name}-digits`,
    (_, text) => apply(text.stringValue()),
  ]),
  [
    'compare-digits',
    (_, mark, left, right) => {
      const operator = mark.stringValue() as Comparison;
      const values = (side: Result): Exact[] =>
        deciders(operator, 'toArray' in side ? texts(side) : [(side as Result).stringValue()]);
      return someExactPair(operator, values(left), values(right));
    },
  ],
  ['union', (_, ...parts) => distinctNodes(parts.flatMap((part) => part.toArray()))],
  ['string-join', (_, nodes, separator) => texts(nodes).join(separator?.stringValue() ?? '')],
  ['is-element', (_, nodes) => nodes?.toArray()[0]?.nodeType === ELEMENT],
  ['has-default-uri', ({ contextNode }) => hasDefaultUri(contextNode)],
  ['admit-namespace', ({ contextNode }) => admitNamespace(contextNode)],
  ['local-name', ({ contextNode }, nodes) => localName(nodes ? nodes.toArray()[0] : contextNode)],
  ['lang', ({ contextNode }, wanted) => isInLanguage(contextNode, wanted.stringValue())],
  ['inner-xml', ofFirst(innerXml)],
  ['outer-xml', ofFirst(outerXml)],
]);

function sighting(node: DomNode): Sighting {
  return {
    identity: () => node,
    text: () => stringValue(node),
    elementName: () => (node.nodeType === ELEMENT ? node.nodeName : undefined),
    locate: () => positionOf(node),
  };
}

function watching(watches: Watch[], notes: Notes): Extension {
  return ({ contextNode }, index, value, origin) => {
    const watch = watches[index.numberValue()] as Watch;
    if (watch.type === 'string') {
      checkNumber(watch, value.stringValue(), sighting(origin.toArray()[0] ?? contextNode), notes);
      return value;
    }
    const nodes = value.toArray();
    if (watch.first && nodes[1]) checkSecond(watch, sighting(nodes[1]), notes);
    if (!watch.asNumber) return value;
    for (const node of watch.first ? nodes.slice(0, 1) : nodes)
      checkNumber(watch, stringValue(node), sighting(node), notes);
    return value;
  };
}

function calculating(name: 'operand' | 'calculate', selector: Selector, notes: Notes): Extension {
  return ({ contextNode }, first, left, right) => {
    if (name === 'operand') {
      if (isLong(first.numberValue())) warnOfDigits(selector, positionOf(contextNode), notes);
      return first.numberValue();
    }
    const [operator, a, b] = [first.stringValue() as Arithmetic, left.numberValue(), right.numberValue()];
    const result = ARITHMETIC[operator](a, b);
    if (losesDigits(operator, a, b, result)) warnOfDigits(selector, positionOf(contextNode), notes);
    return result;
  };
}

/** A result is read inside the guard, because the package sorts nodes and gathers their text only when it is asked. */
type DomEvaluator = <T>(focus: Focus<DomNode>, read: (result: Result) => T) => T;

const nodesOf = (result: Result): DomNode[] => result.toArray();

function evaluator(selector: Selector, expression: Expression): DomEvaluator {
  const watches: Watch[] = [];
  const xpath = load('xpath') as XPathPackage;
  const text = printXPath(expression, watches);
  let parsed: ReturnType<XPathPackage['parse']> | undefined;
  return ({ node, position, size, notes }, read) => {
    const functions = (name: string): Extension | undefined => {
      if (name === 'watch') return watching(watches, notes);
      if (name === 'operand' || name === 'calculate') return calculating(name, selector, notes);
      return name === 'current' ? () => [node] : EXTENSIONS.get(name);
    };
    try {
      return guarded(() => {
        parsed ??= xpath.parse(text);
        return read(parsed.evaluate({ node, position, size, functions }));
      });
    } catch (error) {
      throw amend(error, { location: positionOf(node), ...usedAt(selector) });
    }
  };
}

function engineFor(selector: Selector): Engine<DomNode> {
  const reading = <T>(expression: Expression, read: (result: Result) => T): ((focus: Focus<DomNode>) => T) => {
    const evaluate = evaluator(selector, expression);
    return (focus) => evaluate(focus, read);
  };
  return {
    scalar: (expression) =>
      reading(expression, (result) => result[`${expression.type as 'string' | 'number' | 'boolean'}Value`]()),
    texts: (path) => reading(path, texts),
    matches: (path) => reading(path, (nodes) => nodes.booleanValue()),
    locate: positionOf,
  };
}

/** The xpath package on a W3C DOM. Selectors pass through our parser first, so both engines refuse the same ones. */
export function domSource(options: XmlOptions, seeksLeftovers: boolean): Source<DomNode, undefined> {
  const checking = (selector: Selector, expression: Expression, taken: Taken): DomEvaluator =>
    evaluator(selector, seeksLeftovers ? watched(expression, selector, taken) : expression);
  return {
    rootScope: undefined,
    countsPositions: true,
    value(selector, _scope, use = 'value') {
      const expression = parseXPath(selector, options);
      const checked = seeksLeftovers ? watched(expression, selector, use === 'value' ? 'text' : 'all') : expression;
      if (expression.type === 'nodes') {
        const evaluate = evaluator(selector, checked);
        const first = (focus: Focus<DomNode>): DomNode | undefined => evaluate(focus, nodesOf)[0];
        return {
          get(focus) {
            const node = first(focus);
            return node && stringValue(node);
          },
          locate: (focus) => positionOf(first(focus) ?? focus.node),
        };
      }
      return scalarSelector(selector, [expression, checked], use, engineFor(selector));
    },
    records(selector) {
      const expression = parseRecordPath(selector, options);
      const every = checking(selector, expression, 'all');
      const one = seeksLeftovers ? checking(selector, expression, 'node') : every;
      return {
        scope: undefined,
        all: (focus) => every(focus, nodesOf),
        first: (focus) => one(focus, nodesOf)[0],
        value: stringValue,
        caveat: options.isHtml ? tbodyCaveat(expression) : undefined,
      };
    },
    text: stringValue,
    parse: (text) => parseEmbedded(domReader(options), text),
    locate: positionOf,
    noteLeftovers: options.lenient ? noteSkipped : undefined,
    plan: ({ lists }) => ({
      obstacles: wholeInput(lists, 'the DOM engine holds the whole document'),
      open: () => domReader(options),
    }),
  };
}
