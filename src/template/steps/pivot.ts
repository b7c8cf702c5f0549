import { amend } from '../../base/errors.js';
import { compareText, speltNumber } from '../../base/order.js';
import { describe, objectFrom, scalarText, type Value } from '../../base/value.js';
import { usedAt } from '../check/selector.js';
import { groupShape, type Shape, UNKNOWN } from '../check/shape.js';
import type { FieldName, Steps } from '../check/tree.js';
import { refuseFixed } from '../compile/fields.js';
import { invalid } from '../filters/filter.js';
import { DIGITS_REMEDY } from '../formula/compile.js';
import { compareValues, isMisordered } from '../formula/operations.js';
import type { Notes } from '../run/audit.js';
import { doubt } from '../run/doubt.js';
import { type Field, type StepScope, totalling } from './group.js';
import { Numbering } from './numbering.js';
import type { Start } from './step.js';

interface Column {
  name: string;
  value: Value;
  number: number;
}

/** As `$sort` orders. Two spellings of one instant are two columns, whose order must not hang on the input's. */
function compareColumns(a: Column, b: Column): number {
  if (a.value === null || b.value === null) return Number(a.value === null) - Number(b.value === null);
  return compareValues(a.value, b.value) || compareText(a.name, b.name);
}

/** The values of the pivot's field, and the names that they get. */
class Columns {
  private readonly numbering = new Numbering();
  private readonly byName = new Map<string, Column>();
  private sample: Value = null;

  constructor(
    private readonly pivot: FieldName,
    private readonly group: FieldName[],
  ) {}

  numberOf(value: Value): number {
    const number = this.numbering.of(value);
    try {
      if (number === this.byName.size) this.add(value, number);
    } catch (error) {
      throw amend(error, usedAt(this.pivot));
    }
    return number;
  }

  private add(value: Value, number: number): void {
    const name = value === null ? 'null' : scalarText(value);
    if (name === undefined)
      throw invalid(
        `$pivot cannot name a field after ${describe(value)}`,
        'Give it a field that holds a single value.',
      );
    if (this.group.some((field) => field.name === name))
      throw invalid(`$pivot would make a field ${name}, which $group has already`, 'Rename the field of $group.');
    const twin = this.byName.get(name);
    if (twin)
      throw invalid(
        `$pivot would give both ${describe(twin.value)} and ${describe(value)} the field ${name}`,
        `If they mean the same, make them so with filters on ${this.pivot.name}, such as number or default('null').`,
      );
    this.sample ??= value;
    // Values that have no order are an error at their own record.
    if (value !== null) compareValues(this.sample, value);
    this.byName.set(name, { name, value, number });
  }

  sorted(notes: Notes): Column[] {
    const { pivot } = this;
    const columns = [...this.byName.values()].sort(compareColumns);
    const numerals = columns.filter(({ name }) => !Number.isNaN(speltNumber(name)));
    if (numerals.some(({ value }, index) => isMisordered(numerals[index - 1]?.value ?? null, value)))
      doubt(
        notes,
        pivot,
        `$pivot orders the digits in ${pivot.name} as text, which puts "10" before "9"`,
        DIGITS_REMEDY,
      );
    return columns;
  }
}

/** The shape of a pivot does not tell which total a column holds, so `$sort` cannot see for itself that it is text. */
function refuseFixedSort({ group = [], totals = [], sort = [] }: Steps): void {
  const cell = groupShape({ totals }, UNKNOWN);
  for (const field of sort) {
    const name = field.name.replace(/^-/, '');
    if (cell.kind !== 'object' || group.some((own) => `${name}.`.startsWith(`${own.name}.`))) continue;
    const total = totals.find((each) => totals.length === 1 || name.endsWith(`.${each.name}`));
    if (total) refuseFixed(cell.fields.get(total.name)?.() ?? UNKNOWN, name, field);
  }
}

/** `$pivot`. Each cell is totalled as a group of its own, and the cells are laid out at the end. */
export function pivoting(steps: Steps, pivot: FieldName, items: Shape, scope: StepScope): Start {
  const { group = [], totals = [] } = steps;
  const start = totalling({ group: [...group, pivot], totals }, items, scope);
  refuseFixedSort(steps);

  return (next, context) => {
    const columns = new Columns(pivot, group);
    const numbering = new Numbering();
    const rows: { head: Field[]; cells: Map<number, Value> }[] = [];
    const add = (fields: Field[]): void => {
      const head = fields.slice(0, group.length);
      const [[, value], ...results] = fields.slice(group.length) as [Field, Field, ...Field[]];
      const number = numbering.ofAll(head.map(([, each]) => each));
      rows[number] ??= { head, cells: new Map() };
      rows[number].cells.set(columns.numberOf(value), results.length === 1 ? results[0][1] : objectFrom(results));
    };
    const end = (): void => {
      const sorted = columns.sorted(context.notes);
      for (const { head, cells } of rows)
        next.add(objectFrom([...head, ...sorted.map(({ name, number }): Field => [name, cells.get(number) ?? null])]));
      next.end();
    };
    return start({ opened: (values) => columns.numberOf(values.at(-1) ?? null), add, end }, context);
  };
}
