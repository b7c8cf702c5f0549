import { holdable, type InvalidChars } from '../xml-characters.js';
import { ESCAPERS, type Escape } from './escapes.js';
import { contextAfter, escapeIn, IN_TEXT, type XmlContext } from './xml-context.js';

/** What the output so far means for what is written next. */
export interface Cursor {
  context: XmlContext;
  /** Whether a value has just left a `?` in an instruction, which a `>` must not join. */
  afterQuestion: boolean;
  line: 'blank' | 'empty cell' | 'filled';
}

export const startCursor = (): Cursor => ({ context: IN_TEXT, afterQuestion: false, line: 'blank' });

/** Gives the text to write for each piece of a template, in one kind of escaping. */
export interface Pen {
  literal(text: string): (cursor: Cursor) => string;
  value(name: string, isRaw: boolean): (text: string, cursor: Cursor) => string;
}

/** What the output still lacks when a line or the whole of it ends: CSV readers skip a blank line. */
export const closing = ({ line }: Cursor): string => (line === 'empty cell' ? '""' : '');

function csvMarkup(text: string, cursor: Cursor): string {
  if (text === '') return text;
  const before = text[0] === '\n' || text[0] === '\r' ? closing(cursor) : '';
  cursor.line = text.endsWith('\n') ? 'blank' : 'filled';
  return before + text;
}

function csvCell(text: string, cursor: Cursor): string {
  if (text !== '') cursor.line = 'filled';
  else if (cursor.line === 'blank') cursor.line = 'empty cell';
  return ESCAPERS.csv(text);
}

const XML_SPECIAL = /[^ !#$(-,.-;=?-\\^-\ud7ff]/;

function separated(markup: string, cursor: Cursor): string {
  if (!cursor.afterQuestion || markup === '') return markup;
  cursor.afterQuestion = false;
  return markup[0] === '>' ? ` ${markup}` : markup;
}

function xmlPen(invalidChars: InvalidChars): Pen {
  return {
    literal(text) {
      let before: XmlContext | undefined;
      let after = IN_TEXT;
      return (cursor) => {
        if (cursor.context !== before) [before, after] = [cursor.context, contextAfter(cursor.context, text)];
        cursor.context = after;
        return separated(text, cursor);
      };
    },
    value(name, isRaw) {
      const what = `the variable ${name}`;
      if (isRaw) {
        return (text, cursor) => {
          const markup = holdable(text, invalidChars, what);
          cursor.context = contextAfter(cursor.context, markup);
          return separated(markup, cursor);
        };
      }
      return (text, cursor) => {
        const { context } = cursor;
        const written = XML_SPECIAL.test(text) ? escapeIn(context, holdable(text, invalidChars, what)) : text;
        if (written === '') return written;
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

export function penFor(mode: Escape, invalidChars: InvalidChars): Pen {
  if (mode === 'xml') return xmlPen(invalidChars);
  if (mode === 'csv')
    return {
      literal: (text) => (cursor) => csvMarkup(text, cursor),
      value: (_, isRaw) => (isRaw ? csvMarkup : csvCell),
    };
  return { literal: (text) => () => text, value: (_, isRaw) => ESCAPERS[isRaw ? 'none' : mode] };
}
