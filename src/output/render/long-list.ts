import { isObject, type Value } from '../../base/value.js';

/** A list that is not held in memory, and is fetched a batch at a time as often as it is needed. */
export class LongList {
  private readonly fetched = new Map<number, Value | undefined>();

  /** `columns` saves a pass, where they are already known. */
  constructor(
    readonly length: number,
    readonly batches: () => Iterable<Value[]>,
    private columns?: string[],
  ) {}

  /** Remembered, since a template that names an item inside a section asks for it over and over. */
  at(index: number): Value | undefined {
    if (index < this.length && !this.fetched.has(index)) {
      let start = 0;
      for (const batch of this.batches()) {
        this.fetched.set(index, batch[index - start]);
        start += batch.length;
        if (start > index) break;
      }
    }
    return this.fetched.get(index);
  }

  map(change: (item: Value) => Value): LongList {
    const { batches } = this;
    return new LongList(this.length, function* () {
      for (const batch of batches()) yield batch.map(change);
    });
  }

  allColumns(): string[] {
    if (!this.columns) {
      const columns = new Set<string>();
      for (const batch of this.batches()) addColumns(batch, columns);
      this.columns = [...columns];
    }
    return this.columns;
  }
}

/** What a template is filled from. */
export type Data = Value | LongList;

export function addColumns(rows: Value[], columns: Set<string>): Set<string> {
  for (const row of rows) for (const key of isObject(row) ? Object.keys(row) : ['value']) columns.add(key);
  return columns;
}
