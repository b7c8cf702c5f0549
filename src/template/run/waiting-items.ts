// A large record, such as a track with a million points, is not held whole. The items of its inner lists are worked out
// and put by as they are read, and are written in their place once the rest of the record is known.

import type { Value, ValueObject } from '../../base/value.js';
import { type Context, inside } from '../compile/context.js';
import { startGathering } from '../compile/each.js';
import type { InnerList } from '../compile/inner-lists.js';
import type { OpenRecord } from '../source.js';
import { type Backlog, type Sink, send } from './sink.js';

/** The items of one list that cannot be written yet. They stand `depth` levels deep. */
export class WaitingItems {
  private backlog?: Backlog;
  /** The beginnings of the next item's lists, by key. */
  private begun?: Map<string, WaitingItems>;

  constructor(
    private readonly sink: Sink,
    private readonly depth: number,
  ) {}

  get isNextBegun(): boolean {
    return this.begun !== undefined;
  }

  add(items: Value[]): void {
    for (const item of items) {
      this.backlog ??= this.sink.backlog(this.depth);
      if (this.begun) this.backlog.addPieces(this.finishBegun(item));
      else this.backlog.add(item);
    }
  }

  /** Writes all that waits, and then `items`, into the list that is open. */
  write(items: Value[] = []): void {
    this.backlog?.release();
    this.backlog = undefined;
    if (items.length === 0) return;
    const { isNextBegun } = this;
    if (isNextBegun) this.finishBegun(items[0] as Value)();
    const rest = isNextBegun ? items.slice(1) : items;
    if (rest.length > 0) send(this.sink, rest);
  }

  /** Puts by what is complete of the lists in `node`, the next item's record. Gives the inner records so used. */
  begin(node: unknown, lists: InnerList[], isOpen: OpenRecord<unknown>['isOpen'], outer: Context): unknown[] {
    const begun = this.begun ?? new Map<string, WaitingItems>();
    this.begun = begun;
    const context = inside(outer, node);
    return lists.flatMap(({ key, program, inner }) => {
      const waiting = begun.get(key) ?? new WaitingItems(this.sink, this.depth + 2);
      begun.set(key, waiting);
      const records = program.recordsIn(context);
      const [complete, open] = [records.filter((record) => !isOpen(record)), records.find(isOpen)];
      const gathering = startGathering();
      program.add(gathering, complete, context);
      waiting.add(gathering.items);
      // An inner record that begins a batch has outlasted the one before, and so is large too.
      const isLarge = open !== undefined && complete.length === 0 && inner.length > 0;
      return isLarge ? waiting.begin(open, inner, isOpen, outer) : complete;
    });
  }

  /** `item` has only the ends of the lists that were begun. Gives a function that writes all of it. */
  private finishBegun(item: Value): () => void {
    const { begun, sink } = this;
    this.begun = undefined;
    const fields = Object.entries(item as ValueObject);
    for (const [key, value] of fields) begun?.get(key)?.add(value as Value[]);
    return () => {
      sink.open('object');
      for (const [key, value] of fields) {
        const list = begun?.get(key);
        sink.key(key);
        if (list) {
          sink.open('list');
          list.write();
          sink.close();
        } else sink.value(value);
      }
      sink.close();
    };
  }
}
