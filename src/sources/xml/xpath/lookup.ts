// `//client[@id = current()/@client]` asks the same clients about every record. They are indexed by the side of the
// comparison that reads them, and the index narrows them down for the predicates, which still decide.
import { checkMemory } from '../../../base/limits.js';
import type { Tree } from '../tree.js';
import {
  CONTEXT,
  type Expression,
  isCall,
  isPositional,
  operandsOf,
  type Path,
  type Step,
  usesCurrent,
} from './ast.js';
import { isReverse, isSideways } from './axes.js';
import { valueSet } from './compare.js';
import { type Compile, type Evaluator, inDocumentOrder } from './evaluator.js';
import { compileReach, compileSieve } from './steps.js';

/** The keys of a candidate, and those that the record asks for. */
interface Keys {
  of: Evaluator<string[]>;
  wanted: Evaluator<string[]>;
}

/** Those of the candidates that may pass, in document order. */
type Narrow = (tree: Tree, candidates: readonly number[]) => readonly number[];

function ignoresContext(expression: Expression): boolean {
  if (isCall(expression, 'position', 'last', 'lang')) return false;
  return (
    !(expression.kind === 'path' && expression.start === 'context') && operandsOf(expression).every(ignoresContext)
  );
}

/** Keys for a test that holds only where both sides have one in common. */
function keysFor(test: Expression, compile: Compile): Keys | undefined {
  if (test.kind === 'logic') {
    const [left, right] = test.args.map((part) => keysFor(part, compile));
    if (!left || !right) return test.operator === 'and' ? (left ?? right) : undefined;
    const combined =
      (a: Keys['of'], b: Keys['of']): Keys['of'] =>
      (...focus) => {
        const [first, second] = [a(...focus), b(...focus)];
        if (test.operator === 'or') return [...first.map((key) => `<${key}`), ...second.map((key) => `>${key}`)];
        return first.flatMap((key) => second.map((other) => `${key}\0${other}`));
      };
    return { of: combined(left.of, right.of), wanted: combined(left.wanted, right.wanted) };
  }
  if (test.kind !== 'comparison' || test.operator !== '=' || test.args.some(({ type }) => type === 'boolean'))
    return undefined;
  const [own, asked] = usesCurrent(test.args[0]) ? [test.args[1], test.args[0]] : test.args;
  if (usesCurrent(own) || !usesCurrent(asked) || !ignoresContext(asked)) return undefined;
  const as = test.args.some(({ type }) => type === 'number') ? 'number' : 'string';
  const keys = (side: Expression): Keys['of'] => {
    const values = valueSet(side, as, compile);
    return (tree, node, position, size) => Array.from(values(tree, node, position, size), String);
  };
  return { of: keys(own), wanted: keys(asked) };
}

function narrowing({ of, wanted }: Keys): Narrow {
  // Candidates that many records share are the same array each time. Others are seen once, and not worth an index.
  const indexes = new WeakMap<readonly number[], Map<string, number[]> | undefined>();
  return (tree, candidates) => {
    if (candidates.length < 16) return candidates;
    if (!indexes.has(candidates)) {
      indexes.set(candidates, undefined);
      return candidates;
    }
    let index = indexes.get(candidates);
    if (!index) {
      index = new Map();
      for (const node of candidates) {
        checkMemory();
        for (const key of of(tree, node, 1, 1)) if (!index.get(key)?.push(node)) index.set(key, [node]);
      }
      indexes.set(candidates, index);
    }
    const known = index;
    const hits = wanted(tree, tree.current, 1, 1).map((key) => known.get(key) ?? []);
    return hits.length === 1 ? (hits[0] as number[]) : inDocumentOrder(hits.flat());
  };
}

/** Parts predicates into those that are the same for every record, and the rest, with a way to narrow for them. */
function splitLookup(
  predicates: Expression[],
  compile: Compile,
): { shared: Expression[]; own: Expression[]; narrow: Narrow } | undefined {
  const first = predicates.findIndex(usesCurrent);
  if (first === -1) return undefined;
  const own = predicates.slice(first);
  const counting = own.findIndex(isPositional);
  const tests = counting === -1 ? own : own.slice(0, counting);
  const all = tests.reduce<Expression | undefined>(
    (left, right) => (left ? { kind: 'logic', type: 'boolean', operator: 'and', args: [left, right] } : right),
    undefined,
  );
  const keys = all && keysFor(all, compile);
  return keys && { shared: predicates.slice(0, first), own, narrow: narrowing(keys) };
}

export function filterLookup(
  filter: Extract<Expression, { kind: 'filter' }>,
  compile: Compile,
): Evaluator<number[]> | undefined {
  const lookup = splitLookup(filter.predicates, compile);
  if (!lookup) return undefined;
  const [candidates, sieve] = [
    compile.nodes({ ...filter, predicates: lookup.shared }),
    compileSieve(lookup.own, compile),
  ];
  return (tree, node, position, size) =>
    sieve(tree, lookup.narrow(tree, candidates(tree, node, position, size)) as number[]);
}

/** The nodes of a path whose last step is a lookup; undefined if no index can serve it. */
export function stepLookup(path: Path, compile: Compile): Evaluator<number[]> | undefined {
  const [before, step] = [path.steps.slice(0, -1), path.steps.at(-1) as Step];
  const lookup = splitLookup(step.predicates, compile);
  if (!lookup) return undefined;
  const { shared, own, narrow } = lookup;
  const sieve = compileSieve(own, compile);
  if (isSideways(step.axis) && !shared.some(isPositional)) {
    const [contexts, reach] = [
      compile.nodes({ ...path, steps: before }),
      compileReach({ ...step, predicates: shared }, compile),
    ];
    return (tree, node, position, size) =>
      inDocumentOrder(
        contexts(tree, node, position, size).flatMap((context) => {
          const { list, from, to, holes } = reach(tree, context);
          const [low, high] = from < to ? [list[from] as number, list[to - 1] as number] : [1, 0];
          const found = narrow(tree, list).filter(
            (hit) => hit >= low && hit <= high && !holes.some((hole) => list[hole] === hit),
          );
          return sieve(tree, isReverse(step.axis) ? found.reverse() : found);
        }),
      );
  }
  const counts = own.some(isPositional);
  if (counts && step.axis !== 'child') return undefined;
  const candidates = compile.nodes({
    ...CONTEXT,
    start: path.start,
    steps: [...before, { ...step, predicates: shared }],
  });
  return (tree, node, position, size) => {
    const found = narrow(tree, candidates(tree, node, position, size));
    if (!counts) return sieve(tree, found as number[]);
    // Positions count among the children of one parent.
    const families = new Map<number, number[]>();
    for (const hit of found) if (!families.get(tree.parent(hit))?.push(hit)) families.set(tree.parent(hit), [hit]);
    return inDocumentOrder([...families.values()].flatMap((family) => sieve(tree, family)));
  };
}
