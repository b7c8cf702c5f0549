import type { Name } from '../read/names.js';
import { ATTRIBUTE, COMMENT, ELEMENT, INSTRUCTION, NAMESPACE, NONE, TEXT, type Tree } from '../tree.js';
import type { Axis, NameTest, Step } from './ast.js';

export type Test = (tree: Tree, node: number) => boolean;

/** Appends the nodes along an axis that pass the test, nearest first, and may stop once `found` has `enough`. */
type Collect = (tree: Tree, node: number, found: number[], enough: number) => void;

export function matchesName({ written, plain, prefix, local, uri }: NameTest, name: Name): boolean {
  return (
    (written ?? name.written) === name.written &&
    (plain ?? name.plain) === name.plain &&
    (prefix ?? name.prefix) === name.prefix &&
    (local ?? name.local) === name.local &&
    (uri ?? name.uri) === name.uri
  );
}

export function compileTest({ axis, test }: Pick<Step, 'axis' | 'test'>): Test {
  const principal = axis === 'attribute' ? ATTRIBUTE : axis === 'namespace' ? NAMESPACE : ELEMENT;
  if (test.type === 'name') {
    const { written, plain } = test;
    if (plain !== undefined) return (tree, node) => tree.kind(node) === principal && tree.name(node).plain === plain;
    if (written !== undefined && test.uri === undefined)
      return (tree, node) => tree.kind(node) === principal && tree.name(node).written === written;
    return (tree, node) => tree.kind(node) === principal && matchesName(test, tree.name(node));
  }
  if (test.type === 'node') return principal === ELEMENT ? () => true : (tree, node) => tree.kind(node) === principal;
  const kind = test.type === 'text' ? TEXT : test.type === 'comment' ? COMMENT : INSTRUCTION;
  return (tree, node) =>
    tree.kind(node) === kind && (test.target === undefined || tree.name(node).written === test.target);
}

function below(test: Test, deep: boolean): Collect {
  return (tree, node, found, enough) => {
    for (let at = node + 1, end = tree.end(node); at < end; at = deep ? at + 1 : tree.end(at)) {
      if (test(tree, at) && tree.kind(at) < ATTRIBUTE && found.push(at) >= enough) return;
    }
    tree.searched(node);
  };
}

function above(test: Test, height: number): Collect {
  return (tree, node, found) => {
    for (let at = tree.parent(node), left = height; at !== NONE && left > 0; at = tree.parent(at), left--) {
      if (test(tree, at)) found.push(at);
    }
  };
}

function withSelf(test: Test, rest?: Collect): Collect {
  return (tree, node, found, enough) => {
    if (test(tree, node)) found.push(node);
    rest?.(tree, node, found, enough);
  };
}

/** For every axis but the four that run sideways. */
export function collector(axis: Axis, test: Test): Collect {
  switch (axis) {
    case 'child':
      return below(test, false);
    case 'descendant':
      return below(test, true);
    case 'descendant-or-self':
      return withSelf(test, below(test, true));
    case 'parent':
      return above(test, 1);
    case 'ancestor':
      return above(test, Number.POSITIVE_INFINITY);
    case 'ancestor-or-self':
      return withSelf(test, above(test, Number.POSITIVE_INFINITY));
    case 'self':
      return withSelf(test);
    default:
      return (tree, node, found) => {
        for (let at = node + 1, end = tree.attributesEnd(node); at < end; at++) if (test(tree, at)) found.push(at);
      };
  }
}

export function isSideways(axis: Axis): boolean {
  return axis.startsWith('following') || axis.startsWith('preceding');
}

export function isReverse(axis: Axis): boolean {
  return axis.startsWith('ancestor') || axis.startsWith('preceding');
}

/** Whether the axis stays within the node's own subtree. */
export function isDownward(axis: Axis): boolean {
  return !isSideways(axis) && !isReverse(axis) && axis !== 'parent';
}
