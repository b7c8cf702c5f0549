import { ATTRIBUTE, NONE, ROOT, type Tree } from '../tree.js';
import { innerXml, outerXml } from '../write.js';
import type { Call, Expression } from './ast.js';
import { AGGREGATES, OF_DIGITS } from './digits.js';
import { type Compile, derived, type Evaluator, inDocumentOrder, stringValues } from './evaluator.js';
import { pathCount } from './paths.js';
import { SCALAR_FUNCTIONS, type Scalar } from './scalars.js';
import { parameterOf } from './signatures.js';

/** The functions of a node-set's first node. With no node they give `""`. */
const NODE_FUNCTIONS: Record<string, (tree: Tree, node: number) => string> = {
  name: (tree, node) => tree.name(node).written,
  'local-name': (tree, node) => tree.name(node).local,
  'namespace-uri': (tree, node) => tree.name(node).uri,
  'inner-xml': innerXml,
  'outer-xml': outerXml,
};

function languageOf(tree: Tree, node: number): string | undefined {
  for (let element = node; element !== NONE; element = tree.parent(element)) {
    for (let at = element + 1, end = tree.attributesEnd(element); at < end; at++) {
      if (tree.name(at).written === 'xml:lang') return tree.stringValue(at).toLowerCase();
    }
  }
  return undefined;
}

function elementsById(tree: Tree): Map<string, number> {
  const elements = new Map<string, number>();
  for (let node = tree.size - 1; node > 0; node--) {
    if (tree.kind(node) !== ATTRIBUTE) continue;
    const { written } = tree.name(node);
    const owner = tree.parent(node);
    if (written === 'xml:id' || tree.rules.get(tree.name(owner).written)?.get(written)?.type === 'ID')
      elements.set(tree.stringValue(node), owner);
  }
  tree.searched(ROOT);
  return elements;
}

export function compileId(argument: Expression, compile: Compile): Evaluator<number[]> {
  const evaluate = argument.type === 'nodes' ? compile.nodes(argument) : compile.string(argument);
  return (tree, node, position, size) => {
    const value = evaluate(tree, node, position, size);
    const texts = typeof value === 'string' ? [value] : stringValues(tree, value);
    const elements = tree.remember(ROOT, elementsById);
    return inDocumentOrder(
      texts.flatMap((ids) => ids.match(/[^ \t\n\r]+/g) ?? []).flatMap((id) => elements.get(id) ?? []),
    );
  };
}

/** Any call but `id()`. */
export function compileCall({ name, args, type }: Call, compile: Compile): Evaluator<Scalar> {
  const [first, second] = args as [Expression, Expression?];
  if (name === 'position') return (_tree, _node, position) => position;
  if (name === 'last') return (_tree, _node, _position, size) => size;
  const ofDigits = type === 'string' && OF_DIGITS[name];
  if (ofDigits) {
    const text = compile.string(first);
    return (tree, node, position, size) => ofDigits(text(tree, node, position, size));
  }
  if (name === 'string' || name === 'number' || name === 'boolean') return compile[name](first);
  if (name === 'count') {
    const quick = first.kind === 'path' && pathCount(first, compile);
    if (quick) return quick;
    const nodes = compile.nodes(first);
    return (tree, node, position, size) => nodes(tree, node, position, size).length;
  }
  if (name === 'lang') {
    const wanted = compile.string(first);
    return (tree, node, position, size) => {
      const language = languageOf(tree, node);
      return (
        language !== undefined && `${language}-`.startsWith(`${wanted(tree, node, position, size).toLowerCase()}-`)
      );
    };
  }
  if (name === 'string-join') {
    const [nodes, separator] = [compile.nodes(first), second && compile.string(second)];
    return (tree, node, position, size) =>
      stringValues(tree, nodes(tree, node, position, size)).join(separator?.(tree, node, position, size) ?? '');
  }
  const aggregate = AGGREGATES[name];
  if (aggregate) {
    const [nodes, convert] = [compile.nodes(first), type === 'number' ? Number : String];
    const total = derived((tree, found) => convert(aggregate(stringValues(tree, found))));
    return (tree, node, position, size) => total(tree, nodes(tree, node, position, size));
  }
  const ofNode = NODE_FUNCTIONS[name];
  if (ofNode) {
    const find = compile.first(first);
    return (tree, node, position, size) => {
      const found = find(tree, node, position, size);
      return found === NONE ? '' : ofNode(tree, found);
    };
  }
  const apply = SCALAR_FUNCTIONS[name] as (...values: Scalar[]) => Scalar;
  const values = args.map(
    (arg, index): Evaluator<Scalar> => compile[parameterOf(name, index) as 'string' | 'number' | 'boolean'](arg),
  );
  return (tree, node, position, size) => apply(...values.map((value) => value(tree, node, position, size)));
}
