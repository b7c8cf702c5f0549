// Ways for a filter to get its result without working it out again, or running its regex.

import { requiredText } from '../../base/regex/facts.js';
import { type Regex, regexTokens } from '../../base/regex/regex.js';
import { detached, type Value } from '../../base/value.js';

type Change = (text: string) => Value | undefined;

const MAX_KNOWN = 256;
const MAX_LENGTH = 40;

/** Keys, states and units are a few texts that come again and again. Once the texts prove to be many, it gives up. */
export function remembering(change: Change): Change {
  let known: Map<string, Value | undefined> | undefined = new Map();
  return (text) => {
    if (!known || text.length > MAX_LENGTH) return change(text);
    const earlier = known.get(text);
    if (earlier !== undefined || known.has(text)) return earlier;
    const copy = detached(text) as string;
    const result = change(copy);
    // A caller may change a list or an object, so those are never shared.
    if (known.size === MAX_KNOWN || (typeof result === 'object' && result !== null)) known = undefined;
    else known.set(copy, result);
    return result;
  };
}

/** Most texts have nothing to replace, and lack a character that every match holds. */
export function replacing(regex: Regex, replacement: string): Change {
  const replace = remembering(regex.replacer(replacement));
  const needle = /[iuv]/.test(regex.flags) ? '' : requiredText(regexTokens(regex));
  return needle === '' ? replace : (text) => (text.includes(needle) ? replace(text) : text);
}

/** Over a century, in a few megabytes. */
const MAX_DAYS = 50_000;

/** Remembers what is worked out for each day. */
export function daily<Day, T>(work: (day: Day) => T): (day: Day) => T {
  const known = new Map<Day, T>();
  return (day) => {
    let result = known.get(day);
    if (result === undefined) {
      if (known.size === MAX_DAYS) known.clear();
      result = work(day);
      known.set(day, result);
    }
    return result;
  };
}
