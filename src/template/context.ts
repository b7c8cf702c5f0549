import type { Focus } from './source.js';

export interface Context extends Focus<unknown> {
  /** How many times `$ref` has recursed. */
  depth: number;
  /** How often each selector has matched in this input, by id. */
  matches: Float64Array;
}

export function rootContext(node: unknown, matches: Float64Array): Context {
  return { node, position: 1, size: 1, depth: 0, matches };
}

export function inside(outer: Context, node: unknown, position = 1, size = 1): Context {
  return { node, position, size, depth: outer.depth, matches: outer.matches };
}

export function count({ matches }: Context, id: number, times = 1): void {
  matches[id] = (matches[id] as number) + times;
}
