import { withLineFeeds } from '../../input/lines.js';
import { MAX_RECORD, tooLarge } from '../../limits.js';
import { lineStartBefore } from '../../position.js';
import { escapeRegex, Regex } from '../../regex.js';
import type { Matcher } from './matcher.js';
import {
  type Cutting,
  forEachLine,
  locate,
  NO_SLOTS,
  type Passage,
  passageOf,
  plainRecord,
  type TextRecord,
} from './record.js';
import { isInLine, scanning } from './scan.js';

const textValue = (record: TextRecord): string => record.text;

/** A record for each match. */
export function matches(matcher: Matcher): Cutting {
  const newScanner = scanning(matcher);
  const { slots, textSlot } = matcher;
  const recordOf = (match: RegExpExecArray, passage: Passage, parent: TextRecord | undefined): TextRecord => {
    const values = matcher.captures(match);
    const capture = values[textSlot];
    const text = typeof capture === 'string' ? capture : (match[textSlot] ?? '');
    const offset = match.index + (textSlot && Math.max(match[0].indexOf(text), 0));
    return { text, passage, offset, parent, slots, values };
  };
  return {
    attributes: [...slots.keys()],
    value: (record) => matcher.value(record.values),
    first(parent) {
      const match = matcher.regex.find(parent.text);
      return isInLine(match) ? recordOf(match, passageOf(parent), parent) : undefined;
    },
    start(parent) {
      const scan = newScanner();
      return (piece, last) => {
        const { passage, matches } = scan(piece, last);
        return matches.map((match) => recordOf(match, passage, parent));
      };
    },
  };
}

function withoutEndNewlines(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\n') end--;
  return text.slice(0, end);
}

/** Where a match cuts the text: the record before it ends at the first offset, and the next starts at the second. */
type Cut = (match: RegExpExecArray) => [end: number, start: number];

/** Records that run from one cut to the next. With `opener`, a record belongs to the match before it. */
function blocks(finder: Pick<Matcher, 'regex' | 'isPattern'>, cut: Cut, opener?: Matcher): Cutting['start'] {
  const newScanner = scanning(finder);
  return (parent) => {
    const scan = newScanner();
    let open: TextRecord | undefined;
    return (piece, last) => {
      const { passage, matches, from, to } = scan(piece, last);
      const records: TextRecord[] = [];
      let at = from;
      const extend = (end: number): void => {
        if (!opener) open ??= plainRecord('', passage, at, parent);
        if (!open) return;
        open.text += passage.text.slice(at, end);
        if (open.text.length > MAX_RECORD) throw tooLarge('a record', MAX_RECORD, locate(open));
      };
      const close = (): void => {
        if (open && (opener || /\S/.test(open.text)))
          records.push(trimmed(open.passage === passage ? open : rebased(open)));
        open = undefined;
      };
      let reach = from;
      for (const match of matches) {
        const [end, start] = cut(match);
        // A line that an earlier match has reached into opens no record.
        const isTaken = end < reach || (end === at && open?.text === '');
        reach = match.index + match[0].length;
        if (opener && isTaken) continue;
        extend(end);
        close();
        at = start;
        if (opener)
          open = { text: '', passage, offset: at, parent, slots: opener.slots, values: opener.captures(match) };
      }
      extend(to);
      if (last) close();
      return records;
    };
  };
}

/** A record that spans several pieces of input is a passage of its own. */
function rebased(record: TextRecord): TextRecord {
  return { ...record, passage: passageOf(record), offset: 0 };
}

function trimmed(record: TextRecord): TextRecord {
  const leading = record.slots === NO_SLOTS ? record.text.search(/[^\n]/) : 0;
  return { ...record, text: withoutEndNewlines(record.text.slice(leading)), offset: record.offset + leading };
}

/** The text between matches. */
export function between(finder: Pick<Matcher, 'regex' | 'isPattern'>): Cutting {
  const start = blocks(finder, (match) => [match.index, match.index + match[0].length]);
  return { start, attributes: [], value: textValue, matchesAnything: true };
}

const LINES: Cutting = {
  attributes: [],
  value: textValue,
  matchesAnything: true,
  start: (parent) => (piece) => {
    const records: TextRecord[] = [];
    forEachLine(piece.text, (line, offset) => {
      if (/\S/.test(line)) records.push(plainRecord(line, piece, offset, parent));
    });
    return records;
  },
};

export function separatedBy(text: string): Cutting {
  const separator = withLineFeeds(text);
  if (separator === '\n') return LINES;
  if (separator === '\n\n') return between({ regex: new Regex('^[ \\t]*$', 'm'), isPattern: true });
  return between({ regex: new Regex(escapeRegex(separator), 'm'), isPattern: !separator.includes('\n') });
}

/** From each matching line to the next. */
export function startingAt(matcher: Matcher): Cutting {
  const cut: Cut = (match) => {
    const start = lineStartBefore(match.input, match.index);
    return [start, start];
  };
  return { start: blocks(matcher, cut, matcher), attributes: [...matcher.slots.keys()], value: textValue };
}

/** From each match to the next. As a value, such a record is its first group. */
export function fromEachMatch(matcher: Matcher): Cutting {
  const slot = matcher.slots.has('1') ? 1 : 0;
  return {
    start: blocks(matcher, (match) => [match.index, match.index], matcher),
    attributes: [...matcher.slots.keys()],
    value: (record) => record.values[slot] ?? null,
  };
}
