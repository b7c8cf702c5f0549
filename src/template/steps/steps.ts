import { amend } from '../../base/errors.js';
import { describe, isAwkwardKey, isObject, objectFrom, type Value, type ValueObject } from '../../base/value.js';
import { usedAt } from '../check/selector.js';
import { groupShape, type Shape } from '../check/shape.js';
import type { FieldName, Steps } from '../check/tree.js';
import type { Context } from '../compile/context.js';
import type { FieldReaders } from '../compile/fields.js';
import { invalid } from '../filters/filter.js';
import { grouping, type StepScope } from './group.js';
import { pivoting } from './pivot.js';
import { sorting } from './sort.js';
import type { ListStep, Start } from './step.js';

/** A copy, since the item may be a part of the input. */
function withMembers(item: ValueObject, members: [string, Value][]): ValueObject {
  if (Object.keys(item).some(isAwkwardKey) || members.some(([name]) => !Object.hasOwn(item, name)))
    return objectFrom([...Object.entries(item), ...members]);
  const copy = { ...item };
  for (const [name, value] of members) copy[name] = value;
  return copy;
}

function filling(fields: FieldName[], items: Shape, readers: FieldReaders): Start {
  const reads = fields.map(
    (field) => readers.path([field.name], items, field, '$fill takes the fields of "$value".').read,
  );
  return (next, context) => {
    const before: Value[] = [];
    return {
      preview: next.preview,
      add(item) {
        if (!isObject(item))
          throw amend(
            invalid(`$fill takes objects, but got ${describe(item)}`, 'Give the value a key.'),
            usedAt(fields[0] as FieldName),
          );
        let filled: [string, Value][] | undefined;
        for (let index = 0; index < reads.length; index++) {
          const value = (reads[index] as (typeof reads)[number])(item, context);
          if (value !== null) before[index] = value;
          else if (before[index] !== undefined)
            filled = [...(filled ?? []), [fields[index]?.name as string, before[index] as Value]];
        }
        next.add(filled ? withMembers(item, filled) : item);
      },
      end: () => next.end(),
    };
  };
}

function limiting(limit: number): Start {
  return (next) => {
    let passed = 0;
    return {
      add(item) {
        if (passed++ < limit) next.add(item);
      },
      end: () => next.end(),
    };
  };
}

/** Compiles what stands beside `$each`. The steps of a run hand their items to `emit`. */
export function compileSteps(
  steps: Steps,
  items: Shape,
  scope: StepScope,
): (emit: ListStep['add'], context: Context) => ListStep {
  const { fill, group, pivot, totals, sort, limit } = steps;
  const starts = [
    fill && filling(fill, items, scope.readers),
    pivot ? pivoting(steps, pivot, items, scope) : (group ?? totals) && grouping(steps, items, scope),
    sort && sorting(sort, limit, group ? groupShape(steps, items) : items, scope.readers),
    limit === undefined ? undefined : limiting(limit),
  ].filter((start) => start !== undefined);
  return (emit, context) =>
    starts.reduceRight<ListStep>((next, start) => start(next, context), { add: emit, end() {} });
}
