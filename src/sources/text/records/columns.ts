import { checkMemory } from '../../../base/limits.js';
import { objectMaker, type Value } from '../../../base/value.js';
import { markRead, newRecord, type Passage, type TextRecord } from './record.js';

/** The named columns of a table or a CSV file. */
export class Columns {
  readonly names: string[] = [];
  private readonly slots = new Map<string, number>();

  /** A repeated name gets a number, and a missing one becomes `column_N`, so that no cell is hidden. */
  constructor(
    names: readonly string[],
    readonly titles = names,
  ) {
    const taken = new Set(names);
    for (const [index, title] of names.entries()) {
      checkMemory();
      const base = title.trim() === '' ? `column_${index + 1}` : title;
      let name = base;
      for (let copy = 2; this.slots.has(name) || (name !== title && taken.has(name)); copy++) name = `${base}_${copy}`;
      this.names.push(name);
      this.slots.set(name, index);
    }
    for (const [index, name] of this.names.entries()) {
      checkMemory();
      for (const alias of [name.trim(), name.trim().normalize(), String(index + 1), titles[index] ?? name]) {
        if (!this.slots.has(alias)) this.slots.set(alias, index);
      }
    }
  }

  row(text: string, values: (string | undefined)[], passage: Passage, offset: number, parent?: TextRecord): TextRecord {
    checkMemory();
    const record = newRecord(text, passage, offset, parent, this.slots, values, offset, text.length);
    record.columns = this.names;
    return record;
  }
}

const makers = new WeakMap<readonly string[], (record: TextRecord) => Value>();

export function rowValue(record: TextRecord): Value {
  const names = record.columns as readonly string[];
  const make =
    makers.get(names) ??
    objectMaker(
      names,
      names.map((_, index) => (row: TextRecord) => row.values[index]),
    );
  makers.set(names, make);
  markRead(record);
  return make(record);
}

/** `Mounted on` is `mounted_on`; `%CPU` and `CPU%` are `cpu_percent`. */
export function columnName(title: string): string {
  const words = title.toLowerCase().match(/[\w\u00c0-\u1fff\u3040-\uffef]+/g) ?? [];
  return [...words, ...(title.includes('%') ? ['percent'] : [])].join('_');
}
