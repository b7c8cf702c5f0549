import { isNumeric, numberKey } from '../../base/number.js';
import { detached, isObject, objectFrom, type Value } from '../../base/value.js';
import { groupShape, type Shape } from '../check/shape.js';
import type { Steps } from '../check/tree.js';
import type { Context } from '../compile/context.js';
import { compileFormula, type FormulaScope } from '../formula/compile.js';
import type { Fold } from '../formula/operations.js';
import type { Start } from './step.js';

interface Group {
  values: Value[];
  folds: Fold[];
}

/** The same text for equal values: `1.0` and `1` are one number, and `"1"` is another thing. */
function keyOf(value: Value): string {
  if (isNumeric(value)) return numberKey(value);
  if (Array.isArray(value)) return `[${value.map(keyOf)}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value).map(keyOf).sort()}}`;
}

/** `$group` and `$totals`. Only each group's running totals are kept. */
export function grouping(steps: Steps, items: Shape, { readers, vars }: Pick<FormulaScope, 'readers' | 'vars'>): Start {
  const { group = [], totals = [] } = steps;
  const keys = group.map((field) => readers.named(field.name, items, field).read);
  const running: { start(): Fold; take(fold: Fold, item: Context): void }[] = [];
  let ending: Group | undefined;
  const results = totals.map(({ formula }, index) =>
    compileFormula(formula, {
      fields: groupShape(steps, items, index),
      reach: "Outside sum(…) and the like, a total reads its group's fields and the totals before it.",
      readers,
      vars,
      group: {
        items,
        total(start, take) {
          const slot = running.push({ start, take }) - 1;
          return () => ending?.folds[slot] as Fold;
        },
      },
    }),
  );
  const open = (values: Value[]): Group => ({
    values: values.map(detached),
    folds: running.map(({ start }) => start()),
  });

  const resultOf = (found: Group, outer: Context): Value => {
    const entries = group.map(({ name }, index): [string, Value] => [name, found.values[index] as Value]);
    ending = found;
    for (const [index, { name, filters }] of totals.entries()) {
      const value = results[index]?.({ ...outer, fields: Object.fromEntries(entries) }) ?? null;
      entries.push([name, filters ? (filters.apply(value ?? undefined, outer, () => ({})) ?? null) : value]);
    }
    ending = undefined;
    return objectFrom(entries);
  };

  return (next, outer) => {
    const groups = new Map<string, Group>(steps.group ? [] : [['', open([])]]);
    const context = { ...outer };
    return {
      add(item) {
        const values = keys.map((read) => read(item, outer));
        const key = values.length === 1 ? keyOf(values[0] as Value) : values.map(keyOf).join();
        let found = groups.get(key);
        if (!found) {
          found = open(values);
          groups.set(key, found);
        }
        context.fields = item;
        for (let slot = 0; slot < running.length; slot++) running[slot]?.take(found.folds[slot] as Fold, context);
      },
      end() {
        for (const found of groups.values()) next.add(resultOf(found, outer));
        next.end();
      },
    };
  };
}
