// Accounts write a negative amount as 310.00-, -$310.00 or (310.00), where a number hole would take only the digits.
import type { Doubt } from '../records/record.js';

const topic = 'a number has a sign that its hole leaves out';
const hint = "Read it as text, and convert that with money('.'). If the mark is no sign, write it in the pattern.";

const UNIT = '[A-Z]{0,3}[$€£¥₹]|[A-Z]{3}|%';
const ONLY_UNIT = new RegExp(`^ ?(?:${UNIT}) ?$`);
const BEFORE = new RegExp(`(?<![\\w-])[-−–(](?:(?:${UNIT}) ?)?$`);
const AFTER = new RegExp(`^(?: ?[CD]R\\b|(?: ?(?:${UNIT}))?(?:[-−–](?![^\\s;,|])|\\)))`);
/** A sign and a unit take no more room than this. */
const REACH = 7;

export const isUnit = (text: string): boolean => ONLY_UNIT.test(text);

/** For a pattern that starts or ends with an amount, and so does not say what stands beside that. */
export function signDoubt(starts: boolean, ends: boolean): ((match: RegExpExecArray) => Doubt | undefined) | undefined {
  if (!starts && !ends) return undefined;
  return ({ input, index, 0: text }) => {
    const end = index + text.length;
    const next = input[end];
    if ((!starts || index === 0) && (next === undefined || next === '\n')) return undefined;
    const before = (starts && BEFORE.exec(input.slice(Math.max(index - REACH, 0), index))?.[0]) || '';
    const after = (ends && AFTER.exec(input.slice(end, end + REACH))?.[0]) || '';
    // Brackets around a whole number are mostly just brackets.
    const isBracketed = before[0] === '(' && after.endsWith(')') && /\.\d\d(?!\d)/.test(text);
    if (!isBracketed && !/^[^(]/.test(before) && !/[^)]$/.test(after)) return undefined;
    return { message: `${topic}: ${before}${text}${after}. ${hint}`, hint, topic };
  };
}
