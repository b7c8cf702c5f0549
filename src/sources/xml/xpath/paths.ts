import { NONE, ROOT, type Tree } from '../tree.js';
import { CONTEXT, type Path, type Step, usesCurrent } from './ast.js';
import { isDownward, isSideways } from './axes.js';
import { type Compile, type Evaluator, inDocumentOrder } from './evaluator.js';
import { compileFind, type Find } from './first.js';
import { stepLookup } from './lookup.js';
import { sizeOf } from './sideways.js';
import { compileReach, compileStep, variesByContext } from './steps.js';

/** In `ancestor::shop/total`, every record asks the same ancestor. Gives the steps up, and the search from there. */
function splitAtAncestor({ steps }: Path): [Step[], Step[]] | undefined {
  const turn = steps.findLastIndex(({ axis }) => axis.startsWith('ancestor')) + 1;
  const search = steps.slice(turn);
  return turn > 0 && search.some(({ axis }) => axis !== 'attribute') && search.every(({ axis }) => isDownward(axis))
    ? [steps.slice(0, turn), search]
    : undefined;
}

export function pathNodes(path: Path, compile: Compile): Evaluator<readonly number[]> {
  const asking = path.steps.findIndex(({ predicates }) => predicates.some(usesCurrent)) + 1;
  const lookup = asking > 0 ? stepLookup({ ...path, steps: path.steps.slice(0, asking) }, compile) : undefined;
  const split = asking > 0 ? undefined : splitAtAncestor(path);
  if (split) {
    const ancestors = pathNodes({ ...path, steps: split[0] }, compile);
    const search = pathNodes({ ...CONTEXT, steps: split[1] }, compile);
    const searchFrom = (tree: Tree, node: number): readonly number[] => search(tree, node, 1, 1);
    return (tree, node, position, size) => {
      const found = ancestors(tree, node, position, size)
        .map((ancestor) => tree.remember(ancestor, searchFrom))
        .filter((nodes) => nodes.length > 0);
      return found.length === 1 ? (found[0] as readonly number[]) : inDocumentOrder(found.flat());
    };
  }
  const { start } = path;
  const origin: Evaluator<readonly number[]> =
    lookup ?? (start === 'context' ? (_, node) => [node] : start === 'root' ? () => [ROOT] : compile.nodes(start));
  const steps = path.steps.slice(lookup ? asking : 0).map((step) => compileStep(step, compile));
  return (tree, node, position, size) => {
    let nodes = origin(tree, node, position, size);
    for (const advance of steps) nodes = advance(tree, nodes);
    return nodes;
  };
}

export function firstOf(nodes: Evaluator<readonly number[]>): Evaluator<number> {
  return (tree, node, position, size) => nodes(tree, node, position, size)[0] ?? NONE;
}

/** A search that stops at the first match that `accept` takes. Undefined if the path allows none. */
export function searchFor(path: Path, compile: Compile, accept?: Find): Find | undefined {
  if (typeof path.start !== 'string' || usesCurrent(path) || splitAtAncestor(path)) return undefined;
  const find = compileFind(path.steps, compile, accept);
  return find && path.start === 'root' ? (tree) => find(tree, ROOT) : find;
}

export function pathFirst(path: Path, compile: Compile): Evaluator<number> {
  return searchFor(path, compile) ?? firstOf(pathNodes(path, compile));
}

/** `count(preceding-sibling::x)` numbers records, and needs no list of them. Undefined for other paths. */
export function pathCount({ start, steps: [step, more] }: Path, compile: Compile): Evaluator<number> | undefined {
  if (start !== 'context' || !step || more || !isSideways(step.axis) || step.predicates.some(variesByContext))
    return undefined;
  const reach = compileReach(step, compile);
  return (tree, node) => sizeOf(reach(tree, node));
}
