import type { Value } from '../../base/value.js';
import type { Notes } from '../run/audit.js';
import type { Focus, Source } from '../source.js';

/** What `$input` tells of. */
export interface Origin {
  file: string | null;
  /** Inside `$from` or `$then`, the line of the record around it. */
  outerLine?: () => number | null;
  /** Whether values may come from the cells of a workbook. */
  hasWorkbook?: () => boolean;
}

export const UNNAMED: Origin = { file: null };

/** What a run gathers about one input, beside its result. */
export interface Tally {
  /** How often each selector has matched, by id. */
  matches: Float64Array;
  notes: Notes;
  origin: Origin;
}

export interface Context extends Focus<unknown>, Tally {
  /** How many times `$ref` has recursed. */
  depth: number;
  /** What a formula reads: the object that is being built, or the item that is being judged. */
  fields: Value;
}

/** Undefined means that nothing matched, which only filters tell from null. */
export type Evaluate = (context: Context) => Value | undefined;

export function rootContext(node: unknown, { matches, notes, origin }: Tally): Context {
  return { node, position: 1, size: 1, depth: 0, matches, notes, origin, fields: null };
}

export function inside(outer: Context, node: unknown, position = 1, size = 1): Context {
  const { depth, matches, notes, origin, fields } = outer;
  return { node, position, size, depth, matches, notes, origin, fields };
}

export function withFields({ node, position, size, depth, matches, notes, origin }: Context, fields: Value): Context {
  return { node, position, size, depth, matches, notes, origin, fields };
}

export function lineOf(source: Source, { node, origin }: Context): number | null {
  return origin.outerLine ? origin.outerLine() : (source.line?.(node) ?? source.locate(node).line ?? null);
}

export function count({ matches }: Tally, id: number, times = 1): void {
  matches[id] = (matches[id] as number) + times;
}
