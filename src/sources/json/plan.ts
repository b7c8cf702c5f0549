import { isVariable, type Selector } from '../../template/check/selector.js';
import { type Each, partsOf, selectorOf, type Template, walk } from '../../template/check/tree.js';
import type { Obstacle, Outline } from '../../template/source.js';
import { type Needs, needsOfItems } from './needs.js';
import { goesByChild, reachOf } from './reach.js';

/** What the template needs of a value. One that neither has lists nor leads to any is kept whole. */
export interface Route {
  members: Map<string, Route>;
  /** The lists that stream its children. */
  lists: Each[];
  /** What they read of each child. */
  needs?: Needs;
}

/** A part of the document that is read outside the streamed lists. */
interface Read {
  selector: Selector;
  path: string[];
  /** An `$in` only asks whether it is there. */
  isWhole: boolean;
}

const startsWith = (path: string[], start: string[]): boolean => start.every((name, index) => path[index] === name);

/** Below `$from`, selectors read another document. */
const isEmbedded = (template: Template): boolean => template.kind === 'in' && template.from !== undefined;

/** The keys that lead to a list's container, or why the list cannot stream whatever else the template reads. */
function pathOfList({ definitions }: Outline, each: Each, within: Selector[], slurp: boolean): string[] | Obstacle {
  let path: string[] = [];
  for (const selector of [...within, each.records]) {
    const { isAbsolute, names, rest, escapes } = reachOf(selector.text);
    if (escapes) return { selector, reason: 'it reads outside the item' };
    if (selector !== each.records && rest) return { selector, reason: 'around a list that streams, $in has only keys' };
    if (selector === each.records && !goesByChild(rest))
      return { selector, reason: 'a list streams if its path has only keys before its first *, [*] or filter' };
    path = isAbsolute ? names : [...path, ...names];
  }
  if (slurp && path.length > 0) return { selector: each.records, reason: 'with --slurp, $ is the list of all values' };
  let obstacle: Obstacle | undefined;
  walk(each, definitions, (template) => {
    const selector = template === each ? undefined : selectorOf(template);
    const reach = selector && !isVariable(selector) && reachOf(selector.text);
    if (reach && (reach.isAbsolute || reach.escapes)) obstacle ??= { selector, reason: 'it reads outside the item' };
    return !isEmbedded(template);
  });
  return obstacle ?? path;
}

function readsBeside({ root, definitions }: Outline, streamed: ReadonlyMap<Each, unknown>): Read[] {
  const reads: Read[] = [];
  const inKeptPart = new Set<Template>();
  /** Without `base`, the current item is inside a part that is already read whole. */
  const visit = (template: Template, base?: Read): void => {
    if (template.kind === 'each' && streamed.has(template)) return;
    if (!base && inKeptPart.has(template)) return;
    if (!base) inKeptPart.add(template);
    // A definition may recurse, and so reach any depth.
    const isOpaque = template.kind === 'match' || (template.kind === 'ref' && base !== undefined && base !== top);
    if (base && isOpaque) reads.push({ ...base, isWhole: true });
    let inner = isOpaque ? undefined : base;
    const selector = selectorOf(template);
    if (selector && !isVariable(selector)) {
      const { isAbsolute, names, rest, escapes } = reachOf(selector.text);
      const path = escapes ? [] : isAbsolute ? names : base && [...base.path, ...names];
      const isWhole = template.kind !== 'in' || isEmbedded(template) || rest !== '';
      const read = path && { selector, path, isWhole };
      if (read) reads.push(read);
      inner = isWhole ? undefined : read;
    }
    if (template.kind === 'ref' && base === top) {
      if (atTop.has(template)) return;
      atTop.add(template);
    }
    if (!isEmbedded(template)) for (const part of partsOf(template, definitions)) visit(part, inner);
  };
  const atTop = new Set<Template>();
  const top: Read = { selector: ([...streamed.keys()][0] as Each).records, path: [], isWhole: false };
  visit(root, top);
  return reads;
}

function clash(path: string[], reads: Read[], paths: Map<Each, string[]>): Obstacle | undefined {
  const read = reads.find((other) =>
    other.path.length > path.length ? startsWith(other.path, path) : other.isWhole && startsWith(path, other.path),
  );
  if (read) return { selector: read.selector, reason: 'it may read the same items, so they are kept' };
  const [inner] = [...paths].find(([, other]) => other.length > path.length && startsWith(other, path)) ?? [];
  return inner && { selector: inner.records, reason: 'it reads inside one of the items, so they are kept' };
}

function routeTo(root: Route, path: string[], stopsAtKept: boolean): Route {
  let route = root;
  for (const name of path) {
    if (stopsAtKept && route.members.size === 0) break;
    const next = route.members.get(name) ?? { members: new Map(), lists: [] };
    route.members.set(name, next);
    route = next;
  }
  return route;
}

/** Decides which outer lists stream. There is no route if none does. */
export function planStreaming(outline: Outline, slurp: boolean): { obstacles: Map<Each, Obstacle>; route?: Route } {
  const obstacles = new Map<Each, Obstacle>();
  const paths = new Map<Each, string[]>();
  for (const { each, within } of outline.lists) {
    const path = pathOfList(outline, each, within, slurp);
    if (Array.isArray(path)) paths.set(each, path);
    else obstacles.set(each, path);
  }
  // A list that cannot stream reads its items whole, which may stop another.
  while (paths.size > 0) {
    const reads = readsBeside(outline, paths);
    const { size } = paths;
    for (const [each, path] of paths) {
      const obstacle = clash(path, reads, paths);
      if (!obstacle) continue;
      obstacles.set(each, obstacle);
      paths.delete(each);
    }
    if (paths.size < size) continue;
    const route: Route = { members: new Map(), lists: [] };
    for (const [each, path] of paths) {
      const container = routeTo(route, path, false);
      container.lists.push(each);
      container.needs = needsOfItems(container.lists, outline.definitions);
    }
    for (const { path } of reads) routeTo(route, path, true);
    return { obstacles, route };
  }
  return { obstacles };
}
