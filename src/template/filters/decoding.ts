import { platform } from '#platform';
import { numberAsSpelt } from '../../base/number.js';
import { scalarText } from '../../base/value.js';
import { dataOf } from '../syntax.js';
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

/** A backslash before another letter stays, as in a Windows path. Single quotes escape only themselves and it. */
export function unquote(text: string): string {
  const [quote] = text;
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return text;
  const body = text.slice(1, -1);
  const bare = body.replace(/\\./gs, '');
  if (bare.includes(quote) || bare.endsWith('\\')) return text;
  if (quote === "'") return body.replace(/\\(['\\])/g, '$1');
  return body.replace(
    /(?:\\x[\da-fA-F]{2})+|(?:\\[0-3][0-7]{2})+|\\u[\da-fA-F]{4}|\\U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|\\./gs,
    (sequence) => {
      const char = sequence[1] as string;
      if (sequence.length === 2) return ESCAPES[char] ?? (/["'\\/$`]/.test(char) ? char : sequence);
      if (char === 'u' || char === 'U') return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
      const bytes = sequence
        .split(/\\x?/)
        .slice(1)
        .map((digits) => Number.parseInt(digits, char === 'x' ? 16 : 8));
      return platform.fromUtf8(Uint8Array.from(bytes)) ?? sequence;
    },
  );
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
