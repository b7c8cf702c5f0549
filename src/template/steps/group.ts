import { detached, objectFrom, type Value } from '../../base/value.js';
import { groupShape, type Shape } from '../check/shape.js';
import type { Steps } from '../check/tree.js';
import type { Context } from '../compile/context.js';
import { compileFormula, type FormulaScope } from '../formula/compile.js';
import type { Fold } from '../formula/operations.js';
import { Numbering } from './numbering.js';
import type { Start } from './step.js';

/** `$group` and `$totals`. Only each group's running totals are kept. */
export function grouping(steps: Steps, items: Shape, { readers, vars }: Pick<FormulaScope, 'readers' | 'vars'>): Start {
  const { group = [], totals = [] } = steps;
  const keys = group.map((field) => readers.named(field.name, items, field).read);
  const running: { start(): Fold; take(item: Context, fold: Fold): void }[] = [];
  let ending: Fold[] = [];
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
          return () => ending[slot] as Fold;
        },
      },
    }),
  );

  const resultOf = (values: Value[], folds: Fold[], outer: Context): Value => {
    const entries = group.map(({ name }, index): [string, Value] => [name, values[index] as Value]);
    ending = folds;
    for (const [index, { name, filters }] of totals.entries()) {
      const value = results[index]?.({ ...outer, fields: Object.fromEntries(entries) }) ?? null;
      entries.push([name, filters ? (filters.apply(value ?? undefined, outer, () => ({})) ?? null) : value]);
    }
    ending = [];
    return objectFrom(entries);
  };

  return (next, outer) => {
    const groups: Value[][] = [];
    // The folds of each group in turn. One list is quicker to reach into than a list for each.
    const folds: Fold[] = [];
    const open = (values: Value[]): void => {
      groups.push(values.map(detached));
      for (const { start } of running) folds.push(start());
    };
    if (!steps.group) open([]);
    const numbering = new Numbering();
    const values: Value[] = keys.map(() => null);
    const context = { ...outer };
    return {
      add(item) {
        for (let at = 0; at < keys.length; at++) values[at] = (keys[at] as (typeof keys)[number])(item, outer);
        const number = numbering.ofAll(values);
        if (number === groups.length) open(values);
        const first = number * running.length;
        context.fields = item;
        for (let slot = 0; slot < running.length; slot++) running[slot]?.take(context, folds[first + slot] as Fold);
      },
      end() {
        for (const [number, found] of groups.entries())
          next.add(resultOf(found, folds.slice(number * running.length, (number + 1) * running.length), outer));
        next.end();
      },
    };
  };
}
