// A regex that can cross lines may match differently once more input has come. Its probe tells whether it could:
// in the probe every atom also accepts the end of the text, so an attempt that runs into the end succeeds there.
// A match of the probe that stops short of the end is thus a match of the regex that no later input can change.
import { isBackreference, Regex, regexTokens, uncaptured } from '../../../base/regex/regex.js';

const END = '(?![\\s\\S])';

const isQuantifier = (token: string): boolean => /^(?:[*+?]|\{\d+,?\d*\})\??$/.test(token);
const isAtom = (token: string): boolean => !/^[(|)]/.test(token) && !isQuantifier(token);

function closerOf(tokens: string[], opener: number): number {
  let at = opener;
  for (let depth = 1; depth > 0; ) {
    const token = tokens[++at] as string;
    depth += Number(token[0] === '(') - Number(token === ')');
  }
  return at;
}

function probeSource(tokens: string[], capturing: boolean): string {
  let source = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as string;
    if (/^\(\?<?[=!]/.test(token)) {
      const inner = tokens.slice(at + 1, closerOf(tokens, at));
      const original = capturing ? inner : inner.map(uncaptured);
      const hitsEnd = token[2] === '<' ? END : `(?=(?:${probeSource(inner, false)})${END})[\\s\\S]*${END}`;
      source += `(?:${hitsEnd}|${token}${original.join('')}))`;
      at += inner.length + 1;
    } else if (isAtom(token)) source += /^\*/.test(tokens[at + 1] ?? '') ? token : `(?:${token}|${END})`;
    else source += capturing ? token : uncaptured(token);
  }
  return source;
}

/** How to match in text that is still arriving: as it is, by a probe, or (undefined) only once all of it is there. */
export function streamingForm(regex: Regex): Regex | undefined {
  const tokens = regexTokens(regex);
  if (regex.flags.includes('v')) return undefined;
  const flags = regex.flags.replace('g', '');
  const crosses = (token: string): boolean =>
    /^\(\?[a-z]*s/.test(token) ||
    (isAtom(token) && !isBackreference(token) && new RegExp(token, flags).exec('\n')?.[0] === '\n');
  if (!tokens.some(crosses)) return regex;
  const looksBackAcross = (token: string, at: number): boolean =>
    /^\(\?<[=!]/.test(token) &&
    tokens.slice(at, closerOf(tokens, at)).some((inner) => crosses(inner) || /^\(\?[=!]/.test(inner));
  if (tokens.some(isBackreference) || tokens.some(looksBackAcross)) return undefined;
  return new Regex(probeSource(tokens, true), regex.flags, regex.label, regex.details);
}
