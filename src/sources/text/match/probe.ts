// A regex that can cross lines may match differently once more input has come. Its probe tells whether it could:
// in the probe every atom also accepts the end of the text, so an attempt that runs into the end succeeds there.
// A match of the probe that stops short of the end is thus a match of the regex that no later input can change.
import { QUANTIFIER } from '../../../base/regex/facts.js';
import { isBackreference, Regex, regexTokens, uncaptured } from '../../../base/regex/regex.js';

const END = '(?![\\s\\S])';

/** The commonest atoms that take no line feed, and need not be tried on one. */
const WITHIN_LINE = ['\\d', '\\w', '\\S', '\\t'];

const isQuantifier = (token: string): boolean => QUANTIFIER.test(token);
const isAtom = (token: string): boolean => !/^[(|)]/.test(token) && !isQuantifier(token);

/** Whether a token may take a line feed. */
type Crosses = (token: string) => boolean;

function closerOf(tokens: string[], opener: number): number {
  let at = opener;
  for (let depth = 1; depth > 0; ) {
    const token = tokens[++at] as string;
    depth += Number(token[0] === '(') - Number(token === ')');
  }
  return at;
}

/** The index of the last token of the atom or group at `at`, with its quantifier. */
function endOfTerm(tokens: string[], at: number): number {
  const last = tokens[at]?.[0] === '(' ? closerOf(tokens, at) : at;
  return isQuantifier(tokens[last + 1] ?? '') ? last + 1 : last;
}

/** The text ends in a line feed, so terms that cannot take one meet its end only if they start there. */
function endOfLineRun(tokens: string[], from: number, crosses: Crosses): number {
  let end = from;
  while (end < tokens.length && !/^[|)]$/.test(tokens[end] as string) && !isQuantifier(tokens[end] as string)) {
    const next = endOfTerm(tokens, end) + 1;
    if (tokens.slice(end, next).some(crosses)) break;
    end = next;
  }
  return end;
}

function probeSource(tokens: string[], capturing: boolean, crosses: Crosses): string {
  const asWritten = (part: string[]): string => (capturing ? part : part.map(uncaptured)).join('');
  let source = '';
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as string;
    const runEnd = endOfLineRun(tokens, at, crosses);
    if (runEnd > at) {
      source += `(?:${asWritten(tokens.slice(at, runEnd))}|${END})`;
      at = runEnd - 1;
    } else if (/^\(\?<?[=!]/.test(token)) {
      const inner = tokens.slice(at + 1, closerOf(tokens, at));
      const hitsEnd = token[2] === '<' ? END : `(?=(?:${probeSource(inner, false, crosses)})${END})[\\s\\S]*${END}`;
      source += `(?:${hitsEnd}|${token}${asWritten(inner)}))`;
      at += inner.length + 1;
    } else if (isAtom(token)) source += /^\*/.test(tokens[at + 1] ?? '') ? token : `(?:${token}|${END})`;
    else source += asWritten([token]);
  }
  return source;
}

/** How to match in text that is still arriving: as it is, by a probe, or (undefined) only once all of it is there. */
export function streamingForm(regex: Regex): Regex | undefined {
  const tokens = regexTokens(regex);
  if (regex.flags.includes('v')) return undefined;
  const flags = regex.flags.replace('g', '');
  const crosses = (token: string): boolean =>
    token[0] === '('
      ? token.length > 3 && /^\(\?[a-z]*s/.test(token)
      : token.length === 1
        ? token === '\n' || (token === '.' && flags.includes('s'))
        : !WITHIN_LINE.includes(token) &&
          isAtom(token) &&
          !isBackreference(token) &&
          new RegExp(token, flags).exec('\n')?.[0] === '\n';
  if (!tokens.some(crosses)) return regex;
  const looksBackAcross = (token: string, at: number): boolean =>
    /^\(\?<[=!]/.test(token) &&
    tokens.slice(at, closerOf(tokens, at)).some((inner) => crosses(inner) || /^\(\?[=!]/.test(inner));
  if (tokens.some(isBackreference) || tokens.some(looksBackAcross)) return undefined;
  return new Regex(probeSource(tokens, true, crosses), regex.flags, regex.label, regex.details);
}
