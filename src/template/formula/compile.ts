import { amend, JtxError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { describe, holds, type Value } from '../../base/value.js';
import { type Site, unknownVariable, usedAt } from '../check/selector.js';
import { type Shape, UNKNOWN } from '../check/shape.js';
import { type Context, rootContext, UNNAMED } from '../compile/context.js';
import { FieldReaders, refuseFixed } from '../compile/fields.js';
import { invalid } from '../filters/filter.js';
import { doubt, UNCOUNTED } from '../run/doubt.js';
import { gapIn, type Try } from './gaps.js';
import { FOLDS, type Fold, FUNCTIONS, feed, isMisordered, OPERATORS } from './operations.js';
import { type Formula, formulaFault, type Term } from './parse.js';

/** It reads the context's `fields`. */
type Calculate = (context: Context) => Value;

export interface FormulaScope {
  fields: Shape;
  /** What to say of the fields in reach, when a name is none of them. */
  reach: string;
  readers: FieldReaders;
  vars: ReadonlyMap<string, string>;
  /** In `$totals`, where a list function goes over a group's items. `total` arranges for that, and finds the group's fold. */
  group?: { items: Shape; total(start: () => Fold, take: (item: Context, fold: Fold) => void): () => Fold };
}

const ARITY: Record<string, [min: number, max: number, usage: string]> = {
  if: [3, 3, 'if(test, a, b)'],
  concat: [1, Number.POSITIVE_INFINITY, 'concat(a, b, …)'],
  round: [1, 2, 'round(x, places)'],
  number: [1, 1, 'number(text)'],
  ...Object.fromEntries(Object.keys(FOLDS).map((name) => [name, [1, 1, `${name}(list), as in ${name}(lines.total)`]])),
};

type Call = Extract<Term, { args: Term[] }>;

export const DIGITS_REMEDY = 'Convert the field first, with => number.';

/** Makes trials of the formulas that stand near `site`. */
export function trying(site: Site, vars: FormulaScope['vars']): Try {
  const compiled = new WeakMap<Term, Calculate>();
  const context = rootContext(undefined, { ...UNCOUNTED, origin: UNNAMED });
  const scope = { fields: UNKNOWN, reach: '', readers: new FieldReaders(0), vars };
  return (term, fields) => {
    try {
      if (!compiled.has(term)) compiled.set(term, compileFormula({ ...site, term }, scope));
      return compiled.get(term)?.({ ...context, fields });
    } catch (error) {
      if (error instanceof JtxError) return undefined;
      throw error;
    }
  };
}

export function compileFormula(formula: Formula, outermost: FormulaScope): Calculate {
  /** Puts the caret under the part that met a bad value. */
  const blaming =
    <T>(at: number, work: (context: Context, fold: Fold) => T) =>
    (context: Context, fold?: Fold): T => {
      try {
        return work(context, fold as Fold);
      } catch (error) {
        throw amend(error, usedAt(formula, at));
      }
    };

  const text = formula.text.trim();
  const doubtOrder = ({ notes }: Context): void =>
    doubt(notes, formula, `${text} orders digits as text, which puts "10" before "9"`, DIGITS_REMEDY);

  const resultOf = (fold: Fold, context: Context): Value => {
    if (fold.isMisordered?.()) doubtOrder(context);
    return fold.result();
  };

  /** Gives a list function's argument, and warns if a null in it stands for a figure that was partly there. */
  const watchingGaps = ({ name, args: [arg] }: Call, value: Calculate, shape: Shape): Calculate => {
    if (!arg || name === 'count' || name === 'list') return value;
    const attempt = trying(formula, outermost.vars);
    return (context) => {
      const found = value(context);
      const hasNull = found === null || (Array.isArray(found) && found.includes(null));
      const gap = hasNull && gapIn(arg, context.fields, shape, attempt);
      if (gap) {
        const remedy = `If that means 0, add => default(0) to ${gap}. If such items do not count, write if(${gap} == null, null, …).`;
        doubt(context.notes, formula, `${text} skips an item whose ${gap} is null, and so its other operands`, remedy);
      }
      return found;
    };
  };

  const total = (term: Call, scope: FormulaScope, group: NonNullable<FormulaScope['group']>): (() => Fold) => {
    const { name, at } = term;
    const [arg] = term.args;
    const start = FOLDS[name] as () => Fold;
    if (!arg) return group.total(start, ({ fields }, fold) => fold.add(fields));
    const compiled = compile(
      arg,
      {
        ...scope,
        fields: group.items,
        reach: 'A total reads the fields of each item.',
        group: undefined,
      },
      term,
    );
    const value = watchingGaps(term, compiled, group.items);
    // `list` keeps a place for every item, so that two lists of one group stay in step.
    const put = name === 'list' ? (fold: Fold, found: Value): void => fold.add(found) : feed;
    return group.total(
      start,
      blaming(at, (item, fold) => put(fold, value(item))),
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
    if (start && scope.group) {
      const fold = total(term, scope, scope.group);
      return blaming(at, (context) => resultOf(fold(), context));
    }
    const args = term.args.map((each) => compile(each, scope, term));
    const [first, second, third] = args as [Calculate, Calculate, Calculate];
    if (name === 'if') return (context) => (holds(first(context)) ? second : third)(context);
    const apply = FUNCTIONS[name];
    if (apply) return blaming(at, (context) => apply(...args.map((arg) => arg(context))));
    const items = watchingGaps(term, first, scope.fields);
    return blaming(at, (context) => {
      const [list, fold] = [items(context), (start as () => Fold)()];
      if (list !== null && !Array.isArray(list))
        throw invalid(
          `${name} takes a list, but got ${describe(list)}`,
          'To go over the items of $each, put it outermost in $totals.',
        );
      feed(fold, list);
      return resultOf(fold, context);
    });
  };

  const operator = (term: Call, scope: FormulaScope): Calculate => {
    const { name, args, at } = term;
    const [left, right] = args.map((arg) => compile(arg, scope, term)) as [Calculate, Calculate];
    if (name === 'and') return (context) => holds(left(context)) && holds(right(context));
    if (name === 'or') return (context) => holds(left(context)) || holds(right(context));
    const apply = OPERATORS[name] as (typeof OPERATORS)[string];
    if (!/^[<>]/.test(name)) return blaming(at, (context) => apply(left(context), right?.(context) ?? null));
    return blaming(at, (context) => {
      const [a, b] = [left(context), right(context)];
      if (isMisordered(a, b)) doubtOrder(context);
      return apply(a, b);
    });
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
