// What formulas and list steps give.
import type { Steps } from '../../template/check/tree.js';
import type { Term } from '../../template/formula/parse.js';
import { filtered } from './filters.js';
import {
  ANY,
  anyObjectOf,
  BOOLEAN,
  exactly,
  fieldOf,
  firstOf,
  has,
  INTEGER,
  listOf,
  mayBe,
  NULL,
  NUMBER,
  type Outcome,
  objectOf,
  objectsIn,
  orNull,
  STRING,
  spread,
  union,
  variantsOf,
  withoutNull,
} from './outcome.js';

/** In `$totals`: the items that list functions go over, and whether there is always one. */
interface Group {
  item: Outcome;
  isFilled: boolean;
}

/** A step through a list gives that field of each item, in one list. */
function step(outcome: Outcome, name: string, isInList = false): Outcome {
  return union(
    ...variantsOf(outcome).map((each) => {
      if (each.type === 'object') return orNull(fieldOf(each, name), !has(each, name));
      if (each.type === 'array') return listOf(isInList ? ANY : spread(step(each.item, name, true)));
      return each.type === 'null' ? NULL : [];
    }),
  );
}

/** A name with dots may be a path, or the name of one field. */
function fieldAt(outcome: Outcome, path: string[]): Outcome {
  const whole = path.length > 1 ? objectsIn(outcome).map((object) => fieldOf(object, path.join('.'))) : [];
  return union(
    path.reduce((reached, name) => step(reached, name), outcome),
    ...whole,
  );
}

function namedField(item: Outcome, name: string): Outcome {
  if (variantsOf(item).every((each) => each.type === 'object' && has(each, name))) return step(item, name);
  return name === '.'
    ? union(item, ...objectsIn(item).map((object) => fieldOf(object, name)))
    : fieldAt(item, name.split('.'));
}

const alike = (...args: Outcome[]): Outcome => (mayBe(union(...args), 'number') ? NUMBER : INTEGER);
const unlessNull = (result: Outcome, args: Outcome[]): Outcome => orNull(result, mayBe(union(...args), 'null'));
const arithmetic = (...args: Outcome[]): Outcome => unlessNull(alike(...args), args);
const test = (): Outcome => BOOLEAN;

/** Operators, and the functions that do not go over a list. */
export const OPERATIONS: Record<string, (...args: Outcome[]) => Outcome> = {
  ...Object.fromEntries(['==', '!=', '<', '<=', '>', '>=', 'not', 'and', 'or', 'matches'].map((name) => [name, test])),
  '+': arithmetic,
  '-': arithmetic,
  '*': arithmetic,
  '/': (...args) => unlessNull(NUMBER, args),
  abs: arithmetic,
  round: (...args) => unlessNull(args.length === 1 ? INTEGER : NUMBER, args),
  number: (value) => orNull(NUMBER, mayBe(value, 'null', 'string')),
  concat: () => STRING,
  if: (_, yes, no) => union(yes, no),
  coalesce: (...args) => firstOf(args),
  overall: (total) => total,
};

type Fold = (given: Outcome, mayLack: boolean) => Outcome;

const oneOfThem: Fold = (given, mayLack) => orNull(withoutNull(spread(given)), mayLack);
const figure: Fold = (_, mayLack) => orNull(NUMBER, mayLack);

/** The functions that go over a list. `mayLack` says that it may hold no value. */
export const FOLDINGS: Record<string, Fold> = {
  count: () => INTEGER,
  distinct: () => INTEGER,
  sum: (given) => alike(spread(given)),
  avg: figure,
  median: figure,
  percentile: figure,
  min: oneOfThem,
  max: oneOfThem,
  first: oneOfThem,
  last: oneOfThem,
  list: listOf,
};

export function calculated(term: Term, fields: Outcome, group?: Group): Outcome {
  if (term.kind === 'literal') return exactly(term.value);
  if (term.kind === 'variable') return STRING;
  if (term.kind === 'field') return fieldAt(fields, term.path);
  const fold = FOLDINGS[term.name];
  if (!fold) return OPERATIONS[term.name]?.(...term.args.map((arg) => calculated(arg, fields, group))) ?? ANY;
  const [arg] = term.args;
  const from = group?.item ?? fields;
  const given = arg ? calculated(arg, from) : from;
  return fold(given, !group?.isFilled || mayBe(given, 'null', 'array'));
}

/** The result of a list of `given` items. Sorting and cutting change no type. */
export function afterSteps(given: Outcome, { fill, group, pivot, totals }: Steps): Outcome {
  // One kind of item may be filled from another.
  const item = fill && objectsIn(given).length > 1 ? [anyObjectOf(objectsIn(given))] : given;
  if (!group && !totals) return listOf(item);
  const head = (group ?? []).map(({ name }): [string, Outcome] => [name, namedField(item, name)]);
  const known = pivot ? [...head, [pivot.name, namedField(item, pivot.name)] as const] : head;
  const results: [string, Outcome][] = [];
  for (const { name, formula, filters } of totals ?? []) {
    const total = calculated(formula.term, objectOf([...known, ...results]), { item, isFilled: group !== undefined });
    results.push([name, filtered(total, filters)]);
  }
  if (pivot) return listOf(objectOf(head, orNull(results.length > 1 ? objectOf(results) : (results[0]?.[1] ?? []))));
  const row = objectOf([...head, ...results]);
  return group ? listOf(row) : row;
}
