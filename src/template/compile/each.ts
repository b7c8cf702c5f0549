import { amend, JtxError, type Location } from '../../base/errors.js';
import { Habit, mapGuarded } from '../../base/regex/guard.js';
import { describe, holds, objectFrom, scalarText, type Value } from '../../base/value.js';
import { usedAt } from '../check/selector.js';
import type { Each } from '../check/tree.js';
import { type Notes, relocated } from '../run/audit.js';
import type { ItemsOut } from '../run/sink.js';
import type { RecordSelector, Source } from '../source.js';
import type { FillCheck } from '../steps/fill-check.js';
import type { ListStep } from '../steps/step.js';
import { type Context, count, type Evaluate, inside, type Print, withFields } from './context.js';
import { alikeObjects } from './objects.js';
import { printItems, printList } from './print.js';

/** One list being built, from all its records at once or from batches as they arrive. */
export interface Gathering {
  seen: number;
  kept: number;
  items: Value[];
  entries?: Map<string, Value>;
  steps?: ListStep;
  /** The record whose item the steps are working on. */
  current?: unknown;
  checkFill?: ReturnType<FillCheck['start']>;
}

/** The compiled parts of an `$each`. */
export interface EachParts {
  item: Evaluate;
  where: Evaluate | undefined;
  /** `where` reads the item, which is built first. */
  testsItem?: boolean;
  key: Evaluate | undefined;
  steps: ((emit: ListStep['add'], context: Context) => ListStep) | undefined;
  fillCheck: FillCheck | undefined;
}

export function startGathering(): Gathering {
  return { seen: 0, kept: 0, items: [] };
}

export function thenCalling(evaluate: Evaluate, after: (node: unknown, notes: Notes, isKept: true) => void): Evaluate {
  const { print } = evaluate;
  const both: Evaluate = (context) => {
    const value = evaluate(context);
    after(context.node, context.notes, true);
    return value;
  };
  if (print) {
    both.print = (context, out) => {
      print(context, out);
      after(context.node, context.notes, true);
    };
  }
  return both;
}

/** A compiled `$each`. */
export class EachProgram {
  private readonly item: Evaluate;
  private readonly habits = { item: new Habit(), where: new Habit(), key: new Habit() };

  constructor(
    readonly each: Each,
    private readonly source: Source,
    private readonly records: RecordSelector<unknown, unknown>,
    private readonly parts: EachParts,
  ) {
    this.item = this.using(parts.item);
  }

  private using(item: Evaluate): Evaluate {
    const { used } = this.records;
    return used ? thenCalling(item, used) : item;
  }

  /** The list as a value. Most are plain, and are built with less work and less stack. */
  get evaluate(): Evaluate {
    const { each, records, item } = this;
    if (each.key && !each.steps && !each.filters && each.duplicates !== 'list') return this.keyed();
    if (each.where || each.key || each.steps || each.filters) {
      return (context) => {
        const gathering = startGathering();
        this.add(gathering, records.all(context), context);
        return this.finish(gathering, context);
      };
    }
    const evaluate: Evaluate = (context) => {
      const nodes = records.all(context);
      count(context, each.records.id, nodes.length);
      return mapGuarded(
        nodes,
        (node, index) => item(inside(context, node, index + 1, nodes.length)) ?? null,
        this.habits.item,
      );
    };
    evaluate.print = item.print && this.listPrinter(item.print);
    return evaluate;
  }

  private listPrinter(print: Print): Print {
    const { each, records, habits } = this;
    return (context, out) => {
      const nodes = records.all(context);
      count(context, each.records.id, nodes.length);
      printList(nodes, print, context, out, habits.item);
    };
  }

  /** Whether `add` can print its items, instead of gathering them. */
  get canPrint(): boolean {
    const { key, steps, filters } = this.each;
    return !key && !steps && !filters && !this.parts.testsItem && this.item.print !== undefined;
  }

  /** An object from all its records at once. Its keys are often those of the one before, and then need no check. */
  private keyed(): Evaluate {
    const { each, records, item, habits } = this;
    const { where, key } = this.parts;
    const alike = alikeObjects();
    return (outer) => {
      const nodes = records.all(outer);
      count(outer, each.records.id, nodes.length);
      const { kept, built } = where ? this.keep(where, nodes, 0, outer) : { kept: nodes, built: undefined };
      const contexts = kept.map((node, index) => inside(outer, node, index + 1, kept.length));
      const keys = mapGuarded(contexts, key as Evaluate, habits.key);
      const values = mapGuarded(
        contexts,
        built ? this.using(({ position }) => built[position - 1]) : item,
        habits.item,
      );
      const object = alike(keys, values);
      if (object) return object;
      const gathering = startGathering();
      gathering.entries = new Map();
      for (let index = 0; index < kept.length; index++)
        this.enter(gathering.entries, keys[index] ?? null, values[index] ?? null, kept[index]);
      return this.finish(gathering, outer);
    };
  }

  /** Whether the results of several batches, one after another, make the result of the whole. */
  get isItemwise(): boolean {
    const { key, steps, filters } = this.each;
    if (key || steps?.group || steps?.totals || steps?.sort) return false;
    return filters?.traits.every(({ isItemwise }) => isItemwise) ?? true;
  }

  recordsIn(context: Context): unknown[] {
    return this.records.all(context);
  }

  /** Has the steps count and note in `context`, and not in that of the first batch. */
  begin(gathering: Gathering, context: Context): void {
    if (this.parts.steps) this.stepsOf(gathering, context);
    gathering.checkFill = this.parts.fillCheck?.start(context.notes);
  }

  /** `last()` counts only this batch, so a source must not stream a list that uses it. */
  add(gathering: Gathering, nodes: unknown[], outer: Context, stopsAtLeftover = false, printed?: ItemsOut): void {
    count(outer, this.each.records.id, nodes.length);
    const { where, key } = this.parts;
    const { kept, built } = where ? this.keep(where, nodes, gathering.seen, outer) : { kept: nodes, built: undefined };
    const before = gathering.kept;
    gathering.seen += nodes.length;
    gathering.kept += kept.length;
    const { source } = this;
    const own = built ? this.using(({ position }) => built[position - before - 1]) : this.item;
    // Noting leftovers after each record keeps one that has any, and all after it, from being written.
    const item = stopsAtLeftover && source.noteLeftovers ? thenCalling(own, source.noteLeftovers) : own;
    const habit = this.habits.item;
    const applying =
      (part: Evaluate) =>
      (node: unknown, index: number): Value =>
        part(inside(outer, node, before + index + 1, kept.length)) ?? null;
    const { print } = item;
    if (printed && print) {
      const printItem = (index: number): void =>
        print(inside(outer, kept[index], before + index + 1, kept.length), printed.out);
      printItems(kept.length, printItem, printed, habit);
    } else if (key) {
      const keys = mapGuarded(kept, applying(key));
      const values = mapGuarded(kept, applying(item), habit);
      gathering.entries ??= new Map();
      for (const [index, node] of kept.entries()) {
        this.enter(gathering.entries, keys[index] as Value, values[index] as Value, node);
      }
    } else if (this.parts.steps) {
      const items: Value[] = [];
      try {
        mapGuarded(kept, applying(item), habit, items);
      } finally {
        this.passOn(gathering, items, kept, outer);
      }
      this.checkFill(gathering, nodes, kept, items, outer);
    } else if (gathering.items.length === 0) mapGuarded(kept, applying(item), habit, gathering.items);
    else for (const value of mapGuarded(kept, applying(item), habit)) gathering.items.push(value);
  }

  /** The result of what has been added since the last call. */
  finish(gathering: Gathering, outer: Context): Value {
    const { key, steps, filters } = this.each;
    const locate = ({ node }: Context): Location => (node === undefined ? {} : this.source.locate(node));
    try {
      if (steps) this.stepsOf(gathering, outer).end();
      const { items, entries = [] } = gathering;
      gathering.items = [];
      const result = key ? objectFrom(entries) : steps?.totals && !steps.group ? (items[0] as Value) : items;
      return filters
        ? (filters.apply(filters.asksExistence && gathering.kept === 0 ? undefined : result, outer, locate) ?? null)
        : result;
    } catch (error) {
      throw amend(error, { location: locate(outer) });
    }
  }

  private stepsOf(gathering: Gathering, outer: Context): ListStep {
    gathering.steps ??= this.parts.steps?.((item) => gathering.items.push(item), {
      ...outer,
      notes: relocated(outer.notes, () => (gathering.current ? this.source.locate(gathering.current) : {})),
    });
    return gathering.steps as ListStep;
  }

  private passOn(gathering: Gathering, items: Value[], nodes: unknown[], outer: Context): void {
    const steps = this.stepsOf(gathering, outer);
    steps.preview?.(items);
    try {
      for (let index = 0; index < items.length; index++) {
        gathering.current = nodes[index];
        steps.add(items[index] as Value);
      }
    } catch (error) {
      throw amend(error, { location: this.source.locate(gathering.current) });
    }
    gathering.current = undefined;
  }

  private checkFill(gathering: Gathering, nodes: unknown[], kept: unknown[], items: Value[], outer: Context): void {
    const { fillCheck } = this.parts;
    if (!fillCheck) return;
    gathering.checkFill ??= fillCheck.start(outer.notes);
    const before = gathering.seen - nodes.length;
    const dropped: number[] = [];
    for (let index = 0; index < nodes.length; index++)
      if (nodes[index] !== kept[index - dropped.length]) dropped.push(index);
    const others = mapGuarded(dropped, (index) =>
      fillCheck.dropped(inside(outer, nodes[index], before + index + 1, nodes.length)),
    );
    for (let index = 0, passed = 0; index < nodes.length; index++) {
      const isKept = dropped[passed] !== index;
      const item = isKept ? items[index - passed] : others[passed++];
      gathering.checkFill(item as Value, isKept, () => this.source.locate(nodes[index]));
    }
  }

  /** The records that pass, and their items if these had to be built. */
  private keep(
    where: Evaluate,
    nodes: unknown[],
    before: number,
    outer: Context,
  ): { kept: unknown[]; built?: Value[] } {
    const { item, testsItem } = this.parts;
    const items = mapGuarded(
      nodes,
      (node, index) => {
        const context = inside(outer, node, before + index + 1, nodes.length);
        const fields = testsItem ? (item(context) ?? null) : null;
        if (holds(where(testsItem ? withFields(context, fields) : context) ?? null)) return fields;
        this.records.used?.(node, outer.notes, false);
        return undefined;
      },
      this.habits.where,
    );
    const kept = nodes.filter((_, index) => items[index] !== undefined);
    return { kept, built: testsItem ? items.filter((each) => each !== undefined) : undefined };
  }

  private enter(entries: Map<string, Value>, key: Value, value: Value, node: unknown): void {
    const { duplicates, records } = this.each;
    const name = scalarText(key);
    if (name === undefined) {
      throw new JtxError(key === null ? 'VALUE_MISSING' : 'VALUE_INVALID', `$key gave ${describe(key)}`, {
        hint: "A key is text or a number. Skip such records with $where, or add => default('…') to the key.",
        location: this.source.locate(node),
        ...usedAt(records),
      });
    }
    const earlier = entries.get(name);
    if (earlier === undefined) entries.set(name, duplicates === 'list' ? [value] : value);
    else if (duplicates === 'list') (earlier as Value[]).push(value);
    else if (duplicates === 'last') entries.set(name, value);
    else if (duplicates !== 'first') {
      throw new JtxError('KEY_REPEATED', `the key ${describe(name)} is repeated`, {
        hint: 'Beside $each and $key, set $duplicates to "first", "last" or "list".',
        location: this.source.locate(node),
        ...usedAt(records),
      });
    }
  }
}
