import { lineEndFrom, type Position, positionAt } from '../../position.js';
import type { Value } from '../../value.js';

/** A stretch of the input, and where it starts. Records point into one, so that positions cost nothing until asked for. */
export interface Passage {
  text: string;
  start(): Position;
}

export interface TextRecord {
  text: string;
  passage: Passage;
  offset: number;
  parent: TextRecord | undefined;
  /** Where in `values` each attribute is. Records from one selector share it. */
  slots: ReadonlyMap<string, number>;
  values: readonly (Value | undefined)[];
  /** For a row, its columns' names in order. */
  columns?: readonly string[];
}

/** Takes a text as whole lines, a piece at a time, and gives the records that each piece completes. */
export type Cutter = (piece: Passage, last: boolean) => TextRecord[];

/** A compiled record selector. */
export interface Cutting {
  start(parent: TextRecord | undefined): Cutter;
  /** The first record in another, where that can be had without cutting them all. */
  first?(parent: TextRecord): TextRecord | undefined;
  /** The attributes that its records have; undefined if only the input can tell. */
  attributes: readonly string[] | undefined;
  value(record: TextRecord): Value;
  matchesAnything?: boolean;
}

export const NO_SLOTS: ReadonlyMap<string, number> = new Map();

/** A function of its own, so that the closure cannot keep its caller's earlier passages alive. */
export function passageAt(text: string, start: Position): Passage {
  return { text, start: () => start };
}

export function locate({ passage, offset }: Pick<TextRecord, 'passage' | 'offset'>, within = 0): Position {
  return positionAt(passage.text, offset + within, passage.start());
}

/** A record's text, for cutting further. */
export function passageOf(record: TextRecord): Passage {
  return { text: record.text, start: () => locate(record) };
}

export function plainRecord(text: string, passage: Passage, offset: number, parent?: TextRecord): TextRecord {
  return { text, passage, offset, parent, slots: NO_SLOTS, values: [] };
}

/** Calls `visit` with each line of `text`, without its line end, and the line's offset. */
export function forEachLine(text: string, visit: (line: string, offset: number) => void): void {
  for (let start = 0; start < text.length; ) {
    const end = lineEndFrom(text, start);
    visit(text.slice(start, end), start);
    start = end + 1;
  }
}
