import { checkMemory } from '../../../base/limits.js';
import { escapeRegex, Regex } from '../../../base/regex/regex.js';
import { withLineFeeds } from '../../../input/lines.js';
import type { Matcher } from '../match/matcher.js';
import { type Finder, isInLine, matchesIn } from '../match/scan.js';
import { Search } from '../match/search.js';
import {
  type Cutting,
  forEachLine,
  isFilled,
  markLayout,
  newRecord,
  type Passage,
  passageOf,
  type TextRecord,
  wholeText,
} from './record.js';
import { cutBy, type Rule } from './rule.js';
import { betweenMatches, eachMatch, lineToCloser, lineToLine, matchToMatch, type Spans } from './spans.js';

/** A part of a text, less the line ends at its end. */
function withoutEndNewlines(text: string, from: number, to: number): string {
  let end = to;
  while (end > from && text.charCodeAt(end - 1) === 10) end--;
  return text.slice(from, end);
}

/** Where a group's text is in its match. If it stands on more than one line there, only the regex can tell. */
function groupOffset({ regex, textSlot }: Matcher, match: RegExpExecArray, text: string): number {
  const [whole] = match;
  const first = whole.indexOf(text);
  const lineEnd = first === -1 ? -1 : whole.indexOf('\n', first);
  if (lineEnd === -1 || !whole.includes(text, lineEnd + 1)) return Math.max(first, 0);
  const placing = regex.placing();
  placing.lastIndex = match.index;
  const offset = (placing.exec(match.input)?.indices?.[textSlot]?.[0] ?? -1) - match.index;
  return offset >= 0 && whole.startsWith(text, offset) ? offset : first;
}

/** The record of a match. Its text is the match's own, which a longer record replaces. */
function matchRecord(matcher: Matcher, match: RegExpExecArray, passage: Passage, parent: TextRecord): TextRecord {
  checkMemory();
  const { slots, textSlot } = matcher;
  const values = matcher.captures(match);
  const capture = values[textSlot];
  const text = typeof capture === 'string' ? capture : (match[textSlot] ?? '');
  const offset = match.index + (textSlot && groupOffset(matcher, match, text));
  const record = newRecord(text, passage, offset, parent, slots, values, match.index, match[0].length);
  record.doubt = matcher.doubt?.(match);
  return record;
}

/** A record for each match. */
export function matches(matcher: Matcher): Cutting {
  const records: Rule['records'] = (spans, passage, parent) =>
    spans.map(({ match }) => matchRecord(matcher, match as RegExpExecArray, passage, parent));
  const search = new Search(matcher.regex);
  return {
    stream: cutBy({ finder: matcher, spans: eachMatch, runsOn: false, records }).stream,
    all(parent) {
      const regex = search.in(parent);
      const found = regex ? matchesIn(regex, parent.text, 0) : [];
      const passage = found.length > 0 ? passageOf(parent) : undefined;
      return passage ? found.map((match) => matchRecord(matcher, match, passage, parent)) : [];
    },
    first(parent) {
      const match = search.in(parent)?.find(parent.text) ?? null;
      return isInLine(match) ? matchRecord(matcher, match, passageOf(parent), parent) : undefined;
    },
    attributes: [...matcher.slots.keys()],
    value: (record) => matcher.value(record.values),
  };
}

/** Records that a match opens, and that have its captures. */
function openedBy(matcher: Matcher, spans: Spans, value: Cutting['value']): Cutting {
  const records: Rule['records'] = (found, passage, parent) =>
    found.map(({ from, to, match, closedAt }) => {
      if (closedAt !== undefined) passage.coverage?.read(passage.at + to, passage.at + closedAt);
      const record = matchRecord(matcher, match as RegExpExecArray, passage, parent);
      record.text = withoutEndNewlines(passage.text, from, to);
      record.offset = from;
      return record;
    });
  return { ...cutBy({ finder: matcher, spans, runsOn: true, records }), attributes: [...matcher.slots.keys()], value };
}

/** From each matching line to the next, or to one that `closer` matches. */
export function startingAt(matcher: Matcher, closer?: Matcher): Cutting {
  return openedBy(matcher, closer ? lineToCloser(closer.regex) : lineToLine, wholeText);
}

/** From each match to the next. As a value, such a record is its first group. */
export function fromEachMatch(matcher: Matcher): Cutting {
  const slot = matcher.slots.has('1') ? 1 : 0;
  return openedBy(matcher, matchToMatch, (record) => record.values[slot] ?? null);
}

const PARTS = { attributes: [], value: wholeText, matchesAnything: true };

/** The text between matches, less blank records and the line ends around each. */
export function between(finder: Finder): Cutting {
  const records: Rule['records'] = (spans, passage, parent) => {
    const found: TextRecord[] = [];
    for (const { from, to, match } of spans) {
      if (match) markLayout(passage, match.index, match[0].length);
      let start = from;
      while (start < to && passage.text.charCodeAt(start) === 10) start++;
      const text = withoutEndNewlines(passage.text, start, to);
      if (isFilled(text)) found.push(newRecord(text, passage, start, parent));
    }
    return found;
  };
  return { ...cutBy({ finder, spans: betweenMatches, runsOn: true, records }), ...PARTS };
}

function linesOf(passage: Passage, parent: TextRecord): TextRecord[] {
  const records: TextRecord[] = [];
  forEachLine(passage.text, (line, offset) => {
    if (isFilled(line)) records.push(newRecord(line, passage, offset, parent));
  });
  return records;
}

const LINES: Cutting = {
  all: (parent) => linesOf(passageOf(parent), parent),
  stream: (parent) => (piece) => ({ records: linesOf(piece, parent) }),
  ...PARTS,
};

export function separatedBy(text: string): Cutting {
  const separator = withLineFeeds(text);
  if (separator === '\n') return LINES;
  if (separator === '\n\n') return between({ regex: new Regex('^[^\\S\\n]*$', 'm'), isPattern: true });
  const regex = new Regex(escapeRegex(separator), 'm', `the separator ${JSON.stringify(separator)}`);
  return between({ regex, isPattern: !separator.includes('\n') });
}
