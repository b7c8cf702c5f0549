// What each function takes, and where it may stand.
import { compareNumbers, isNumeric, type Numeric } from '../../base/number.js';
import { Regex, regexFault } from '../../base/regex/regex.js';
import { suggest } from '../../base/suggest.js';
import { describe, scalarText, type Value } from '../../base/value.js';
import { type Site, usedAt } from '../check/selector.js';
import { invalid } from '../filters/filter.js';
import { FOLDS } from './folds.js';
import { formulaFault, type Term } from './parse.js';

export type Call = Extract<Term, { args: Term[] }>;

const ARITY: Record<string, [min: number, max: number, usage: string]> = {
  if: [3, 3, 'if(test, a, b)'],
  concat: [1, Number.POSITIVE_INFINITY, 'concat(a, b, …)'],
  round: [1, 2, 'round(x, places)'],
  number: [1, 1, 'number(text)'],
  abs: [1, 1, 'abs(x)'],
  coalesce: [1, Number.POSITIVE_INFINITY, 'coalesce(a, b, …)'],
  matches: [2, 2, "matches(text, 'regex')"],
  ...Object.fromEntries(Object.keys(FOLDS).map((name) => [name, [1, 1, `${name}(list), as in ${name}(lines.total)`]])),
  percentile: [2, 2, 'percentile(list, 95)'],
  overall: [1, 1, 'overall(sum(x))'],
};

const ONLY_IN_TOTALS = new Map([
  ['list', 'It belongs in $totals.'],
  ['overall', 'It belongs in $totals, outside sum(…) and the like: sum(x) / overall(sum(x)).'],
]);

/** Whether it is written to give `false` for some items. */
function isTest(term: Term): boolean {
  if (term.kind === 'literal') return term.value === false;
  if (term.kind === 'operator') return !'+-*/'.includes(term.name);
  if (term.kind !== 'call') return false;
  if (term.name === 'if') return term.args.slice(1).some(isTest);
  return term.name === 'matches' || (term.name === 'coalesce' && term.args.some(isTest));
}

export function checkCall({ name, args, at }: Call, site: Site, isTotal: boolean): void {
  const known = Object.keys(ARITY).filter((each) => isTotal || !ONLY_IN_TOTALS.has(each));
  if (!known.includes(name))
    throw formulaFault(site, at, `unknown function ${name}`, ONLY_IN_TOTALS.get(name) ?? suggest(name, known));
  const [min, max, usage] = ARITY[name] as (typeof ARITY)[string];
  const least = isTotal && (name === 'count' || name === 'list') ? 0 : min;
  if (args.length < least || args.length > max) throw formulaFault(site, at, `wrong use of ${name}`, `Write ${usage}.`);
  const [arg] = args;
  if (name === 'count' && arg && isTest(arg))
    throw formulaFault(
      site,
      at,
      'count would count false too',
      'To count where a test holds, write sum(if(test, 1, 0)).',
    );
}

export function percentOf(value: Value): Numeric {
  if (isNumeric(value) && compareNumbers(value, 0) >= 0 && compareNumbers(value, 100) <= 0) return value;
  const hint = 'Write percentile(x, 95), or with a variable percentile(x, number($p)).';
  throw invalid(`percentile takes a number from 0 to 100, but got ${describe(value)}`, hint);
}

/** Without the flag u, these would be read as other characters. With it, harmless escapes such as `\-` are errors. */
const NEEDS_UNICODE = /\\[pPu]\{|[\ud800-\udbff]/;

/** Makes the regexes of one call of `matches`, which mostly has the same one each time. */
export function regexMaker(site: Site, at: number): (source: Value) => Regex {
  let last: Regex | undefined;
  return (source) => {
    if (typeof source !== 'string')
      throw invalid(`matches takes a regex as text, but got ${describe(source)}`, "Write matches(text, '^RENT').");
    try {
      if (last?.source !== source)
        last = new Regex(source, NEEDS_UNICODE.test(source) ? 'u' : '', undefined, () => usedAt(site, at));
      return last;
    } catch (error) {
      throw invalid(regexFault(error), 'To look for a mark such as ( or +, put it in square brackets: [(].');
    }
  };
}

export function matches(value: Value, regex: Regex): boolean {
  if (value === null) return false;
  const text = scalarText(value);
  if (text === undefined) throw invalid(`matches cannot read ${describe(value)}`, 'Give it a single text.');
  return regex.test(text);
}
