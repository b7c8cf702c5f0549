// Walking a sideways axis from every record would be quadratic. Instead the candidates are listed once, for the
// parent or for the document, and each node's share of that list is found by bisection.
import { ATTRIBUTE, NONE, ROOT, type Tree } from '../tree.js';
import type { Axis } from './ast.js';

/** The nodes along an axis: `list` from `from` up to `to`, less the indexes in `holes`, which run from high to low. */
export interface AxisRange {
  list: readonly number[];
  from: number;
  to: number;
  holes: number[];
}

/** How many entries of the sorted `list` are below `node`. */
function rank(list: readonly number[], node: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((list[middle] as number) < node) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The node whose children or descendants are the candidates; NONE if there are none. */
export function ownerOf(axis: Axis, tree: Tree, node: number): number {
  if (!axis.endsWith('sibling')) return ROOT;
  return tree.kind(node) >= ATTRIBUTE ? NONE : tree.parent(node);
}

export function reacher(
  axis: Axis,
  candidates: (tree: Tree, owner: number) => readonly number[],
): (tree: Tree, node: number) => AxisRange {
  const forward = axis.startsWith('following');
  return (tree, node) => {
    const owner = ownerOf(axis, tree, node);
    const list = owner === NONE ? [] : tree.remember(owner, candidates);
    const holes: number[] = [];
    if (forward) return { list, from: rank(list, tree.end(node)), to: list.length, holes };
    for (let ancestor = tree.parent(node); ancestor > owner; ancestor = tree.parent(ancestor)) {
      const index = rank(list, ancestor);
      if (list[index] === ancestor) holes.push(index);
    }
    return { list, from: 0, to: rank(list, node), holes };
  };
}

export function sizeOf({ from, to, holes }: AxisRange): number {
  return to - from - holes.length;
}

/** Up to `count` of the nodes, from the start or from the end of the document. */
export function take({ list, from, to, holes }: AxisRange, count: number, backwards: boolean): number[] {
  const nodes: number[] = [];
  for (let at = backwards ? to - 1 : from; at >= from && at < to && nodes.length < count; at += backwards ? -1 : 1) {
    if (!holes.includes(at)) nodes.push(list[at] as number);
  }
  return nodes;
}

/** Gives the nodes of a reach that no earlier reach along the same list had. All start, or all end, with the list. */
export function newcomers(): (reach: AxisRange) => number[] {
  const known = new WeakMap<readonly number[], { from: number; to: number; missed: number[] }>();
  return ({ list, from, to, holes }) => {
    const met = known.get(list) ?? { from, to: from, missed: [] };
    const waiting = met.missed;
    for (let at = from; at < met.from; at++) waiting.push(at);
    for (let at = met.to; at < to; at++) waiting.push(at);
    const isReached = (at: number): boolean => at < to && !holes.includes(at);
    const missed = waiting.filter((at) => !isReached(at));
    known.set(list, { from: Math.min(from, met.from), to: Math.max(to, met.to), missed });
    return waiting.filter(isReached).map((at) => list[at] as number);
  };
}
