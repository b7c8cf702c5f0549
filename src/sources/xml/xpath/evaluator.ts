import type { Tree } from '../tree.js';
import type { Expression } from './ast.js';

export type Evaluator<T> = (tree: Tree, node: number, position: number, size: number) => T;

/** Compiles an expression for the type that is wanted of it. Parts of the compiler call each other through this. */
export interface Compile {
  /** In document order. The array may be shared, and must not be changed. */
  nodes(expression: Expression): Evaluator<readonly number[]>;
  /** The first in document order, or NONE. */
  first(expression: Expression): Evaluator<number>;
  string(expression: Expression): Evaluator<string>;
  number(expression: Expression): Evaluator<number>;
  boolean(expression: Expression): Evaluator<boolean>;
}

/** Sorts nodes into document order and drops repeats. It costs one pass if they are in order already. */
export function inDocumentOrder(nodes: number[]): number[] {
  let at = 1;
  while (at < nodes.length && (nodes[at - 1] as number) < (nodes[at] as number)) at++;
  if (at >= nodes.length) return nodes;
  const result: number[] = [];
  for (const node of Int32Array.from(nodes).sort()) if (node !== result[result.length - 1]) result.push(node);
  return result;
}

/** Works out something about a node-set. Large sets tend to be the same array each time, so their answers are kept. */
export function derived<T>(compute: (tree: Tree, nodes: readonly number[]) => T): typeof compute {
  const known = new WeakMap<readonly number[], T>();
  return (tree, nodes) => {
    if (nodes.length < 32) return compute(tree, nodes);
    if (!known.has(nodes)) known.set(nodes, compute(tree, nodes));
    return known.get(nodes) as T;
  };
}

export function stringValues(tree: Tree, nodes: readonly number[]): string[] {
  return nodes.map((node) => tree.stringValue(node));
}
