// What the tokens of a regex tell of its matches, so that it can be run with less work.

const QUANTIFIER = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})\??$/;

/** Steps that take about a second, should the bound ever be met. */
const MOST_STEPS = 1e8;
const LENGTHS = [1 << 17, 4096, 1024, 512, 256, 128, 64, 32, 16];

/** In how many ways a part of a regex can end, and the steps that it takes to try them all. */
interface Cost {
  ways: number;
  steps: number;
}

const NOTHING: Cost = { ways: 1, steps: 0 };
const ATOM: Cost = { ways: 1, steps: 1 };

const then = (first: Cost, second: Cost): Cost => ({
  ways: first.ways * second.ways,
  steps: first.steps + first.ways * second.steps,
});

function repeated({ ways, steps }: Cost, quantifier: RegExpExecArray, length: number): Cost {
  const [mark, from = '0', comma = ',', to = ''] = quantifier;
  const least = Number(from);
  const most =
    mark[0] === '?' ? 1 : comma ? Math.min(Number(to || Number.POSITIVE_INFINITY), least + length + 1) : least;
  return { ways: (most - least + 1) * ways ** most, steps: most * steps * ways ** Math.max(most - 1, 0) };
}

/** Whether a repeated class must stop at a mark that it cannot take, as in `\d+:`, and so ends in only one way. */
function isStopped([atom = '', , mark = '', after = '']: string[]): boolean {
  if (!/^(?:\\[dDwWS]|\[.*\])$/.test(atom) || /\\[pPu]/.test(atom) || !/^[ ,:;=<>@%#'"-]$/.test(mark)) return false;
  return (after === '+' || !QUANTIFIER.test(after)) && !new RegExp(atom).test(mark);
}

/** It goes on from `at.index` to the end of the group. */
function costOf(tokens: string[], at: { index: number }, length: number): Cost {
  const total = { ways: 0, steps: 0 };
  let [before, last] = [NOTHING, NOTHING];
  for (;;) {
    const token = tokens[at.index++] ?? ')';
    const quantifier = QUANTIFIER.exec(token);
    if (quantifier) {
      last = repeated(last, quantifier, length);
      if (isStopped(tokens.slice(at.index - 2, at.index + 2))) last = { ways: 1, steps: last.steps + last.ways };
      continue;
    }
    before = then(before, last);
    if (token === '|' || token === ')') {
      total.ways += before.ways;
      total.steps += before.steps;
      if (token === ')') return total;
      [before, last] = [NOTHING, NOTHING];
    } else if (token[0] === '(') {
      last = costOf(tokens, at, length);
      // The engine never goes back into a lookaround.
      if (/^\(\?<?[=!]/.test(token)) last = { ways: 1, steps: last.steps + last.ways };
    } else last = /^\\[1-9k]/.test(token) ? { ways: 1, steps: length } : ATOM;
  }
}

/** The length of text on which a regex is sure to end soon, from each place in it; -1 if there is none. */
export function safeLength(tokens: string[], isAtStartOnly: boolean): number {
  return (
    LENGTHS.find((length) => {
      const { ways, steps } = costOf(tokens, { index: 0 }, length);
      return (ways + steps) * (isAtStartOnly ? 1 : length) <= MOST_STEPS;
    }) ?? -1
  );
}

/** The tokens outside any group, with `(` for each group. */
function outermost(tokens: string[]): string[] {
  let depth = 0;
  return tokens.flatMap((token) => {
    if (token[0] === '(') return depth++ === 0 ? '(' : [];
    return (token === ')' ? depth-- : depth) === 0 ? token : [];
  });
}

/** Whether every match starts at a `^`. */
export const isAnchored = (tokens: string[]): boolean => tokens[0] === '^' && !outermost(tokens).includes('|');

/** The longest run of plain characters that every match must hold, if letter case counts. */
export function requiredText(tokens: string[]): string {
  const outer = outermost(tokens);
  if (outer.includes('|')) return '';
  let [longest, run] = ['', ''];
  for (const [index, token] of outer.entries()) {
    const char = token === '\\n' ? '\n' : /^(?:[\w ,:;=<>@%#&'"!~-]|\\[^\w])$/.test(token) ? token.slice(-1) : '';
    run = char && !QUANTIFIER.test(outer[index + 1] ?? '') ? run + char : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}
