// A streamed list has a tree of its own, which holds the open elements and the anchors that have closed since it was
// last emptied. An anchor is an element whose start tag shows that it may be a record, hold records, or be an ancestor
// whose content they read. Evaluating the list's ordinary selector on that tree gives the next records, so streaming
// needs no second evaluator.

import type { Selector } from '../../../template/check/selector.js';
import { isVariable } from '../../../template/check/selector.js';
import { type Definitions, type Each, partsOf, selectorOf, walk } from '../../../template/check/tree.js';
import type { Obstacle, OuterList } from '../../../template/source.js';
import {
  CONTEXT,
  callsDirectly,
  type Expression,
  isPositional,
  type NameTest,
  type Path,
  type Step,
  usesCurrent,
} from '../xpath/ast.js';
import { holdAncestors, type Trace } from './holds.js';
import { Needs } from './needs.js';
import { ANY_ELEMENT, PathNode } from './path-nodes.js';

interface Lane {
  root: PathNode;
  /** The list's selector, from the document's root. */
  records: Expression;
  /** A selector that reads around its record, so that an ancestor is held whole. */
  holder: Selector | undefined;
}

export type Parse = (selector: Selector) => Expression;

export function isLocationPath(expression: Expression): expression is Path {
  return expression.kind === 'path' && typeof expression.start === 'string';
}

/** Whether a start tag is enough to take this step. */
function isForward({ axis, test, predicates }: Step): boolean {
  return (axis === 'child' || axis === 'descendant') && test.type === 'name' && !predicates.some(isPositional);
}

function readsContent({ predicates }: Step, selector: Selector, parse: Parse): boolean {
  const trial = new Needs(new Map(), parse);
  trial.blame(selector);
  trial.predicates(predicates, [new PathNode(trial.root.anyDepth())]);
  return trial.outside.size > 0;
}

/** The selector, if any, that calls `position` or `last` on a list's records. */
export function calling(name: string, each: Each, definitions: Definitions, parse: Parse): Selector | undefined {
  let found: Selector | undefined;
  for (const part of partsOf(each, definitions)) {
    walk(part, definitions, (template) => {
      const selector = selectorOf(template);
      if (selector && !isVariable(selector) && callsDirectly(parse(selector), name)) found ??= selector;
      return selector === undefined;
    });
  }
  return found;
}

/** The steps of the enclosing `$in` paths, and how many of them lead to each one's match. */
function enclosingSteps(within: Selector[], parse: Parse): { steps: Step[]; ends: number[] } | Obstacle {
  const steps: Step[] = [];
  const ends: number[] = [];
  for (const selector of within) {
    const path = parse(selector);
    const isPlain =
      isLocationPath(path) &&
      (path.start === 'context' || steps.length === 0) &&
      path.steps.every((step) => step.axis === 'child' && isForward(step) && step.predicates.length === 0);
    if (!isPlain)
      return { selector, reason: 'a list inside $in streams only if that path is plain names, such as /rss/channel' };
    steps.push(...path.steps);
    ends.push(steps.length);
  }
  return { steps, ends };
}

/** How many of a path's steps lead to its anchor. */
export function anchorLength(steps: Step[], selector: Selector, parse: Parse): number {
  const blocked = steps.findIndex((step) => !isForward(step));
  const forward = blocked === -1 ? steps : steps.slice(0, blocked);
  const reading = forward.findIndex((step) => readsContent(step, selector, parse));
  return reading === -1 ? forward.length : reading + 1;
}

function traceList(
  { each }: OuterList,
  paths: Path[],
  ends: number[],
  definitions: Definitions,
  parse: Parse,
  rise: number,
): Trace {
  const needs = new Needs(definitions, parse);
  const trace: Trace = {
    needs,
    records: [],
    onTheWay: new Set(),
    single: new Set([needs.root]),
    starts: [],
    above: new Set(),
  };
  needs.blame(each.records);
  for (const { steps } of paths) {
    const length = anchorLength(steps, each.records, parse);
    let place = needs.root;
    for (const [index, step] of steps.slice(0, length).entries()) {
      const [test, isAnchor] = [step.test as NameTest, index === length - 1];
      const isStart = index === 0 && step.axis !== 'child';
      if (step.axis !== 'child') place = place.anyDepth();
      for (let level = 0; isStart && level < rise; level++) {
        place = place.child(ANY_ELEMENT, 'above');
        trace.above.add(place);
      }
      place = place.child(test, isAnchor ? 'anchor' : 'path');
      trace.onTheWay.add(place);
      if (isStart) trace.starts.push({ test, place });
      if (index < (ends.at(-1) ?? 0)) trace.single.add(place);
      place.isAnchor = isAnchor;
      place.once ||= ends.includes(index + 1);
      needs.predicates(step.predicates, [place]);
    }
    trace.records.push(...needs.steps(steps.slice(length), [place]));
  }
  for (const part of partsOf(each, definitions)) needs.template(part, trace.records);
  return trace;
}

export function planLane(
  list: OuterList,
  definitions: Definitions,
  parse: Parse,
  severalRoots: boolean,
): Lane | Obstacle {
  const selector = list.each.records;
  const enclosing = enclosingSteps(list.within, parse);
  if ('reason' in enclosing) return enclosing;
  const expression = parse(selector);
  if (usesCurrent(expression)) return { selector, reason: 'it compares its matches with what is around them' };
  const branches = expression.kind === 'union' ? expression.args : [expression];
  if (!branches.every(isLocationPath)) return { selector, reason: 'it is not a path, or a union of paths' };
  if (list.within.length > 0 && branches.some(({ start }) => start === 'root'))
    return { selector, reason: 'it leaves the match of the $in around it' };

  const paths = branches.map(
    ({ steps }): Path => ({ ...CONTEXT, start: 'root', steps: [...enclosing.steps, ...steps] }),
  );
  for (const { steps } of paths) {
    const length = anchorLength(steps, selector, parse);
    if (length === 0 || (length === 1 && !severalRoots && steps[0]?.axis === 'child'))
      return { selector, reason: 'its matches are known only when the root element has ended' };
  }
  const counting = calling('last', list.each, definitions, parse);
  if (counting) return { selector: counting, reason: 'last() is known only when all records have been read' };

  const follow = (rise: number): Trace => traceList(list, paths, enclosing.ends, definitions, parse, rise);
  const trace = follow(0);
  const { needs, records, onTheWay } = trace;
  const around = [...needs.outside].find(([place]) => !place.isWithin(({ isAnchor }) => isAnchor));
  const obstacle = holdAncestors(trace, follow, selector, severalRoots);
  if (obstacle) return obstacle;
  if (!records.every((place) => place.isWithin(({ isAnchor }) => isAnchor)))
    return { selector, reason: 'it climbs out of the element that it has found' };
  if (severalRoots && [...needs.root.children.values()].some(({ place }) => !onTheWay.has(place)))
    return {
      selector,
      reason: 'its records read from the top of the document, which with --lenient may have several roots',
    };
  return {
    holder: around && (around[1] ?? selector),
    root: needs.root,
    records: paths.length === 1 ? (paths[0] as Path) : { kind: 'union', type: 'nodes', args: paths },
  };
}
