import type { Warn } from '../../base/errors.js';
import { isObject, type Value } from '../../base/value.js';
import { valuesIn } from './kept.js';
import type { Line } from './lines.js';

type Numbered = Pick<Line, 'text' | 'number'>;

interface Losses {
  /** The lines of which the result holds no value. */
  whole: Line[];
  /** The lines of which it holds some values and lacks others. */
  partial: Line[];
  /** How many values those partial lines lack. */
  lacking: number;
}

/** How many line numbers a warning lists. A judgement. */
const LINES_NAMED = 8;
/** How much of the first line a warning quotes. A judgement. */
const CHARACTERS_QUOTED = 60;
/** Fewer fixed words than this only join the values, as `on` and `of` do. More may be a message. A judgement. */
const FEWEST_IN_MESSAGE = 3;

export const termsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** How often each term stands in the values, and which stand in the keys. */
function contentsOf(value: Value, values = new Map<string, number>(), keys = new Set<string>()) {
  if (Array.isArray(value)) for (const item of value) contentsOf(item, values, keys);
  else if (isObject(value)) {
    for (const [key, member] of Object.entries(value)) {
      keys.add(key);
      contentsOf(member, values, keys);
    }
  } else for (const term of termsOf(String(value ?? ''))) values.set(term, (values.get(term) ?? 0) + 1);
  return { values, keys };
}

const termsIn = (keys: Set<string>): Set<string> =>
  new Set([...keys].map(termsOf).flatMap((terms) => [...terms, terms.join('')]));

/**
 * Compares lines with the result itself, since a selector may match a line and keep nothing of it. Each term of the
 * result vouches for one line, and lines that it holds in full choose first, so a lost line cannot borrow their terms.
 */
export function lossesIn(lines: Line[], result: Value, template: Value): Losses {
  const { values: left, keys } = contentsOf(result);
  const named = termsIn(keys);
  const fixed = contentsOf(template).values;
  const take = (term: string): boolean => {
    const count = left.get(term) ?? 0;
    if (count > 0) left.set(term, count - 1);
    return count > 0;
  };
  const takesAll = ({ text }: Line): boolean => {
    const data = termsOf(text).filter((term) => !fixed.has(term) && !named.has(term));
    const taken = data.filter(take);
    if (taken.length === data.length) return data.length > 0;
    for (const term of taken) left.set(term, (left.get(term) ?? 0) + 1);
    return false;
  };
  const whole = new Set(lines.filter((line) => !takesAll(line)).filter(({ text }) => !termsOf(text).filter(take)[0]));
  const lacksSome = ({ text }: Line): boolean => {
    const lacking = termsOf(text).filter((term) => !left.has(term) && !named.has(term));
    return lacking.length >= FEWEST_IN_MESSAGE || lacking.some((term) => !fixed.has(term));
  };
  const partial = lines.filter((line) => !whole.has(line) && lacksSome(line));
  const isLacking = (value: string): boolean => termsOf(value).some((term) => !left.has(term) && !named.has(term));
  const lacking = partial.reduce((sum, { text }) => sum + Math.max(valuesIn(text).filter(isLacking).length, 1), 0);
  return { whole: [...whole], partial, lacking };
}

/** One warning for all these lines. `say` is given a phrase that names them. */
export function warnOfLines(lines: Numbered[], warn: Warn, say: (which: string) => string): void {
  const [first, second] = lines;
  if (first === undefined) return;
  const numbers = lines.slice(0, LINES_NAMED).map(({ number }) => number);
  const which = `${lines.length} lines (${numbers.join(', ')}${lines.length > LINES_NAMED ? ', …' : ''})`;
  const start = JSON.stringify(first.text.trim().slice(0, CHARACTERS_QUOTED));
  warn(second ? `${say(which)}, starting with ${start}` : `${say('this line')}: ${start}`, { line: first.number });
}

export function warnOfUnread(lines: Numbered[], warn: Warn): void {
  warnOfLines(lines, warn, (which) => `the draft leaves ${which} unread`);
}
