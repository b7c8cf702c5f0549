// What a template alone tells of its result, so that a formula's names can be checked before any input is read.
import type { Chain } from './filters/chain.js';
import { pathsIn } from './formula/parse.js';
import type { Definitions, Each, Steps, Template } from './tree.js';

/** Fields are worked out on demand, as a definition may hold itself. An open object may have others too. */
export type Shape =
  | { kind: 'unknown'; isFixed?: boolean }
  | { kind: 'list'; item: () => Shape }
  | { kind: 'object'; fields: ReadonlyMap<string, () => Shape>; isOpen?: boolean };

export const UNKNOWN: Shape = { kind: 'unknown' };
export const NO_FIELDS: Shape = { kind: 'object', fields: new Map() };

export const isFixed = (shape: Shape): boolean => shape.kind === 'unknown' && shape.isFixed === true;

function filtered(filters: Chain | undefined, plain: () => Shape): Shape {
  const names = filters?.names.filter((name) => name !== 'required' && name !== 'warn') ?? [];
  return names.length === 0 ? plain() : { kind: 'unknown', isFixed: names.includes('fixed') };
}

/** An object that has the fields of all. */
export function merged(shapes: Shape[]): Shape {
  return {
    kind: 'object',
    fields: new Map(shapes.flatMap((shape) => (shape.kind === 'object' ? [...shape.fields] : []))),
    isOpen: shapes.some((shape) => shape.kind !== 'object' || shape.isOpen),
  };
}

/** A group's object, with its first `count` totals. */
export function groupShape({ group = [], totals = [] }: Steps, item: Shape, count = totals.length): Shape {
  const inItem = (name: string): (() => Shape) => (item.kind === 'object' && item.fields.get(name)) || (() => UNKNOWN);
  const fields = new Map(group.map(({ name }) => [name, inItem(name)]));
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

/** The paths that the formulas in a template read in the object around it. */
export function pathsReadBy(template: Template): string[][] {
  switch (template.kind) {
    case 'calc':
      return pathsIn(template.formula.term);
    case 'in':
    case 'filtered':
      return pathsReadBy(template.body);
    case 'first':
    case 'list':
      return template.parts.flatMap(pathsReadBy);
    default:
      return [];
  }
}

/** As much of an item's template as `reader` needs. */
export function partReadBy(reader: Template, item: Template): Template {
  if (item.kind !== 'object') return item;
  const needed = new Set(pathsReadBy(reader).map(([name]) => name));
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
