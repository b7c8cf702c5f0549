import type { InvalidChars } from '../../base/options.js';
import { holdable } from '../xml-characters.js';
import { csvPen, type PendingCell, startCell } from './csv-pen.js';
import { ESCAPERS, type Escape } from './escapes.js';
import { type Draft, markdownPen, mayHaveCode } from './markdown-pen.js';
import type { Pen } from './pen.js';
import { contextAfter, escapeIn, IN_TEXT, REOPEN, type XmlContext } from './xml-context.js';

/** What the output so far means for what is written next. */
export interface PenState {
  context: XmlContext;
  /** Whether a value has just left a `?` in an instruction, which a `>` must not join. */
  afterQuestion: boolean;
  /** Whether an empty value is all that follows an unfinished delimiter. */
  afterGap: boolean;
  /** The last two of the `]` that end XML's character data. */
  brackets: string;
  cell: PendingCell;
  draft: Draft;
}

export const startCursor = (): PenState => ({
  context: IN_TEXT,
  afterQuestion: false,
  afterGap: false,
  brackets: '',
  cell: startCell(),
  draft: { line: '', values: [], fence: '' },
});

const XML_SPECIAL = /[^ !#$(-,.-;=?-\\^-\ud7ff]/;

function separated(markup: string, cursor: PenState): string {
  if (!cursor.afterQuestion || markup === '') return markup;
  cursor.afterQuestion = false;
  return markup[0] === '>' ? ` ${markup}` : markup;
}

/** Keeps markup from completing a delimiter with what stands before it. */
function joined(markup: string, cursor: PenState): string {
  const {
    context: { place, pending },
    afterGap,
    brackets,
  } = cursor;
  cursor.afterGap = false;
  if (place === 'text') return /^\]{2,3}>/.test(brackets + markup) ? markup.replace(/^(\]?)>/, '$1&gt;') : markup;
  if (!afterGap) return markup;
  if (place === 'comment') return markup[0] === '-' || (pending === '--' && markup[0] === '>') ? ` ${markup}` : markup;
  if (place === 'cdata')
    return markup.startsWith(']>') || (pending === ']]' && markup[0] === '>') ? REOPEN + markup : markup;
  return pending === '?' && markup[0] === '>' ? ` ${markup}` : markup;
}

function bracketsAfter(before: string, text: string): string {
  if (text[text.length - 1] !== ']') return '';
  return (before + text).endsWith(']]') ? ']]' : ']';
}

function writeMarkup(text: string, cursor: PenState): string {
  if (text === '') return text;
  const markup = joined(text, cursor);
  cursor.context = contextAfter(cursor.context, markup);
  cursor.brackets = bracketsAfter(cursor.brackets, markup);
  return separated(markup, cursor);
}

function xmlPen(invalidChars: InvalidChars): Pen<PenState> {
  return {
    literal(text) {
      let before: XmlContext | undefined;
      let after = IN_TEXT;
      const brackets = bracketsAfter('', text);
      return (cursor) => {
        if (cursor.afterGap || cursor.brackets) return writeMarkup(text, cursor);
        cursor.brackets = brackets;
        if (cursor.context !== before) [before, after] = [cursor.context, contextAfter(cursor.context, text)];
        cursor.context = after;
        return separated(text, cursor);
      };
    },
    value(name, isRaw) {
      const what = `the variable ${name}`;
      if (isRaw) return (text, cursor) => writeMarkup(holdable(text, invalidChars, what), cursor);
      return (text, cursor) => {
        const { context } = cursor;
        const written = XML_SPECIAL.test(text) ? escapeIn(context, holdable(text, invalidChars, what)) : text;
        cursor.afterGap = written === '' && context.pending !== '';
        if (written === '') return written;
        cursor.brackets = bracketsAfter(cursor.brackets, written);
        if (context.place === 'instruction' || context.place.startsWith('pseudo')) {
          // A value's own quotes open nothing.
          cursor.context = { place: context.place, pending: '' };
          const apart = separated(written, cursor);
          cursor.afterQuestion = written.endsWith('?');
          return apart;
        }
        if (context.pending) cursor.context = contextAfter(context, written);
        return written;
      };
    },
  };
}

export function penFor(mode: Escape, invalidChars: InvalidChars, template: string): Pen<PenState> {
  if (mode === 'xml') return xmlPen(invalidChars);
  if (mode === 'csv') return csvPen(template);
  if (mode === 'markdown' && mayHaveCode(template)) return markdownPen();
  return { literal: (text) => () => text, value: (_, isRaw) => ESCAPERS[isRaw ? 'none' : mode] };
}
