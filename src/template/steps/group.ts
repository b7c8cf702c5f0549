import { detached, objectFrom, type Value } from '../../base/value.js';
import { groupShape, type Shape } from '../check/shape.js';
import type { Steps } from '../check/tree.js';
import type { Context } from '../compile/context.js';
import { type Calculate, compileFormula, type FormulaScope, type GroupScope } from '../formula/compile.js';
import type { Fold } from '../formula/folds.js';
import { Numbering } from './numbering.js';
import type { ListStep, Start } from './step.js';

export type StepScope = Pick<FormulaScope, 'readers' | 'vars'>;
export type Field = [name: string, value: Value];

/** What takes the groups. */
interface GroupSink {
  /** An item is the first to have these values. */
  opened?(values: Value[]): void;
  /** A group's fields, and then its totals. */
  add(fields: Field[]): void;
  end(): void;
}

/** One list function in a total. */
interface Running {
  start(): Fold;
  take(item: Context, fold: Fold): void;
}

/** Sorts items into groups. Only each group's running totals are kept. */
export function totalling(
  steps: Steps,
  items: Shape,
  { readers, vars }: StepScope,
): (sink: GroupSink, context: Context) => ListStep {
  const { group = [], totals = [] } = steps;
  const keys = group.map((field) => readers.named(field.name, items, field).read);
  const running: Running[] = [];
  const runningOverall: Running[] = [];
  const previews: GroupScope['previews'] = [];
  /** What the formulas read while a list ends. */
  let ending: { own: Fold[]; overall: Fold[]; known: Map<Calculate, Value> } | undefined;

  const scopeOf = (slots: Running[], kind: 'own' | 'overall'): GroupScope => ({
    items,
    previews,
    total(start, take) {
      const slot = slots.push({ start, take }) - 1;
      return () => ending?.[kind][slot] as Fold;
    },
    overall(compile) {
      const calculate = compile(scopeOf(runningOverall, 'overall'));
      return (context) => {
        if (!ending?.known.has(calculate)) ending?.known.set(calculate, calculate(context));
        return ending?.known.get(calculate) ?? null;
      };
    },
  });
  const results = totals.map(({ formula }, index) =>
    compileFormula(formula, {
      fields: groupShape(steps, items, index),
      reach: "Outside sum(…) and the like, a total reads its group's fields and the totals before it.",
      readers,
      vars,
      group: scopeOf(running, 'own'),
    }),
  );

  const fieldsOf = (values: Value[], folds: typeof ending, outer: Context): Field[] => {
    const fields = group.map(({ name }, index): Field => [name, values[index] as Value]);
    ending = folds;
    for (const [index, { name, filters }] of totals.entries()) {
      const value = results[index]?.({ ...outer, fields: Object.fromEntries(fields) }) ?? null;
      fields.push([name, filters ? (filters.apply(value ?? undefined, outer, () => ({})) ?? null) : value]);
    }
    ending = undefined;
    return fields;
  };

  return (sink, outer) => {
    const groups: Value[][] = [];
    // The folds of each group in turn. One list is quicker to reach into than a list for each.
    const folds: Fold[] = [];
    const overall = runningOverall.map(({ start }) => start());
    const open = (values: Value[]): void => {
      const own = values.map(detached);
      sink.opened?.(own);
      groups.push(own);
      for (const { start } of running) folds.push(start());
    };
    if (!steps.group) open([]);
    const numbering = new Numbering();
    const values: Value[] = keys.map(() => null);
    const context = { ...outer };
    return {
      preview(batch) {
        for (const preview of previews) preview(batch);
      },
      add(item) {
        for (let at = 0; at < keys.length; at++) values[at] = (keys[at] as (typeof keys)[number])(item, outer);
        const number = numbering.ofAll(values);
        if (number === groups.length) open(values);
        const first = number * running.length;
        context.fields = item;
        for (let slot = 0; slot < running.length; slot++) running[slot]?.take(context, folds[first + slot] as Fold);
        for (let slot = 0; slot < overall.length; slot++) runningOverall[slot]?.take(context, overall[slot] as Fold);
      },
      end() {
        const known = new Map<Calculate, Value>();
        for (const [number, found] of groups.entries()) {
          const own = folds.slice(number * running.length, (number + 1) * running.length);
          sink.add(fieldsOf(found, { own, overall, known }, outer));
        }
        sink.end();
      },
    };
  };
}

/** `$group` and `$totals`. */
export function grouping(steps: Steps, items: Shape, scope: StepScope): Start {
  const start = totalling(steps, items, scope);
  return (next, context) => start({ add: (fields) => next.add(objectFrom(fields)), end: () => next.end() }, context);
}
