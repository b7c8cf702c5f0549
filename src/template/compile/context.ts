import type { Value } from '../../base/value.js';
import type { Notes } from '../run/audit.js';
import type { JsonOut } from '../run/sink.js';
import type { Focus, Slotted, Source } from '../source.js';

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

/** Writes as JSON what its part gives, and counts and notes the same, but builds no value on the way. */
export type Print = (context: Context, out: JsonOut) => void;

/** A compiled part of a template. Its members are short cuts, which only some parts have. */
export interface Evaluate {
  /** Undefined means that nothing matched, which only filters tell from null. */
  (context: Context): Value | undefined;
  print?: Print | undefined;
  /** A part that does the same for all records with this one's slots, except that it may give null for nothing. */
  narrow?: ((node: Slotted) => Evaluate) | undefined;
  /** It gives this, and does nothing else. */
  constant?: { value: Value | undefined };
  /** It does just what `readSlot` does. */
  slot?: Slot;
  /** It gives an object of these parts, and counts a match under each of the `ids`. */
  members?: Members;
}

export interface Slot {
  index: number;
  id: number | undefined;
  filter: ((value: Value | undefined, context: Context) => Value | undefined) | undefined;
  /** The filter makes something of a value that is missing. */
  takesMiss: boolean;
}

export interface Members {
  keys: readonly string[];
  parts: Evaluate[];
  ids: number[];
}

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

export function readSlot({ index, id, filter, takesMiss }: Slot, context: Context): Value | undefined {
  const value = (context.node as Slotted).values[index];
  if (value === undefined && !takesMiss) return value;
  if (value !== undefined && id !== undefined) count(context, id);
  return filter ? filter(value, context) : value;
}
