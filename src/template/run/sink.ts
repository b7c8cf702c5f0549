import { objectFrom, type Value } from '../../base/value.js';

/** Holds the items of a list that cannot be written yet, because something before it is still unknown. */
export interface Backlog {
  add(item: Value): void;
  /** Adds the item that `write` gives to the sink, piece by piece. */
  addPieces(write: () => void): void;
  /** Writes the items into the list that is now open. */
  release(): void;
}

/** A text's length in UTF-8, and then those bytes eight at a time. */
export type Encoded = readonly number[];

/** Compact JSON as UTF-8. Nothing is written until `flush`, so lowering `length` takes the latest back. */
export interface JsonOut {
  length: number;
  /** It is time to flush. */
  readonly isFull: boolean;
  mark(code: number): void;
  value(value: Value): void;
  /** Makes ready to add to the object just written, which began at `start`. It gives a place for `join`. */
  reopen(start: number): number;
  /** Makes one object of that and of what has been written since, which is an object or null. */
  join(start: number, seam: number): void;
  /** Writes valid UTF-8 as a string. Its only control characters are tabs, line feeds and returns. */
  utf8(bytes: DataView, start: number, end: number): void;
  /** Writes the number that these bytes spell, if it is short and plain, and says if it is. */
  numeral(bytes: DataView, start: number, end: number, takesPoint: boolean): boolean;
  /** Makes a text ready for `copy`. */
  encode(text: string): Encoded;
  copy(encoded: Encoded): void;
  flush(): void;
}

export interface ItemsOut {
  out: JsonOut;
  /** Each item is followed by a line end, and has no comma before it. */
  isBare: boolean;
}

/** Takes results piece by piece. A result is complete when nothing is left open. */
export interface Sink {
  open(kind: 'list' | 'object'): void;
  key(name: string): void;
  value(value: Value): void;
  /** Several items of the list that is open, or else several results, where that is quicker than `value` for each. */
  items?(values: Value[]): void;
  /** Where to print more items of the list that is open, which must have some already. Undefined if they cannot be. */
  moreItems?(): ItemsOut | undefined;
  close(): void;
  /** For a list whose items will stand `depth` levels deep. */
  backlog(depth: number): Backlog;
}

export function send(sink: Sink, values: Value[]): void {
  if (sink.items) sink.items(values);
  else for (const value of values) sink.value(value);
}

/** A backlog in memory. */
export function heldFor(sink: Sink): Backlog {
  const items: (Value | (() => void))[] = [];
  return {
    add: (item) => items.push(item),
    addPieces: (write) => items.push(write),
    release() {
      for (const item of items.splice(0)) {
        if (typeof item === 'function') item();
        else sink.value(item);
      }
    },
  };
}

const ignore = (): void => {};

/** For a run whose result is not wanted. */
export const NOWHERE: Sink = {
  open: ignore,
  key: ignore,
  value: ignore,
  close: ignore,
  backlog: () => ({ add: ignore, addPieces: ignore, release: ignore }),
};

/** Builds results in memory. With `itemwise`, each item of a top-level list counts as a result. */
export class ValueSink implements Sink {
  private results: Value[] = [];
  private readonly stack: { keys?: string[]; values: Value[] }[] = [];

  constructor(private readonly itemwise = false) {}

  take(): Value[] {
    const { results } = this;
    this.results = [];
    return results;
  }

  open(kind: 'list' | 'object'): void {
    this.stack.push({ keys: kind === 'object' ? [] : undefined, values: [] });
  }

  key(name: string): void {
    this.stack.at(-1)?.keys?.push(name);
  }

  value(value: Value): void {
    const top = this.stack.at(-1);
    if (!top) for (const result of this.itemwise && Array.isArray(value) ? value : [value]) this.results.push(result);
    else if (this.itemwise && this.stack.length === 1 && !top.keys) this.results.push(value);
    else top.values.push(value);
  }

  close(): void {
    const { keys, values } = this.stack.pop() as (typeof this.stack)[number];
    this.value(keys ? objectFrom(keys.map((key, index) => [key, values[index] as Value])) : values);
  }

  backlog(): Backlog {
    return heldFor(this);
  }
}
