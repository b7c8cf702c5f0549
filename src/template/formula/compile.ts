import { amend, JtxError } from '../../base/errors.js';
import { describe, holds, type Value } from '../../base/value.js';
import { type Site, unknownVariable, usedAt } from '../check/selector.js';
import { NO_FIELDS, type Shape, UNKNOWN } from '../check/shape.js';
import { type Context, rootContext, UNNAMED } from '../compile/context.js';
import { FieldReaders, refuseFixed } from '../compile/fields.js';
import { invalid } from '../filters/filter.js';
import { doubt, UNCOUNTED } from '../run/doubt.js';
import { type Call, checkCall, matches, percentOf, regexMaker } from './calls.js';
import { FOLDS, type Fold, feed } from './folds.js';
import { type Foresight, foresight } from './foresight.js';
import { gapIn, type Try } from './gaps.js';
import { FUNCTIONS, isMisordered, OPERATORS } from './operations.js';
import { type Formula, formulaFault, pathsIn, type Term } from './parse.js';

/** It reads the context's `fields`. */
export type Calculate = (context: Context) => Value;

/** In `$totals`, a list function goes over a group's items. */
export interface GroupScope {
  items: Shape;
  previews: Foresight['preview'][];
  /** Has each item taken into a fold. What it returns finds the group's fold. */
  total(start: () => Fold, take: (item: Context, fold: Fold) => void): () => Fold;
  /** Compiles a part of a total for one group of all the items. */
  overall(compile: (all: GroupScope) => Calculate): Calculate;
}

export interface FormulaScope {
  fields: Shape;
  /** What to say of the fields in reach, when a name is none of them. */
  reach: string;
  readers: FieldReaders;
  vars: ReadonlyMap<string, string>;
  group?: GroupScope;
  /** Inside `coalesce`, where a field is expected to be missing at times. */
  isOptional?: boolean;
  /** Inside a total: gathers what wants to see each batch of items beforehand. */
  previews?: Foresight['preview'][];
}

export const DIGITS_REMEDY = 'Convert the field first, with => number.';
const LIST_REMEDY = 'coalesce takes a list as one value. Put => default(…) on the field of its items.';
const SHARE_REMEDY = 'The scale is 0 to 100, so write 95 for the 95th. If 0.5 of 100 is meant, write 1 / 2.';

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

  const attempt = trying(formula, outermost.vars);

  /** An argument that `read` checks. If the input has no part in it, a bad one is the template's fault. */
  const checked = <T>(arg: Term, scope: FormulaScope, read: (value: Value) => T): ((context: Context) => T) => {
    const value = compile(arg, scope);
    const constant = pathsIn(arg).length === 0 ? attempt(arg, null) : undefined;
    if (constant === undefined) return blaming(arg.at, (context) => read(value(context)));
    try {
      const result = read(constant);
      return () => result;
    } catch (error) {
      throw error instanceof JtxError ? formulaFault(formula, arg.at, error.message, error.hint) : error;
    }
  };

  /** Gives a list function's argument, and warns if a null in it stands for a figure that was partly there. */
  const watchingGaps = ({ name, args: [arg] }: Call, value: Calculate, shape: Shape): Calculate => {
    if (!arg || name === 'count' || name === 'list') return value;
    return (context) => {
      const found = value(context);
      const hasNull = found === null || (Array.isArray(found) && found.includes(null));
      const gap = hasNull && gapIn(arg, context.fields, shape, attempt);
      if (gap) {
        const remedy = `If that means 0, write coalesce(${gap}, 0). If such items do not count, write if(${gap} == null, null, …).`;
        doubt(context.notes, formula, `${text} skips an item whose ${gap} is null, and so its other operands`, remedy);
      }
      return found;
    };
  };

  const total = (term: Call, scope: FormulaScope, group: GroupScope): (() => Fold) => {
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
        previews: group.previews,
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

  /** A list function outside `$totals`. */
  const overList = (term: Call, scope: FormulaScope): ((context: Context) => Fold) => {
    const { name } = term;
    const start = FOLDS[name] as () => Fold;
    const items = watchingGaps(term, compile(term.args[0] as Term, scope, term), scope.fields);
    return (context) => {
      const [list, fold] = [items(context), start()];
      if (list !== null && !Array.isArray(list))
        throw invalid(
          `${name} takes a list, but got ${describe(list)}`,
          'To go over the items of $each, put it outermost in $totals.',
        );
      feed(fold, list);
      return fold;
    };
  };

  const listCall = (term: Call, scope: FormulaScope): Calculate => {
    const filled = scope.group ? total(term, scope, scope.group) : overList(term, scope);
    const [, second] = term.args;
    const percent = second && checked(second, scope, percentOf);
    const isShare = second?.kind === 'literal' && /^0\.\d*[1-9]/.test(String(second.value));
    return blaming(term.at, (context) => {
      const fold = filled(context);
      if (fold.isMisordered?.()) doubtOrder(context);
      if (isShare) doubt(context.notes, formula, `${text} asks for less than the 1st percentile`, SHARE_REMEDY);
      return fold.result(percent?.(context));
    });
  };

  const matching = ({ args, at }: Call, scope: FormulaScope): Calculate => {
    const [subject, pattern] = args as [Term, Term];
    const make = regexMaker(formula, pattern.at);
    const [value, regex] = [compile(subject, scope), checked(pattern, scope, make)];
    const source = scope.previews && pathsIn(pattern).length === 0 ? attempt(pattern, null) : undefined;
    const ahead = source === undefined ? undefined : foresight(make(source), (item) => attempt(subject, item));
    if (ahead) scope.previews?.push(ahead.preview);
    return blaming(at, (context) => {
      const found = value(context);
      return ahead?.verdicts.get(found) ?? matches(found, regex(context));
    });
  };

  const coalescing = (term: Call, scope: FormulaScope): Calculate => {
    const args = term.args.map((each) => compile(each, scope, term));
    return (context) => {
      const found = args.reduce<Value>((earlier, arg) => earlier ?? arg(context), null);
      if (Array.isArray(found) && found.includes(null))
        doubt(context.notes, formula, `${text} leaves the nulls inside a list as they are`, LIST_REMEDY);
      return found;
    };
  };

  const call = (term: Call, scope: FormulaScope): Calculate => {
    const { name, at } = term;
    checkCall(term, formula, scope.group !== undefined);
    if (FOLDS[name]) return listCall(term, scope);
    const [subject] = term.args as [Term];
    if (name === 'overall' && scope.group) {
      const reach = 'Inside overall, a field stands in a list function, as in overall(sum(x)).';
      return scope.group.overall((group) => compile(subject, { ...scope, fields: NO_FIELDS, reach, group }));
    }
    if (name === 'matches') return matching(term, scope);
    if (name === 'coalesce') return coalescing(term, { ...scope, isOptional: true });
    const args = term.args.map((each) => compile(each, scope, term));
    const [first, second, third] = args as [Calculate, Calculate, Calculate];
    if (name === 'if') return (context) => (holds(first(context)) ? second : third)(context);
    const apply = FUNCTIONS[name] as (typeof FUNCTIONS)[string];
    return blaming(at, (context) => apply(...args.map((arg) => arg(context))));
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
        const site = { ...formula, at: term.at, isOptional: scope.isOptional };
        const { read, shape } = scope.readers.path(term.path, scope.fields, site, scope.reach);
        if (['<', '<=', '>', '>=', 'min', 'max'].includes(parent?.name ?? ''))
          refuseFixed(shape, term.path.join('.'), site);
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
