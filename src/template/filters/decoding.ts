import { platform } from '#platform';
import { numberAsSpelt } from '../../base/number.js';
import { scalarText } from '../../base/value.js';
import { dataOf } from '../read/syntax.js';
import { argumentFault, type Call, conversion, type Filter, scalarFilter } from './filter.js';

/** An integer keeps its digits at any size. A decimal must be one that a double prints. */
export function auto(call: Call): Filter {
  return scalarFilter(call, (text, value) => {
    if (typeof value !== 'string' || !/^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(text) || text === '-0') return value;
    return !text.includes('.') || String(Number(text)) === text ? numberAsSpelt(text) : value;
  });
}

export function missing(call: Call): Filter {
  const marks = call.args.map((argument) => {
    const mark = scalarText(dataOf(argument));
    if (mark === undefined) throw argumentFault(argument, 'missing takes texts', "Write missing('-', 'N/A').");
    return mark.trim();
  });
  if (marks.length === 0) marks.push('');
  const longest = Math.max(...marks.map(({ length }) => length));
  // Most texts are too long to be a mark, and have nothing to trim.
  const isInner = (code: number): boolean => code > 32 && code < 127;
  const isOther = (text: string): boolean =>
    text.length > longest && isInner(text.charCodeAt(0)) && isInner(text.charCodeAt(text.length - 1));
  return scalarFilter(call, (text, value) => (!isOther(text) && marks.includes(text.trim()) ? null : value));
}

const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

const SEQUENCE =
  /(?:\\x[\da-fA-F]{2})+|(?:\\[0-3][0-7]{2})+|\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|\\./gs;

/** A quoted text less its quotes. Only an escaped quote or backslash is undone, so `C:\temp` stays as it is. */
export function insideQuotes(text: string): string {
  const body = text.slice(1, -1);
  if (!body.includes('\\')) return body;
  return body.replace(/\\(?:x[\da-f]{2}|.)/gis, (sequence) => {
    const char = decoded(sequence);
    return char === '\\' || char === text[0] ? char : sequence;
  });
}

function decoded(sequence: string): string {
  const char = sequence[1] as string;
  if (sequence.length === 2) return ESCAPES[char] ?? (/["'\\/$`]/.test(char) ? char : sequence);
  if (char === 'u' || char === 'U') return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
  const bytes = sequence
    .split(/\\x?/i)
    .slice(1)
    .map((digits) => Number.parseInt(digits, /x/i.test(char) ? 16 : 8));
  return platform.fromUtf8(Uint8Array.from(bytes)) ?? sequence;
}

/** In double quotes it undoes C's escapes too. A backslash before any other letter stays. */
export function unquote(text: string): string {
  const [quote] = text;
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return text;
  const body = text.slice(1, -1);
  const bare = body.replace(/\\./gs, '');
  if (bare.includes(quote) || bare.endsWith('\\')) return text;
  return quote === "'" ? insideQuotes(text) : body.replace(SEQUENCE, decoded);
}

export function base64(call: Call): Filter {
  return conversion(call, 'UTF-8 text in Base64', (text) => {
    let binary: string;
    try {
      binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
    } catch {
      return undefined;
    }
    return platform.fromUtf8(Uint8Array.from(binary, (char) => char.charCodeAt(0)));
  });
}
