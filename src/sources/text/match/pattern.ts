// A pattern as a regex. Where a part may end depends on what follows it, and past optional parts that may be several things.
import { escapeRegex } from '../../../base/regex/regex.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import type { Doubt } from '../records/record.js';
import { HEX, HOLE_TYPES } from './hole-types.js';
import { type Hole, holesIn, type Part, partsOf } from './parts.js';
import { isUnit, signDoubt } from './signs.js';

type Required = string | Hole;

/** One way for a pattern to go on: its next part and the one beyond, and the optional part that these are in. */
interface Way {
  next: Required | undefined;
  beyond: Part | undefined;
  optional?: Part[];
  /** What follows that optional part. */
  following?: Part[];
}

/** Where in a pattern a part is compiled. */
interface Setting {
  /** The parts that may have matched just before it. */
  before: Required[];
  /** The pattern ends in `$`, which says where its last part ends. */
  isAnchored: boolean;
  /** How many lookaheads enclose it. In those, holes capture nothing. */
  depth: number;
}

/** Deeper lookaheads would make the regex grow fast, and change next to nothing. */
const MAX_LOOKAHEADS = 2;

/** Letters of the scripts that put blanks between words. A `\p` class would need the slower `u` flag. */
const WORD = '[\\w\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u06ff]';
const WORD_START = new RegExp(`^${WORD}`);
const NOT_IN_WORD = `(?!(?<=${WORD})${WORD})`;
const NO_BREAK = '\\xa0\\u2007\\u202f';
/** A no-break space that parts the digits of a number, as in French, is no blank. */
const GROUP_MARK = `[${NO_BREAK}](?<=(?<!\\w|\\d[.:/])\\d{1,3}.)(?=\\d{3}(?!\\d))`;
const BLANK = `[ \\t\\f${NO_BREAK}]`;
const BLANKS = `(?!${GROUP_MARK})${BLANK}+`;
const BLANK_RUN = new RegExp(`${BLANK}+`, 'g');
const BLANK_START = new RegExp(`^${BLANK}`);
const BLANK_END = new RegExp(`${BLANK}$`);
const NOT_BLANK = `[^ \\t\\f\\n${NO_BREAK}]`;
/** `1,234,567` or `0,5`, as against the list `1,2,3`. */
const COMMA_NUMBER = '(?<!\\d,?)(?:\\d{1,3}(?:,\\d{2,3})*,\\d{3}|\\d+,\\d+)(?!\\d)(?!,\\d)';

/** Not at the `200.50` of `1,200.50` or `1'200.50`. */
const NOT_IN_GROUPS = "(?!(?<=(?<!\\d,?)\\d{1,3}(?:,\\d{2,3})*,|\\d['’])\\d{3}(?!,?\\d))";

const isNumberHole = ({ type }: Hole): boolean => type === 'int' || type === 'number' || type === 'hex';
const isBlank = (part: Required | undefined): boolean => typeof part === 'string' && BLANK_START.test(part);

/** The ways on through `parts`, in order of preference. The last takes no optional part. */
function waysOn(parts: Part[]): Way[] {
  const ways: Way[] = [];
  for (const [index, part] of parts.entries()) {
    if (!Array.isArray(part)) return [...ways, { next: part, beyond: parts[index + 1] }];
    for (const way of waysOn(part))
      if (way.next)
        ways.push({
          next: way.next,
          beyond: way.beyond ?? parts[index + 1],
          optional: way.optional ?? part,
          following: [...(way.following ?? []), ...parts.slice(index + 1)],
        });
  }
  return [...ways, { next: undefined, beyond: undefined }];
}

/** What must hold where a part ends, which `guard` gives for each way on. */
function ending(ways: Way[], { isAnchored, depth }: Setting, guard: (way: Way) => string): string {
  const last = guard(ways.at(-1) as Way);
  if (last === '' || depth === MAX_LOOKAHEADS) return last;
  const others = ways.flatMap((way) => {
    const own = guard(way);
    return way.optional && own !== last
      ? `(?=${sequence(way.optional, way.following ?? [], { before: [''], isAnchored, depth: depth + 1 })})${own}|`
      : [];
  });
  return others.length === 0 ? last : `(?:${others.join('')}${last})`;
}

/** A number may stop at a point, a comma or a letter only where the pattern spells that mark between two values. */
function numberEnd(type: string, previous: string, { next: after, beyond }: Way): string {
  const next =
    typeof after === 'string' && (after.length > 1 ? /^.\d/.test(after) : beyond) ? (after[0] as string) : '';
  const digitsOnly = typeof after === 'string' && WORD_START.test(after) ? `(?!${HEX})` : '(?!\\w)';
  return [
    type === 'hex' ? digitsOnly : '(?!\\d)',
    `(?!${GROUP_MARK})`,
    next === '.' ? '' : '(?!\\.\\d)',
    next === ',' || previous.endsWith(',') ? '' : `(?<!(?=${COMMA_NUMBER})[\\d,]{1,40})`,
    /[ex]/i.test(next) ? '' : `(?![eE][-+]?\\d|(?<=(?<!\\d)0)[xX]${HEX})`,
  ].join('');
}

function holeSource(hole: Hole, ways: Way[], setting: Setting): string {
  const { before, isAnchored, depth } = setting;
  const { type, source = HOLE_TYPES.get(type)?.source } = hole;
  const group = (inner = ''): string => `(${depth === 0 && !hole.isMute ? '' : '?:'}${inner})`;
  const atLast = (guard: string): string => ending(ways, setting, ({ next }) => (next || isAnchored ? '' : guard));
  if (hole.source !== undefined) return group(source) + atLast(NOT_IN_WORD);
  if (isNumberHole(hole)) {
    const literals = before.map((part) => (typeof part === 'string' ? part : ''));
    // Between blanks it can be no part of a longer number.
    const isApart = literals.every((text) => text === '^' || BLANK_END.test(text));
    if (isApart && ways.every(({ next }) => (next ? isBlank(next) : isAnchored))) return group(source);
    const previous = literals.find((text) => /[.,]$/.test(text)) ?? literals[0] ?? '';
    const start = `(?<!\\d${previous.endsWith('.') ? '' : '\\.?'})${previous ? '' : `(?<!(?=${GROUP_MARK}).)`}`;
    return (
      start +
      (/[,'’]$/.test(previous) ? '' : NOT_IN_GROUPS) +
      group(source) +
      ending(ways, setting, (way) => numberEnd(type, previous, way))
    );
  }
  if (source !== undefined) return group(source);
  if (type !== 'word') {
    const isGreedy = type === 'rest' ? ways.length === 1 || ways.at(-1)?.next !== undefined : !ways[0]?.next;
    return isGreedy ? group('[^\\n]*') : group('[^\\n]*?') + atLast('(?![^\\n])');
  }
  const lazy = ways.every(({ next }) => next === undefined || isBlank(next)) ? '' : '?';
  const word = group(`${NOT_BLANK}+${lazy}(?:${GROUP_MARK}${NOT_BLANK}+${lazy})*${lazy}`);
  return lazy ? word + atLast(`(?!${NOT_BLANK}|${GROUP_MARK})`) : word;
}

function literalSource(literal: string, ways: Way[], setting: Setting): string {
  let source = escapeRegex(literal).replace(BLANK_RUN, BLANKS);
  // `Label: {:rest}` fits a line that ends at the colon.
  const mayEnd = ways.some(({ next, beyond, optional }) =>
    next === undefined
      ? ways.length > 1
      : !optional && typeof next !== 'string' && (next.type === 'rest' || (next.type === 'text' && !beyond)),
  );
  if (mayEnd && source.endsWith(BLANKS)) source = `${source.slice(0, -BLANKS.length)}(?:${BLANKS}|$)`;
  // Blanks on both sides of an optional part that is absent are one run.
  if (source.startsWith(BLANKS) && setting.before.some((part) => typeof part === 'string' && BLANK_END.test(part)))
    source = `(?:${BLANKS}|(?<=${BLANK}))${source.slice(BLANKS.length)}`;
  return /\d$/.test(literal) ? source + ending(ways, setting, ({ next }) => (next ? '' : '(?!\\.?\\d)')) : source;
}

/** The parts that may have matched last, once `part` has had its turn. */
function lastAfter(before: Required[], part: Part): Required[] {
  return Array.isArray(part) ? [...new Set([...before, ...part.reduce(lastAfter, before)])] : [part];
}

function sequence(parts: Part[], following: Part[], outer: Setting): string {
  let source = '';
  let setting = outer;
  for (const [index, part] of parts.entries()) {
    const rest = [...parts.slice(index + 1), ...following];
    if (Array.isArray(part)) source += `(?:${sequence(part, rest, setting)})?`;
    else
      source +=
        typeof part === 'string' ? literalSource(part, waysOn(rest), setting) : holeSource(part, waysOn(rest), setting);
    setting = { ...setting, before: lastAfter(setting.before, part) };
  }
  return source;
}

function startSource(first: Part | undefined): string {
  if (typeof first === 'string') return WORD_START.test(first) ? `(?<!${WORD})` : '';
  // A type of the template's own may start with a mark.
  if (!Array.isArray(first) && first?.source !== undefined) return NOT_IN_WORD;
  // A text may be empty, but the end of a line that has been read is not another.
  const inLine = '(?:(?=[^\\n])|(?<![^\\n]))';
  if (Array.isArray(first)) return NOT_IN_WORD + inLine;
  return `(?<!${WORD})${first?.type === 'text' || first?.type === 'rest' ? inLine : ''}`;
}

/** Whether the parts may start with a number hole, or with a unit and one. */
function opensWithAmount(parts: Part[]): boolean {
  return waysOn(parts).some(({ next, beyond }) => {
    const part = typeof next === 'string' && isUnit(next) ? beyond : next;
    return (
      typeof part === 'object' && !Array.isArray(part) && !part.isMute && isNumberHole(part) && part.type !== 'hex'
    );
  });
}

/** What each piece of a source comes to in a plain text, where it is far quicker to compile and to run. */
const IN_PLAIN_TEXT: [string, string][] = [
  [`(?!${GROUP_MARK})`, ''],
  [`(?<!(?=${GROUP_MARK}).)`, ''],
  [`(?:${GROUP_MARK}${NOT_BLANK}+?)*?`, ''],
  [`(?:${GROUP_MARK}${NOT_BLANK}+)*`, ''],
  [`|${GROUP_MARK}`, ''],
  [BLANK, '[ \\t]'],
  [NOT_BLANK, '[^ \\t\\n]'],
];

export function plainSource(source: string): string {
  return IN_PLAIN_TEXT.reduce((text, [piece, plain]) => text.replaceAll(piece, plain), source.replace(/^\^\\f\?/, '^'));
}

const reversed = (parts: Part[]): Part[] =>
  parts.map((part) => (Array.isArray(part) ? reversed(part) : part)).reverse();

/** The source of a regex, for the `m` flag, with one group for each hole. */
export function compilePattern(selector: Selector): {
  source: string;
  holes: Hole[];
  doubt?: (match: RegExpExecArray) => Doubt | undefined;
} {
  const { text } = selector;
  const atStart = text.startsWith('^');
  const atEnd = text.endsWith('$');
  const parts = partsOf(selector, Number(atStart), text.length - Number(atEnd));
  if (!atStart && parts.length > 0 && parts.every(Array.isArray))
    throw selectorFault(
      selector,
      'all of this pattern is optional, so it matches anywhere',
      'Put ^ first, or leave out one {? ?}.',
    );
  return {
    source:
      (atStart ? '^\\f?' : startSource(parts[0])) +
      sequence(parts, [], { before: [atStart ? '^' : ''], isAnchored: atEnd, depth: 0 }) +
      (atEnd ? `${BLANK}*$` : ''),
    doubt: signDoubt(!atStart && opensWithAmount(parts), !atEnd && opensWithAmount(reversed(parts))),
    holes: holesIn(parts),
  };
}
