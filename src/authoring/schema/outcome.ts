// All the values that a part of a template can give. Every operation here may allow too much, but never too little.
import { isNumeric } from '../../base/number.js';
import { isObject, type Value } from '../../base/value.js';

export interface Scalar {
  type: 'null' | 'boolean' | 'integer' | 'number' | 'string';
  constant?: boolean | number | string;
}

/** A fixed list has `parts` too. */
interface List {
  type: 'array';
  item: Outcome;
  parts?: Outcome[];
}

/** `rest` is what any other field holds, and is empty if there can be none. */
export interface Fields {
  type: 'object';
  fields: ReadonlyMap<string, Outcome>;
  optional?: ReadonlySet<string>;
  rest: Outcome;
}

/** It has no `outcome` while that is being worked out. */
export interface Reference {
  type: 'ref';
  name: string;
  outcome?: Outcome;
}

export type Variant = Scalar | List | Fields;

/** Any one of these. A miss counts as null. */
export type Outcome = readonly (Variant | Reference)[];

export const NULL: Outcome = [{ type: 'null' }];
export const BOOLEAN: Outcome = [{ type: 'boolean' }];
export const INTEGER: Outcome = [{ type: 'integer' }];
export const NUMBER: Outcome = [{ type: 'number' }];
export const STRING: Outcome = [{ type: 'string' }];

export const union = (...outcomes: Outcome[]): Outcome => [...new Set(outcomes.flat())];
export const orNull = (outcome: Outcome, mayBe = true): Outcome => (mayBe ? union(outcome, NULL) : outcome);
export const listOf = (item: Outcome): Outcome => [{ type: 'array', item }];
export const fixedList = (parts: Outcome[]): Outcome => [{ type: 'array', item: union(...parts), parts }];

export function objectOf(fields: Iterable<readonly [string, Outcome]>, rest: Outcome = []): [Fields] {
  return [{ type: 'object', fields: new Map(fields), rest }];
}

export const SCALARS = union(STRING, NUMBER, BOOLEAN, NULL);
export const ANYTHING: Reference = { type: 'ref', name: '' };
export const ANY: Outcome = [ANYTHING];
ANYTHING.outcome = union(SCALARS, listOf(ANY), objectOf([], ANY));

export function exactly(value: Value): Outcome {
  if (value === null) return NULL;
  if (Array.isArray(value)) return fixedList(value.map(exactly));
  if (isObject(value)) return objectOf(Object.entries(value).map(([key, each]) => [key, exactly(each)]));
  if (typeof value === 'number') return [{ type: Number.isInteger(value) ? 'integer' : 'number', constant: value }];
  if (isNumeric(value)) return NUMBER;
  return [{ type: typeof value === 'string' ? 'string' : 'boolean', constant: value }];
}

export function variantsOf(outcome: Outcome): Variant[] {
  return outcome.flatMap((each) => (each.type === 'ref' ? variantsOf(each.outcome ?? ANY) : each));
}

export const mayBe = (outcome: Outcome, ...types: Variant['type'][]): boolean =>
  variantsOf(outcome).some(({ type }) => types.includes(type));

export function withoutNull(outcome: Outcome): Outcome {
  return outcome.flatMap((each) => {
    if (each.type === 'ref') return each.outcome && mayBe(each.outcome, 'null') ? withoutNull(each.outcome) : each;
    return each.type === 'null' ? [] : each;
  });
}

/** The first that is not null. */
export function firstOf(outcomes: Outcome[]): Outcome {
  const sure = outcomes.findIndex((outcome) => !mayBe(outcome, 'null'));
  return orNull(union(...outcomes.slice(0, sure + 1 || undefined).map(withoutNull)), sure === -1);
}

export const itemsOf = (outcome: Outcome): Outcome =>
  union(...variantsOf(outcome).map((each) => (each.type === 'array' ? each.item : [])));

/** Each list gives way to its items. */
export const spread = (outcome: Outcome): Outcome =>
  mayBe(outcome, 'array')
    ? union(...variantsOf(outcome).map((each) => (each.type === 'array' ? each.item : [each])))
    : outcome;

export const objectsIn = (outcome: Outcome): Fields[] => variantsOf(outcome).filter((each) => each.type === 'object');
export const fieldOf = ({ fields, rest }: Fields, name: string): Outcome => fields.get(name) ?? rest;
export const has = ({ fields, optional }: Fields, name: string): boolean => fields.has(name) && !optional?.has(name);

function combined(objects: Fields[], field: (name: string) => Outcome, isSure: (name: string) => boolean): Fields {
  const names = [...new Set(objects.flatMap(({ fields }) => [...fields.keys()]))];
  return {
    type: 'object',
    fields: new Map(names.map((name) => [name, field(name)])),
    optional: new Set(names.filter((name) => !isSure(name))),
    rest: union(...objects.map(({ rest }) => rest)),
  };
}

/** One object that stands for any of these. */
export const anyObjectOf = (objects: Fields[]): Fields =>
  combined(
    objects,
    (name) => union(...objects.map((object) => fieldOf(object, name))),
    (name) => objects.every((object) => has(object, name)),
  );

/** As `$merge` puts `part` over `base`. */
export function overlaid(base: Fields, part: Outcome): Fields {
  const top = anyObjectOf([...objectsIn(part), ...(mayBe(part, 'null') ? objectOf([]) : [])]);
  return combined(
    [base, top],
    (name) => union(has(top, name) ? [] : fieldOf(base, name), fieldOf(top, name)),
    (name) => has(base, name) || has(top, name),
  );
}

/** Lists that can nest without end are followed only so deep. */
const MAX_OPEN_DEPTH = 1;

/** Changes each value that is neither a list nor null, in lists at any depth. */
export function eachLeaf(outcome: Outcome, change: (leaf: Scalar | Fields) => Outcome, depth = 0): Outcome {
  return union(
    ...variantsOf(outcome).map((each) => {
      if (each.type !== 'array') return each.type === 'null' ? NULL : change(each);
      if (each.parts && depth === 0) return fixedList(each.parts.map((part) => eachLeaf(part, change, 1)));
      const isEndless = depth >= MAX_OPEN_DEPTH && each.item.some(({ type }) => type === 'ref');
      return listOf(isEndless ? ANY : eachLeaf(each.item, change, depth + 1));
    }),
  );
}
