// Most selectors want only their first match. These closures stop at it, and build no node-set on the way.
import { Forest } from '../forest.js';
import { ATTRIBUTE, NONE, type Tree } from '../tree.js';
import { hasWatch, isPositional, type Step } from './ast.js';
import { compileTest, isDownward, isSideways, type Test } from './axes.js';
import type { Compile } from './evaluator.js';
import { compileReach, compileStep, runsRegex } from './steps.js';

/** The first node that the remaining steps reach from `node`, or NONE. */
export type Find = (tree: Tree, node: number) => number;

const NO_BOUND = 0x7fffffff;

function acceptor(step: Step, compile: Compile): Test {
  const test = compileTest(step);
  if (step.predicates.length === 0) return test;
  const predicates = step.predicates.map(compile.boolean);
  return (tree, node) => test(tree, node) && predicates.every((predicate) => predicate(tree, node, 1, 1));
}

/** What is found from a candidate lies within it, so candidates past the best find so far cannot beat it. */
function firstAmong(
  tree: Tree,
  list: readonly number[],
  from: number,
  to: number,
  holes: number[],
  rest: Find,
): number {
  let best = NO_BOUND;
  for (let at = from; at < to && (list[at] as number) < best; at++) {
    const found = holes.includes(at) ? NONE : rest(tree, list[at] as number);
    if (found !== NONE && found < best) best = found;
  }
  return best === NO_BOUND ? NONE : best;
}

function findAlong(step: Step, rest: Find, compile: Compile): Find {
  const isPlain = !step.predicates.some(isPositional);
  if (isPlain && (step.axis === 'child' || step.axis === 'attribute')) {
    const accepts = acceptor(step, compile);
    const isChild = step.axis === 'child';
    return (tree, node) => {
      for (let at = node + 1, end = isChild ? tree.end(node) : tree.attributesEnd(node); at < end; at = tree.end(at)) {
        const found = (!isChild || tree.kind(at) < ATTRIBUTE) && accepts(tree, at) ? rest(tree, at) : NONE;
        if (found !== NONE) return found;
      }
      // Outside a forest the root has one element, so no more are to come once that has been seen.
      if (isChild && (node > 0 || step.test.type !== 'name' || tree.size === 1 || tree instanceof Forest))
        tree.searched(node);
      return NONE;
    };
  }
  if (isPlain && step.axis === 'descendant') {
    const accepts = acceptor(step, compile);
    return (tree, node) => {
      let best = NO_BOUND;
      for (let at = node + 1, end = tree.end(node); at < end && at < best; at++) {
        const found = tree.kind(at) < ATTRIBUTE && accepts(tree, at) ? rest(tree, at) : NONE;
        if (found !== NONE && found < best) best = found;
      }
      if (best === NO_BOUND) tree.searched(node);
      return best === NO_BOUND ? NONE : best;
    };
  }
  if (isPlain && isSideways(step.axis)) {
    const reach = compileReach(step, compile);
    return (tree, node) => {
      const { list, from, to, holes } = reach(tree, node);
      return firstAmong(tree, list, from, to, holes, rest);
    };
  }
  const advance = compileStep(step, compile);
  return (tree, node) => {
    const list = advance(tree, [node]);
    return firstAmong(tree, list, 0, list.length, [], rest);
  };
}

/** Undefined if only the whole node-set can tell which node is first. `accept` may turn a match down. */
export function compileFind(steps: Step[], compile: Compile, accept: Find = (_, node) => node): Find | undefined {
  const branching = steps.findIndex(({ axis }) => axis !== 'parent' && axis !== 'self');
  const descends = branching === -1 || steps.slice(branching + 1).every(({ axis }) => isDownward(axis));
  // A whole node-set is sieved under one regex guard; a search would arm one for each candidate.
  if (!descends || steps.some(({ predicates }) => predicates.some(runsRegex))) return undefined;
  // What a watch notes must not depend on where a search happens to stop.
  if (steps.some(({ predicates }) => predicates.some(hasWatch))) return undefined;
  return steps.reduceRight<Find>((rest, step) => findAlong(step, rest, compile), accept);
}
