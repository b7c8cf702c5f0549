// Decides whether the records of an inner list may be used and dropped while the record around them is still open.

import type { Definitions, Each } from '../../../template/check/tree.js';
import { type NameTest, type Step, usesCurrent } from '../xpath/ast.js';
import { anchorLength, calling, isLocationPath, type Parse } from './lanes.js';
import { Needs } from './needs.js';
import { PathNode } from './path-nodes.js';

/** A list's steps, if start tags alone show what its records are. */
function plainSteps({ records }: Each, parse: Parse): Step[] | undefined {
  const path = parse(records);
  if (!isLocationPath(path) || usesCurrent(path)) return undefined;
  return anchorLength(path.steps, records, parse) === path.steps.length ? path.steps : undefined;
}

/** What an item reads of its record, but for `skipped`. Undefined if it reads content outside. */
function readBy({ item }: Each, definitions: Definitions, parse: Parse, skipped?: Each): PathNode | undefined {
  const needs = new Needs(definitions, parse, new Set(skipped && [skipped]));
  const record = new PathNode(needs.root.anyDepth());
  record.isAnchor = true;
  needs.template(item, [record]);
  return needs.outside.size === 0 ? record : undefined;
}

function mayReach(place: PathNode, [step, ...rest]: Step[]): boolean {
  if (!step || place.whole || place.withDeep().length > 1) return true;
  const children = [...place.children.values()].flatMap((edge) => edge.place.named(step.test as NameTest));
  return children.some((child) => mayReach(child, rest));
}

export function isSeparable(outer: Each, inner: Each, definitions: Definitions, parse: Parse): boolean {
  const path = parse(inner.records);
  const steps = isLocationPath(path) && path.start === 'context' && plainSteps(inner, parse);
  if (!steps || steps.some(({ axis }) => axis !== 'child') || !plainSteps(outer, parse)) return false;
  if (['position', 'last'].some((name) => calling(name, inner, definitions, parse))) return false;
  const others = readBy(outer, definitions, parse, inner);
  return others !== undefined && !mayReach(others, steps) && readBy(inner, definitions, parse) !== undefined;
}
