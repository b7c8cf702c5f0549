// Decides which ancestors a streamed list holds, because its records read their content.

import type { Selector } from '../../../template/check/selector.js';
import type { Obstacle } from '../../../template/source.js';
import type { NameTest } from '../xpath/ast.js';
import type { Needs } from './needs.js';
import { isNamed, type PathNode } from './path-nodes.js';

/** A list, followed over places. */
export interface Trace {
  needs: Needs;
  records: PathNode[];
  onTheWay: Set<PathNode>;
  /** The root, and the places of an enclosing `$in`: each has one node, which holds every record. */
  single: Set<PathNode>;
  /** The first step of each path that begins with `//`. */
  starts: { test: NameTest; place: PathNode }[];
  /** The unnamed ancestors that were put above those steps. */
  above: Set<PathNode>;
}

/** How far above the `rev` of `//rev` an unnamed ancestor is looked for. */
const MAX_RISE = 4;

function whyNotHeld(read: PathNode, root: PathNode): string {
  if (read.kind === 'any depth') return 'it reads outside its record, in an element that may hold all records';
  const where = read === root || read.up === root ? 'from the top of the document' : 'in the match of a $in';
  return `it reads outside its record, ${where}, so all records are held; a field beside the list can read that`;
}

/** Makes anchors of the ancestors that are read, but for `spared`. Gives the first read that would hold every record. */
function holdNamed({ needs, single }: Trace, severalRoots: boolean, spared?: PathNode): PathNode | undefined {
  for (const read of needs.outside.keys()) {
    if (read === spared) continue;
    const holder = read.kind === 'any depth' ? (read.up as PathNode) : read;
    if (single.has(holder) || (holder.up === needs.root && !severalRoots)) return read;
    holder.isAnchor = true;
  }
  return undefined;
}

/** The children that are read of the unnamed ancestors. Undefined unless each of them has a name. */
function childrenRead({ above, onTheWay }: Trace): NameTest[] | undefined {
  const places = [...above];
  if (places.some((place) => place.whole || place.withDeep().length > 1)) return undefined;
  const edges = places.flatMap(({ children }) => [...children.values()]);
  const tests = edges.filter(({ place }) => !above.has(place) && !onTheWay.has(place)).map(({ test }) => test);
  return tests.every(isNamed) ? tests : undefined;
}

/**
 * In `//rev` with `../title`, no start tag shows that an element is a record's parent. It is held from its first `rev`
 * or `title` on, since nothing that came before is read.
 */
function holdUnnamed(trace: Trace, retrace: (rise: number) => Trace, severalRoots: boolean): boolean {
  if (trace.starts.length === 0 || !trace.starts.every(({ test }) => isNamed(test))) return false;
  const anywhere = trace.needs.root.anyDepth();
  for (let rise = 1; rise <= MAX_RISE; rise++) {
    const trial = retrace(rise);
    if (holdNamed(trial, severalRoots)) continue;
    const tests = childrenRead(trial);
    if (!tests || holdNamed(trace, severalRoots, anywhere)) return false;
    for (const { place } of trace.starts) place.holdAncestor(rise);
    for (const test of tests) anywhere.child(test).holdAncestor(1);
    return true;
  }
  return false;
}

/** `retrace` follows the list again, with `rise` unnamed ancestors above the first step of each `//` path. */
export function holdAncestors(
  trace: Trace,
  retrace: (rise: number) => Trace,
  selector: Selector,
  severalRoots: boolean,
): Obstacle | undefined {
  const read = holdNamed(trace, severalRoots);
  if (!read || holdUnnamed(trace, retrace, severalRoots)) return undefined;
  return { selector: trace.needs.outside.get(read) ?? selector, reason: whyNotHeld(read, trace.needs.root) };
}
