// What a template alone tells of its result, so that a formula's names can be checked before any input is read.
import type { Chain } from '../filters/chain.js';
import { type Formula, pathsIn } from '../formula/parse.js';
import type { Selector } from './selector.js';
import type { Definitions, Each, Steps, Template } from './tree.js';

/** Fields are worked out on demand, as a definition may hold itself. An open object may have others too. */
export type Shape =
  | { kind: 'unknown'; isFixed?: boolean }
  | { kind: 'list'; item: () => Shape }
  | { kind: 'object'; fields: ReadonlyMap<string, () => Shape>; isOpen?: boolean; formulas?: FieldFormulas };

/** The formulas that make each field of an object. */
type FieldFormulas = ReadonlyMap<string, Formula[]>;

export const UNKNOWN: Shape = { kind: 'unknown' };
export const NO_FIELDS: Shape = { kind: 'object', fields: new Map() };

export const isFixed = (shape: Shape): boolean => shape.kind === 'unknown' && shape.isFixed === true;

export const formulasOf = (shape: Shape): FieldFormulas => (shape.kind === 'object' && shape.formulas) || new Map();

function filtered(filters: Chain | undefined, plain: () => Shape): Shape {
  if (filters?.traits.every(({ keepsValue }) => keepsValue) ?? true) return plain();
  return { kind: 'unknown', isFixed: filters?.traits.some(({ writesNumber }) => writesNumber) };
}

/** An object that has the fields of all. */
export function merged(shapes: Shape[]): Shape {
  return {
    kind: 'object',
    fields: new Map(shapes.flatMap((shape) => (shape.kind === 'object' ? [...shape.fields] : []))),
    formulas: new Map(shapes.flatMap((shape) => [...formulasOf(shape)])),
    isOpen: shapes.some((shape) => shape.kind !== 'object' || shape.isOpen),
  };
}

/** A group's object, with its first `count` totals. Under `$pivot`, the input names the fields that hold them. */
export function groupShape({ group = [], pivot, totals = [] }: Steps, item: Shape, count = totals.length): Shape {
  const inItem = (name: string): (() => Shape) => (item.kind === 'object' && item.fields.get(name)) || (() => UNKNOWN);
  const fields = new Map(group.map(({ name }) => [name, inItem(name)]));
  if (pivot) return { kind: 'object', fields, isOpen: true };
  for (const { name, filters } of totals.slice(0, count)) fields.set(name, () => filtered(filters, () => UNKNOWN));
  return { kind: 'object', fields };
}

function listShape({ key, item, steps }: Each, definitions: Definitions): Shape {
  const ofItem = (): Shape => shapeOf(item, definitions);
  if (key) return UNKNOWN;
  if (!steps?.group && !steps?.totals) return { kind: 'list', item: ofItem };
  const group = (): Shape => groupShape(steps, ofItem());
  return steps.group ? { kind: 'list', item: group } : groupShape(steps, UNKNOWN);
}

export function objectShape(keys: readonly string[], parts: readonly Template[], definitions: Definitions): Shape {
  return {
    kind: 'object',
    fields: new Map(keys.map((key, index) => [key, () => shapeOf(parts[index] as Template, definitions)])),
    formulas: new Map(keys.map((key, index) => [key, formulasIn(parts[index] as Template)])),
  };
}

/** `entered` has the definitions that are being followed. */
export function shapeOf(template: Template, definitions: Definitions, entered: readonly string[] = []): Shape {
  const inner = (part: Template): Shape => shapeOf(part, definitions, entered);
  switch (template.kind) {
    case 'object':
      return objectShape(template.keys, template.parts, definitions);
    case 'merge':
      return merged(template.parts.map(inner));
    case 'each':
      return filtered(template.filters, () => listShape(template, definitions));
    case 'first':
      return { kind: 'unknown', isFixed: template.parts.map(inner).some(isFixed) };
    case 'in':
      return inner(template.body);
    case 'then':
      return inner(template.next);
    case 'filtered':
      return filtered(template.filters, () => inner(template.body));
    case 'select':
    case 'match':
      return filtered(template.filters, () => UNKNOWN);
    case 'ref': {
      const { name } = template;
      return entered.includes(name)
        ? UNKNOWN
        : shapeOf(definitions.get(name) as Template, definitions, [...entered, name]);
    }
    default:
      return UNKNOWN;
  }
}

/** The keys of a template that gives an object with just those, or nothing, and has no formula. */
export function fixedKeysOf(
  template: Template,
  definitions: Definitions,
  entered: readonly string[] = [],
): string[] | undefined {
  if (template.kind === 'object') return template.parts.flatMap(formulasIn).length > 0 ? undefined : template.keys;
  if (template.kind === 'in') return fixedKeysOf(template.body, definitions, entered);
  if (template.kind !== 'ref' || entered.includes(template.name)) return undefined;
  return fixedKeysOf(definitions.get(template.name) as Template, definitions, [...entered, template.name]);
}

/** The formulas in a template that read the object around it. */
export function formulasIn(template: Template): Formula[] {
  switch (template.kind) {
    case 'calc':
      return [template.formula];
    case 'in':
    case 'then':
    case 'filtered':
      return formulasIn(template.body);
    case 'first':
    case 'list':
      return template.parts.flatMap(formulasIn);
    default:
      return [];
  }
}

export const pathsReadBy = (template: Template): string[][] =>
  formulasIn(template).flatMap(({ term }) => pathsIn(term));

/** The selectors of those fields of an item that a total reads, and that say nothing of a miss. */
export function totalledSelectors({ item, steps }: Each): Selector[] {
  const names =
    steps?.totals?.flatMap(({ formula }) => pathsIn(formula.term).flatMap((path) => (path.length === 1 ? path : []))) ??
    [];
  const inPart = (part: Template): Selector[] => {
    if (part.kind === 'merge') return part.parts.flatMap(inPart);
    if (part.kind !== 'object') return [];
    return part.parts.flatMap((field, index) =>
      field.kind === 'select' &&
      !field.filters?.traits.some(({ allowsMiss }) => allowsMiss) &&
      names.includes(part.keys[index] as string)
        ? [field.selector]
        : [],
    );
  };
  return inPart(item);
}

/** As much of an item's template as `reader` needs, and the fields in `others`. */
export function partReadBy(reader: Template, item: Template, others: string[] = []): Template {
  if (item.kind !== 'object') return item;
  const needed = new Set([...others, ...pathsReadBy(reader).map(([name]) => name)]);
  const kept: number[] = [];
  for (let index = item.keys.length - 1; index >= 0; index--) {
    if (!needed.has(item.keys[index])) continue;
    kept.unshift(index);
    for (const [name] of pathsReadBy(item.parts[index] as Template)) needed.add(name);
  }
  return {
    kind: 'object',
    keys: kept.map((index) => item.keys[index] as string),
    parts: kept.map((index) => item.parts[index] as Template),
  };
}
