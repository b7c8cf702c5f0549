import { amend } from '../../base/errors.js';
import { detached, type Value } from '../../base/value.js';
import { type FieldReaders, refuseFixed } from '../fields.js';
import { compareValues } from '../formula/operations.js';
import { usedAt } from '../selector.js';
import type { Shape } from '../shape.js';
import type { FieldName } from '../tree.js';
import type { Start } from './step.js';

/** With a limit, so many items beyond it are gathered before the surplus is dropped. */
const SLACK = 256;

interface Entry {
  item: Value;
  keys: Value[];
}

export function sorting(fields: FieldName[], limit: number | undefined, items: Shape, readers: FieldReaders): Start {
  const orders = fields.map((field) => {
    const name = field.name.replace(/^-(?=.)/s, '');
    const { read, shape } = readers.named(name, items, field);
    refuseFixed(shape, name, field);
    return { read, field, sign: name === field.name ? 1 : -1 };
  });

  const compare = (a: Entry, b: Entry): number => {
    for (let index = 0; index < orders.length; index++) {
      const left = a.keys[index] as Value;
      const right = b.keys[index] as Value;
      const order =
        left === null || right === null
          ? Number(left === null) - Number(right === null)
          : (orders[index]?.sign as number) * compareValues(left, right);
      if (order !== 0) return order;
    }
    return 0;
  };

  return (next, context) => {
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
          return key;
        });
        if (entries.push({ item, keys }) < 2 * (limit ?? Number.POSITIVE_INFINITY) + SLACK) return;
        entries = entries
          .sort(compare)
          .slice(0, limit)
          .map((entry) => ({ item: detached(entry.item), keys: entry.keys.map(detached) }));
      },
      end() {
        for (const { item } of entries.sort(compare)) next.add(item);
        next.end();
      },
    };
  };
}
