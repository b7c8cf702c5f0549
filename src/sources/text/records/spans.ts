// Where the records of a whole text lie, given the matches in it from `from` on.
import { lineEndFrom, lineStartBefore } from '../../../base/position.js';
import { mapGuarded } from '../../../base/regex/guard.js';
import type { Regex } from '../../../base/regex/regex.js';

export interface Span {
  from: number;
  to: number;
  /** The match that opens the record, or for a separator the one that closes it. */
  match?: RegExpExecArray;
  /** Where the line that closes it ends. That line starts at `to`. */
  closedAt?: number;
}

export type Spans = (text: string, matches: RegExpExecArray[], from: number) => Span[];

export const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

export const eachMatch: Spans = (_, matches) =>
  matches.map((match) => ({ from: match.index, to: endOf(match), match }));

export const betweenMatches: Spans = (text, matches, from) => {
  const spans: Span[] = [];
  let start = from;
  for (const match of matches) {
    spans.push({ from: start, to: match.index, match });
    start = endOf(match);
  }
  spans.push({ from: start, to: text.length, match: undefined });
  return spans;
};

export const matchToMatch: Spans = (text, matches) =>
  matches.map((match, index) => ({ from: match.index, to: matches[index + 1]?.index ?? text.length, match }));

export const lineToLine: Spans = (text, matches) => {
  const spans: Span[] = [];
  let reached = 0;
  for (const match of matches) {
    const from = lineStartBefore(text, match.index);
    // A line that an earlier match has reached opens no record.
    if (reached <= from) {
      if (spans.length > 0) (spans[spans.length - 1] as Span).to = from;
      spans.push({ from, to: text.length, match });
    }
    reached = Math.max(endOf(match), match.index + 1);
  }
  return spans;
};

/** As `lineToLine`, but a record also stops before the first line below its match that `closer` matches. */
export function lineToCloser(closer: Regex): Spans {
  return (text, matches, from) =>
    mapGuarded(lineToLine(text, matches, from), (span): Span => {
      const match = span.match as RegExpExecArray;
      let start = lineEndFrom(text, Math.max(endOf(match) - 1, match.index)) + 1;
      for (let end = 0; start < span.to; start = end + 1) {
        end = lineEndFrom(text, start);
        if (closer.test(text.slice(start, end))) return { from: span.from, to: start, match, closedAt: end };
      }
      return span;
    });
}
