import type { Focus, Spot } from '../../template/source.js';
import type { XmlNode } from './stream/reader.js';
import { ATTRIBUTE } from './tree.js';
import { type Expression, isCall, operandsOf } from './xpath/ast.js';
import { compile } from './xpath/compile.js';

export function spotOf({ tree, id }: XmlNode): Spot {
  return { ...tree.position(id), attribute: tree.kind(id) === ATTRIBUTE ? tree.name(id).written : undefined };
}

/** The nodes that an expression takes its value from: the first of each node-set, or all that it counts or compares. */
export function spotsOf(expression: Expression, focus: Focus<XmlNode>, takesAll = false): Spot[] {
  if (expression.type !== 'nodes') {
    const isOfAll = expression.kind === 'comparison' || isCall(expression, 'count', 'sum');
    return operandsOf(expression).flatMap((part) => spotsOf(part, focus, isOfAll));
  }
  const { tree, id } = focus.node;
  tree.current = id;
  const nodes = compile.nodes(expression)(tree, id, focus.position, focus.size);
  return (takesAll ? nodes : nodes.slice(0, 1)).map((node) => spotOf({ tree, id: node }));
}
