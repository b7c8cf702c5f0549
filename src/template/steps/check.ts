import { isNumeric, wholeDigits } from '../../base/number.js';
import type { FieldName, Steps, Total } from '../check/tree.js';
import { type Chain, parseChain } from '../filters/chain.js';
import { type Formula, parseFormula } from '../formula/parse.js';
import {
  fault,
  itemsOf,
  membersOf,
  optionsOf,
  outputKey,
  type StringSyntax,
  type Syntax,
  stringOf,
} from '../read/syntax.js';

export const STEP_KEYS = ['$fill', '$group', '$pivot', '$totals', '$sort', '$limit'] as const;

/** A formula, and any filters after it. */
export function checkFormula(syntax: Syntax, what: string, path: string): { formula: Formula; filters?: Chain } {
  const text = stringOf(syntax, what);
  const arrow = [...text.matchAll(/'[^']*'|"[^"]*"|`[^`]*`|=>(?=\s*[A-Za-z_])/g)].find(([token]) => token === '=>');
  return {
    formula: parseFormula({ text: text.slice(0, arrow?.index), place: syntax.place, path }),
    filters: arrow && parseChain(syntax as StringSyntax, arrow.index + 2, path),
  };
}

function fieldNames(syntax: Syntax, what: string, path: string): FieldName[] {
  const items = syntax.kind === 'string' ? [syntax] : itemsOf(syntax, what);
  if (items.length === 0) throw fault(syntax, `${what} names no field`, 'Name one, or leave it out.');
  return items.map((item) => {
    const text = stringOf(item, `a field of ${what}`);
    return { name: text, text, place: item.place, path };
  });
}

function totalsOf(syntax: Syntax, group: FieldName[], path: string): Total[] {
  return membersOf(syntax, '$totals').map(({ key, value }) => {
    const name = outputKey(key);
    if (group.some((field) => field.name === name))
      throw fault(key, `${name} is already a field of $group`, 'Rename the total.');
    const inner = `${path}${path && '.'}${name}`;
    if (value.kind !== 'object') return { name, ...checkFormula(value, 'a total', inner) };
    const { $calc = value, $as } = optionsOf(value, 'a total', ['$calc', '$as']);
    const { formula, filters } = checkFormula($calc, 'a total', inner);
    if (!$as) return { name, formula, filters };
    if (filters) throw fault($as, 'this total has filters twice', 'Put them all in one place.');
    stringOf($as, '$as');
    return { name, formula, filters: parseChain($as as StringSyntax, 0, inner) };
  });
}

function pivotOf(syntax: Syntax, { group, totals }: Steps, path: string): FieldName {
  const name = stringOf(syntax, '$pivot');
  if (!group) throw fault(syntax, '$pivot needs $group', 'Add "$group" with the fields that make a row.');
  if (!totals?.length)
    throw fault(syntax, '$pivot needs $totals', 'Say what its fields hold, as in "$totals": {"n": "count()"}.');
  if (group.some((field) => field.name === name))
    throw fault(syntax, `${name} is already a field of $group`, 'Leave it out of $group: $pivot makes columns of it.');
  return { name, text: name, place: syntax.place, path };
}

function limitOf(syntax: Syntax): number {
  const limit = syntax.kind === 'scalar' && isNumeric(syntax.value) ? Number(wholeDigits(syntax.value)) : Number.NaN;
  if (!(limit >= 0)) throw fault(syntax, '$limit must be a whole number from 0', 'Write "$limit": 10.');
  return limit;
}

/** `path` is the list's place in the result. */
export function checkSteps(keys: Partial<Record<string, Syntax>>, path: string): Steps | undefined {
  const given = STEP_KEYS.find((key) => keys[key]);
  if (!given) return undefined;
  const { $fill, $group, $pivot, $totals, $sort, $limit, $key } = keys;
  if ($key) throw fault($key, `${given} does not go with $key`, 'It works on a list. Leave out $key.');
  const onList = $sort ?? $limit;
  if ($totals && !$group && onList)
    throw fault(
      onList,
      'with no $group, $totals gives one object, which cannot be sorted or cut',
      'Add "$group", or leave this out.',
    );
  const itemPath = `${path}[]`;
  const group = $group && fieldNames($group, '$group', itemPath);
  const totals = $totals && totalsOf($totals, group ?? [], group ? itemPath : path);
  return {
    fill: $fill && fieldNames($fill, '$fill', itemPath),
    group,
    pivot: $pivot && pivotOf($pivot, { group, totals }, itemPath),
    totals,
    sort: $sort && fieldNames($sort, '$sort', itemPath),
    limit: $limit && limitOf($limit),
  };
}
