// `credit - debit` is null if either is, and a total skips a null, so the operand that was there is lost.
import { holds, isObject, member, type Value } from '../../base/value.js';
import { formulasOf, type Shape, UNKNOWN } from '../check/shape.js';
import { pathsIn, type Term, writtenName } from './parse.js';

/** Works out a term on these fields, and has no other effect. Undefined if that fails. */
export type Try = (term: Term, fields: Value) => Value | undefined;

/** The name of a null field that has made null of arithmetic whose other fields were not, if there is one. */
export function gapIn(term: Term, fields: Value, shape: Shape, attempt: Try): string | undefined {
  if (term.kind === 'field') return gapAt(term.path, fields, shape, attempt);
  if (!('args' in term) || attempt(term, fields) !== null) return undefined;
  const [first, second, third] = term.args as [Term, Term, Term];
  if (term.name === 'if') return gapIn(holds(attempt(first, fields) ?? null) ? second : third, fields, shape, attempt);
  if (['round', 'number', 'abs'].includes(term.name)) return gapIn(first, fields, shape, attempt);
  if (term.name === 'coalesce') return term.args.map((arg) => gapIn(arg, fields, shape, attempt)).find(Boolean);
  if (term.kind !== 'operator') return undefined;
  const [missing, other] = attempt(first, fields) === null ? [first, second] : [second, first];
  const inner = gapIn(missing, fields, shape, attempt) ?? gapIn(other, fields, shape, attempt);
  const isNull = (path: string[]): boolean => attempt({ kind: 'field', path, at: 0 }, fields) === null;
  if (inner || pathsIn(other).every(isNull) || attempt(other, fields) === null) return inner;
  return pathsIn(missing).find(isNull)?.map(writtenName).join('.');
}

/** Looks into the formulas that made the values at a path. */
function gapAt(path: string[], value: Value, outer: Shape, attempt: Try): string | undefined {
  if (Array.isArray(value)) {
    const shape = outer.kind === 'list' ? outer.item() : UNKNOWN;
    for (const item of shape === UNKNOWN ? [] : value) {
      const gap = gapAt(path, item, shape, attempt);
      if (gap) return gap;
    }
  }
  const [name, ...rest] = path;
  if (name === undefined || !isObject(value) || outer.kind !== 'object') return undefined;
  const found = member(value, name);
  if (found !== null) return gapAt(rest, found ?? null, outer.fields.get(name)?.() ?? UNKNOWN, attempt);
  // In `$merge`, a formula may read an earlier field of its own name.
  const formulas = new Map(formulasOf(outer));
  const own = formulas.get(name) ?? [];
  formulas.delete(name);
  return own.map(({ term }) => gapIn(term, value, { ...outer, formulas }, attempt)).find(Boolean);
}

/** These fields of an item, and those that their formulas read. */
export function withOperands(names: string[], item: Shape): string[] {
  const all = new Set(names);
  for (const name of all)
    for (const { term } of formulasOf(item).get(name) ?? [])
      for (const [read] of pathsIn(term)) all.add(read as string);
  return [...all];
}
