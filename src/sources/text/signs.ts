// Accounts write a negative amount as 310.00-, -$310.00 or (310.00), where a number hole would take only the digits.
import type { Doubt } from './record.js';

const topic = 'a number has a sign that its hole leaves out';
const hint = 'Read it as text, and put the sign first with replace(). If the mark is no sign, write it in the pattern.';

/** For a pattern that starts or ends with a number hole, and so does not say what stands beside that. */
export function signDoubt(starts: boolean, ends: boolean): ((match: RegExpExecArray) => Doubt | undefined) | undefined {
  if (!starts && !ends) return undefined;
  return ({ input, index, 0: text }) => {
    const end = index + text.length;
    const next = input[end];
    if (!starts && (next === undefined || next === '\n')) return undefined;
    const before = starts ? /(?<![\w-])[-−(][$€£¥]?$/.exec(input.slice(Math.max(index - 3, 0), index))?.[0] : undefined;
    const after = ends ? /^(?:[-−](?![^\s;,|])| ?[CD]R\b|\))/.exec(input.slice(end, end + 4))?.[0] : undefined;
    const isBracketed = before?.[0] === '(' && after === ')' && /\.\d\d$/.test(text);
    const isSigned = (before !== undefined && before[0] !== '(') || (after !== undefined && after !== ')');
    if (!isBracketed && !isSigned) return undefined;
    return { message: `${topic}: ${before ?? ''}${text}${after ?? ''}. ${hint}`, hint, topic };
  };
}
