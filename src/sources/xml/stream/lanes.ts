// A streamed list has a tree of its own, which holds the open elements and the anchors that have closed since it was
// last emptied. An anchor is an element whose start tag shows that it may be a record, hold records, or be an ancestor
// whose content they read. Evaluating the list's ordinary selector on that tree gives the next records, so streaming
// needs no second evaluator.

import type { Selector } from '../../../template/selector.js';
import { isVariable } from '../../../template/selector.js';
import type { Obstacle, OuterList } from '../../../template/source.js';
import { type Definitions, partsOf, selectorOf, walk } from '../../../template/tree.js';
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
import { Needs } from './needs.js';
import { Place } from './places.js';

export interface Lane {
  root: Place;
  /** The list's selector, from the document's root. */
  records: Expression;
}

type Parse = (selector: Selector) => Expression;

function isLocationPath(expression: Expression): expression is Path {
  return expression.kind === 'path' && typeof expression.start === 'string';
}

/** Whether a start tag is enough to take this step. */
function isForward({ axis, test, predicates }: Step): boolean {
  return (axis === 'child' || axis === 'descendant') && test.type === 'name' && !predicates.some(isPositional);
}

function readsContent({ predicates }: Step, selector: Selector, parse: Parse): boolean {
  const trial = new Needs(new Map(), parse);
  trial.blame(selector);
  trial.predicates(predicates, [new Place(trial.root.anyDepth())]);
  return trial.outside.size > 0;
}

/** The selector, if any, that asks how many records there are. */
function askingForLast({ each }: OuterList, definitions: Definitions, parse: Parse): Selector | undefined {
  let found: Selector | undefined;
  for (const part of partsOf(each, definitions)) {
    walk(part, definitions, (template) => {
      const selector = selectorOf(template);
      if (selector && !isVariable(selector) && callsDirectly(parse(selector), 'last')) found ??= selector;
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

/** Holding the only element of its kind is holding every record. */
function whyNotHeld(read: Place, root: Place): string {
  if (read.kind === 'any depth')
    return 'it reads outside its record, in an element that may hold all records; name that element, as in //page/rev';
  const where = read === root || read.up === root ? 'from the top of the document' : 'in the match of a $in';
  return `it reads outside its record, ${where}, so all records are held; a field beside the list can read that`;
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

  const needs = new Needs(definitions, parse);
  needs.blame(selector);
  const paths = branches.map(
    ({ steps }): Path => ({ ...CONTEXT, start: 'root', steps: [...enclosing.steps, ...steps] }),
  );
  const records: Place[] = [];
  const onTheWay = new Set<Place>();
  const single = new Set([needs.root]);
  for (const { steps } of paths) {
    const blocked = steps.findIndex((step) => !isForward(step));
    const forward = blocked === -1 ? steps : steps.slice(0, blocked);
    const reading = forward.findIndex((step) => readsContent(step, selector, parse));
    const length = reading === -1 ? forward.length : reading + 1;
    if (length === 0 || (length === 1 && !severalRoots && steps[0]?.axis === 'child')) {
      return { selector, reason: 'its matches are known only when the root element has ended' };
    }
    let place = needs.root;
    for (const [index, { axis, test, predicates }] of steps.slice(0, length).entries()) {
      const isAnchor = index === length - 1;
      place = (axis === 'child' ? place : place.anyDepth()).child(test as NameTest, isAnchor ? 'anchor' : 'path');
      onTheWay.add(place);
      if (index < enclosing.steps.length) single.add(place);
      place.isAnchor = isAnchor;
      place.once ||= enclosing.ends.includes(index + 1);
      needs.predicates(predicates, [place]);
    }
    records.push(...needs.steps(steps.slice(length), [place]));
  }

  const counting = askingForLast(list, definitions, parse);
  if (counting) return { selector: counting, reason: 'last() is known only when all records have been read' };
  for (const part of partsOf(list.each, definitions)) needs.template(part, records);
  for (const [read, reader = selector] of needs.outside) {
    const holder = read.kind === 'any depth' ? (read.up as Place) : read;
    if (single.has(holder) || (holder.up === needs.root && !severalRoots))
      return { selector: reader, reason: whyNotHeld(read, needs.root) };
    holder.isAnchor = true;
  }
  if (!records.every((place) => place.isWithin(({ isAnchor }) => isAnchor)))
    return { selector, reason: 'it climbs out of the element that it has found' };
  if (severalRoots && [...needs.root.children.values()].some(({ place }) => !onTheWay.has(place)))
    return {
      selector,
      reason: 'its records read from the top of the document, which with --lenient may have several roots',
    };
  return {
    root: needs.root,
    records: paths.length === 1 ? (paths[0] as Path) : { kind: 'union', type: 'nodes', args: paths },
  };
}
