import { filterGuarded, mapGuarded } from '../../../base/regex/guard.js';
import type { Tree } from '../tree.js';
import { contains, type Expression, hasWatch, isCall, isPositional, type Step, usesCurrent } from './ast.js';
import { collector, compileTest, isReverse, isSideways } from './axes.js';
import { type Compile, type Evaluator, inDocumentOrder } from './evaluator.js';
import { type AxisRange, newcomers, ownerOf, reacher, take } from './sideways.js';

const ALL = Number.POSITIVE_INFINITY;

type Sieve = (tree: Tree, nodes: number[]) => number[];

/** From context nodes to the step's nodes, both in document order. */
type Advance = (tree: Tree, contexts: readonly number[]) => number[];

export function runsRegex(expression: Expression): boolean {
  return contains(expression, (part) => isCall(part, 'matches', 'replace'));
}

function compilePredicate(predicate: Expression, compile: Compile): Evaluator<boolean> {
  if (predicate.type !== 'number') return compile.boolean(predicate);
  const wanted = compile.number(predicate);
  return (tree, node, position, size) => wanted(tree, node, position, size) === position;
}

/** Applies predicates to nodes that are in the order of their axis. */
export function compileSieve(predicates: Expression[], compile: Compile): Sieve {
  const sieves = predicates.map((predicate): Sieve => {
    const test = compilePredicate(predicate, compile);
    if (!runsRegex(predicate))
      return (tree, nodes) => nodes.filter((node, index) => test(tree, node, index + 1, nodes.length));
    return (tree, nodes) => filterGuarded(nodes, (node, index) => test(tree, node, index + 1, nodes.length));
  });
  return (tree, nodes) => {
    let kept = nodes;
    for (const sieve of sieves) kept = sieve(tree, kept);
    return kept;
  };
}

/** The highest position that a predicate can accept, as with `[1]` or `[position() < 3]`. */
function highestPosition(predicate: Expression | undefined): number {
  if (predicate?.kind === 'number') return predicate.value;
  if (predicate?.kind !== 'comparison') return ALL;
  const [left, right] = predicate.args;
  return isCall(left, 'position') && right.kind === 'number' && ['=', '<', '<='].includes(predicate.operator)
    ? right.value
    : ALL;
}

/** Whether a predicate may judge one node differently from one context or record to the next. */
export const variesByContext = (predicate: Expression): boolean => isPositional(predicate) || usesCurrent(predicate);

/** The predicates before the first that varies, which judge a node whatever its context, and the rest. */
function splitPredicates({ predicates }: Step): [Expression[], Expression[]] {
  const first = predicates.findIndex(variesByContext);
  return first === -1 ? [predicates, []] : [predicates.slice(0, first), predicates.slice(first)];
}

/** For a sideways step: the nodes that pass its test and its leading predicates. */
export function compileReach(step: Step, compile: Compile): (tree: Tree, node: number) => AxisRange {
  const axis = step.axis.endsWith('sibling') ? 'child' : 'descendant';
  const reachWith = (predicates: Expression[]): ReturnType<typeof reacher> => {
    const candidates = compileStep({ axis, test: step.test, predicates }, compile);
    return reacher(step.axis, (tree, owner) => candidates(tree, [owner]));
  };
  const [leading] = splitPredicates(step);
  const reach = reachWith(leading);
  if (!leading.some(hasWatch)) return reach;
  // Some candidates are never on the axis, so the watches see each one only when it is first reached.
  const [reachAll, fresh, sieve] = [reachWith([]), newcomers(), compileSieve(leading, compile)];
  return (tree, node) => {
    const { notes } = tree;
    sieve(tree, fresh(reachAll(tree, node)));
    tree.notes = undefined;
    const result = reach(tree, node);
    tree.notes = notes;
    return result;
  };
}

/** The step's nodes from one context node, in the order of the axis. */
function compileFromOne(step: Step, compile: Compile): (tree: Tree, node: number) => number[] {
  if (isSideways(step.axis)) {
    const reach = compileReach(step, compile);
    const [, counting] = splitPredicates(step);
    const wantsLast = counting[0] !== undefined && isCall(counting[0], 'last');
    const count = wantsLast ? 1 : highestPosition(counting[0]);
    const backwards = isReverse(step.axis) !== wantsLast;
    const sieve = compileSieve(counting, compile);
    return (tree, node) => sieve(tree, take(reach(tree, node), count, backwards));
  }
  const collect = collector(step.axis, compileTest(step));
  const enough = highestPosition(step.predicates[0]);
  const sieve = compileSieve(step.predicates, compile);
  return (tree, node) => {
    const found: number[] = [];
    collect(tree, node, found, enough);
    return sieve(tree, found);
  };
}

function positionalStep(step: Step, compile: Compile): Advance {
  const fromOne = compileFromOne(step, compile);
  if (step.predicates.some(runsRegex))
    return (tree, contexts) => inDocumentOrder(mapGuarded(contexts, (node) => fromOne(tree, node)).flat());
  return (tree, contexts) => {
    const found: number[] = [];
    for (const context of contexts) for (const node of fromOne(tree, context)) found.push(node);
    return inDocumentOrder(found);
  };
}

/** Of the contexts that share a list of candidates, one reaches all that the others do. */
function sidewaysStep(step: Step, compile: Compile): Advance {
  const reach = compileReach(step, compile);
  const reverse = isReverse(step.axis);
  return (tree, contexts) => {
    const widest = new Map<number, number>();
    for (const node of contexts) {
      const owner = ownerOf(step.axis, tree, node);
      const known = widest.get(owner);
      if (known === undefined || reverse || tree.end(node) < tree.end(known)) widest.set(owner, node);
    }
    return inDocumentOrder([...widest.values()].flatMap((node) => take(reach(tree, node), ALL, false)));
  };
}

export function compileStep(step: Step, compile: Compile): Advance {
  if (step.predicates.some(isPositional)) return positionalStep(step, compile);
  if (isSideways(step.axis)) return (step.predicates.some(usesCurrent) ? positionalStep : sidewaysStep)(step, compile);
  const collect = collector(step.axis, compileTest(step));
  const sieve = compileSieve(step.predicates, compile);
  const skipsNested = step.axis === 'descendant';
  return (tree, contexts) => {
    const found: number[] = [];
    let covered = 0;
    for (const node of contexts) {
      if (node < covered) continue;
      collect(tree, node, found, ALL);
      if (skipsNested) covered = tree.end(node);
    }
    return sieve(tree, inDocumentOrder(found));
  };
}
