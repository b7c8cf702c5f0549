import { amend } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { describe, holds, type Value } from '../../base/value.js';
import type { Context } from '../context.js';
import { type FieldReaders, refuseFixed } from '../fields.js';
import { invalid } from '../filters/filter.js';
import { unknownVariable, usedAt } from '../selector.js';
import type { Shape } from '../shape.js';
import { FOLDS, type Fold, FUNCTIONS, feed, OPERATORS } from './operations.js';
import { type Formula, formulaFault, type Term } from './parse.js';

/** It reads the context's `fields`. */
type Calculate = (context: Context) => Value;

export interface FormulaScope {
  fields: Shape;
  /** What to say of the fields in reach, when a name is none of them. */
  reach: string;
  readers: FieldReaders;
  vars: ReadonlyMap<string, string>;
  /** In `$totals`, where a list function goes over a group's items. `total` arranges for that, and gives its result. */
  group?: { items: Shape; total(start: () => Fold, take: (fold: Fold, item: Context) => void): Calculate };
}

const ARITY: Record<string, [min: number, max: number, usage: string]> = {
  if: [3, 3, 'if(test, a, b)'],
  concat: [1, Number.POSITIVE_INFINITY, 'concat(a, b, …)'],
  round: [1, 2, 'round(x, places)'],
  number: [1, 1, 'number(text)'],
  ...Object.fromEntries(Object.keys(FOLDS).map((name) => [name, [1, 1, `${name}(list), as in ${name}(lines.total)`]])),
};

type Call = Extract<Term, { args: Term[] }>;

export function compileFormula(formula: Formula, outermost: FormulaScope): Calculate {
  /** Puts the caret under the part that met a bad value. */
  const blaming =
    <Args extends unknown[], T>(at: number, work: (...args: Args) => T) =>
    (...args: Args): T => {
      try {
        return work(...args);
      } catch (error) {
        throw amend(error, usedAt(formula, at));
      }
    };

  const total = (term: Call, scope: FormulaScope, group: NonNullable<FormulaScope['group']>): Calculate => {
    const { name, at } = term;
    const [arg] = term.args;
    const start = FOLDS[name] as () => Fold;
    if (!arg) return group.total(start, (fold, { fields }) => fold.add(fields));
    const value = compile(
      arg,
      {
        ...scope,
        fields: group.items,
        reach: 'A total reads the fields of each item.',
        group: undefined,
      },
      term,
    );
    // `list` keeps a place for every item, so that two lists of one group stay in step.
    const put = name === 'list' ? (fold: Fold, found: Value): void => fold.add(found) : feed;
    return group.total(
      start,
      blaming(at, (fold, item) => put(fold, value(item))),
    );
  };

  const call = (term: Call, scope: FormulaScope): Calculate => {
    const { name, at } = term;
    const known = Object.keys(ARITY).filter((each) => scope.group || each !== 'list');
    if (!known.includes(name))
      throw formulaFault(
        formula,
        at,
        `unknown function ${name}`,
        name === 'list' ? 'It belongs in $totals.' : suggest(name, known),
      );
    const [min, max, usage] = ARITY[name] as (typeof ARITY)[string];
    const least = scope.group && (name === 'count' || name === 'list') ? 0 : min;
    if (term.args.length < least || term.args.length > max)
      throw formulaFault(formula, at, `wrong use of ${name}`, `Write ${usage}.`);
    const [arg] = term.args;
    if (name === 'count' && arg?.kind === 'operator' && !'+-*/'.includes(arg.name))
      throw formulaFault(
        formula,
        at,
        'count would count false too',
        'To count where a test holds, write sum(if(test, 1, 0)).',
      );
    const start = FOLDS[name];
    if (start && scope.group) return blaming(at, total(term, scope, scope.group));
    const args = term.args.map((each) => compile(each, scope, term));
    const [first, second, third] = args as [Calculate, Calculate, Calculate];
    if (name === 'if') return (context) => (holds(first(context)) ? second : third)(context);
    const apply = FUNCTIONS[name];
    if (apply) return blaming(at, (context) => apply(...args.map((arg) => arg(context))));
    return blaming(at, (context) => {
      const [list, fold] = [first(context), (start as () => Fold)()];
      if (list !== null && !Array.isArray(list))
        throw invalid(
          `${name} takes a list, but got ${describe(list)}`,
          'To go over the items of $each, put it outermost in $totals.',
        );
      feed(fold, list);
      return fold.result();
    });
  };

  const operator = (term: Call, scope: FormulaScope): Calculate => {
    const { name, args, at } = term;
    const [left, right] = args.map((arg) => compile(arg, scope, term)) as [Calculate, Calculate];
    if (name === 'and') return (context) => holds(left(context)) && holds(right(context));
    if (name === 'or') return (context) => holds(left(context)) || holds(right(context));
    const apply = OPERATORS[name] as (typeof OPERATORS)[string];
    return blaming(at, (context) => apply(left(context), right?.(context) ?? null));
  };

  function compile(term: Term, scope: FormulaScope, parent?: Call): Calculate {
    switch (term.kind) {
      case 'literal':
        return () => term.value;
      case 'variable': {
        const value = scope.vars.get(term.name);
        if (value === undefined) throw formulaFault(formula, term.at, ...unknownVariable(term.name, scope.vars));
        return () => value;
      }
      case 'field': {
        const site = { ...formula, at: term.at };
        const { read, shape } = scope.readers.path(term.path, scope.fields, site, scope.reach);
        if (/^(?:[<>]=?|min|max)$/.test(parent?.name ?? '')) refuseFixed(shape, term.path.join('.'), site);
        return (context) => read(context.fields, context);
      }
      case 'call':
        return call(term, scope);
      case 'operator':
        return operator(term, scope);
    }
  }

  return compile(formula.term, outermost);
}
