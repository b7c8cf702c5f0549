import { checkMemory } from '../../../base/limits.js';
import { objectMaker, type Value } from '../../../base/value.js';
import { ColumnNames } from '../../columns.js';
import { markRead, newRecord, type Passage, type TextRecord } from './record.js';

/** The named columns of a table or a CSV file. */
export class Columns extends ColumnNames {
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
