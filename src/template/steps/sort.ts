import { amend } from '../../base/errors.js';
import { compareText, orderKey, speltNumber } from '../../base/order.js';
import { detached, type Value } from '../../base/value.js';
import { usedAt } from '../check/selector.js';
import type { Shape } from '../check/shape.js';
import type { FieldName } from '../check/tree.js';
import { type FieldReaders, refuseFixed } from '../compile/fields.js';
import { DIGITS_REMEDY } from '../formula/compile.js';
import { compareValues } from '../formula/operations.js';
import { doubt } from '../run/doubt.js';
import type { Start } from './step.js';

/** With a limit, so many items beyond it are gathered before the surplus is dropped. */
const SLACK = 256;

interface Entry {
  item: Value;
  keys: Value[];
  /** For each key that is text, the number that it spells. */
  numbers: number[];
}

export function sorting(fields: FieldName[], limit: number | undefined, items: Shape, readers: FieldReaders): Start {
  const orders = fields.map((field) => {
    const name = field.name.replace(/^-(?=.)/s, '');
    const { read, shape } = readers.named(name, items, field);
    refuseFixed(shape, name, field);
    return { read, field, name, sign: name === field.name ? 1 : -1 };
  });

  return (next, context) => {
    const isMisordered = orders.map(() => false);
    const compare = (a: Entry, b: Entry): number => {
      for (let index = 0; index < orders.length; index++) {
        const left = a.keys[index] as Value;
        const right = b.keys[index] as Value;
        if (left === right) continue;
        if (left === null || right === null) return left === null ? 1 : -1;
        const order = typeof left === 'string' ? compareText(left, right as string) : compareValues(left, right);
        if (order * ((a.numbers[index] as number) - (b.numbers[index] as number)) < 0) isMisordered[index] = true;
        if (order !== 0) return (orders[index]?.sign as number) * order;
      }
      return 0;
    };
    let entries: Entry[] = [];
    /** The first value of each field, so that one of another type is an error at its own record. */
    const firsts: Value[] = [];
    return {
      add(item) {
        const keys = orders.map(({ read, field }, index) => {
          const key = read(item, context);
          try {
            firsts[index] ??= key;
            if (key !== null) compareValues(firsts[index] as Value, key);
          } catch (error) {
            throw amend(error, usedAt(field));
          }
          return typeof key === 'string' ? orderKey(key) : key;
        });
        const numbers = keys.map((key) => (typeof key === 'string' ? speltNumber(key) : Number.NaN));
        if (entries.push({ item, keys, numbers }) < 2 * (limit ?? Number.POSITIVE_INFINITY) + SLACK) return;
        entries = entries
          .sort(compare)
          .slice(0, limit)
          .map((entry) => ({ ...entry, item: detached(entry.item), keys: entry.keys.map(detached) }));
      },
      end() {
        entries.sort(compare);
        for (const { field, name } of orders.filter((_, index) => isMisordered[index]))
          doubt(
            context.notes,
            field,
            `$sort orders the digits in ${name} as text, which puts "10" before "9"`,
            DIGITS_REMEDY,
          );
        for (const { item } of entries) next.add(item);
        next.end();
      },
    };
  };
}
