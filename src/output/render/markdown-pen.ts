import { JtxError } from '../../base/errors.js';
import { ESCAPERS } from './escapes.js';
import type { Pen } from './pen.js';

/** The line being written. It is held back, since a backtick opens a span only if another closes it. */
export interface Draft {
  /** Has a HOLE for each of `values`. */
  line: string;
  values: string[];
  fence: string;
}

type MarkdownPen = Pen<{ draft: Draft }>;

const HOLE = '\uffff';
const CONTAINERS = /^(?:[ \t>]|(?:[-+*]|\d+[.)])[ \t])*/;
const INLINE = /\\[\\`]|(`+)(?!`)(.*?[^`])\1(?!`)|`+|\uffff/gs;

function cannotHold(message: string, hint: string): never {
  throw new JtxError('VALUE_INVALID', message, { hint });
}

function span(ticks: string, code: string, inTable: boolean, next: () => string): string {
  const filled = code.replaceAll(HOLE, () => (inTable ? next().replaceAll('|', '\\|') : next()));
  if (/[\r\n]/.test(filled))
    cannotHold(
      `the Markdown code span ${JSON.stringify(filled.slice(0, 40))} cannot hold a line break`,
      'Use a fenced block.',
    );
  if (filled === '') return '';
  const runs: string[] = filled.match(/`+/g) ?? [];
  let mark = ticks;
  while (runs.includes(mark)) mark += '`';
  // A reader takes one blank from each end, if both have one.
  const losesBlanks = /^ .*[^ ].* $/.test(filled) && !/^ .* $/.test(code);
  const pad = losesBlanks || /^`|`$/.test(filled) ? ' ' : '';
  return mark + pad + filled + pad + mark;
}

function closes(line: string, fence: string): boolean {
  return /^[ \t>]*(`+|~+)\s*$/.exec(line)?.[1]?.startsWith(fence) ?? false;
}

function fenced(line: string, fence: string, next: () => string): string {
  const margin = /^[ \t>]*/.exec(line)?.[0] ?? '';
  const filled = line.replaceAll(HOLE, () => next().replace(/\r\n?|\n/g, `$&${margin}`));
  if (filled !== line && filled.split(/[\r\n]/).some((each) => closes(each, fence)))
    cannotHold(`a value would close the Markdown block fenced by ${fence}`, 'Make the fence longer in the template.');
  return filled;
}

function endLine(draft: Draft): string {
  const { line, values, fence } = draft;
  draft.line = '';
  draft.values = [];
  let at = 0;
  const next = (): string => values[at++] ?? HOLE;
  if (fence) {
    if (closes(line, fence)) draft.fence = '';
    return fenced(line, fence, next);
  }
  const content = line.replace(CONTAINERS, '');
  draft.fence = /^(?:`{3,}(?=[^`]*$)|~{3,})/.exec(content)?.[0] ?? '';
  return line.replace(INLINE, (found, ticks?: string, code?: string) => {
    if (found === HOLE) return ESCAPERS.markdown(next());
    if (!ticks || !code?.includes(HOLE)) return found;
    return span(ticks, code, line.replace(INLINE, '').includes('|'), next);
  });
}

/** With no code mark and no partial to bring one, nothing need be held back. */
export const mayHaveCode = (template: string): boolean => /`|~~~|\{\{\s*[>=]/.test(template);

export function markdownPen(): MarkdownPen {
  const literal: MarkdownPen['literal'] = (text) => {
    const lines = text.split('\n');
    const rest = lines.pop() ?? '';
    return ({ draft }) => {
      let written = '';
      for (const line of lines) {
        draft.line += line;
        written += `${endLine(draft)}\n`;
      }
      draft.line += rest;
      return written;
    };
  };
  const holding: MarkdownPen['literal'] = (text) => {
    const write = literal(text);
    if (!text.includes(HOLE)) return write;
    return () => cannotHold('Markdown markup cannot hold the character U+FFFF', 'Remove it first.');
  };
  return {
    literal: holding,
    value: (_, isRaw) => (text, cursor) => {
      if (isRaw) return holding(text)(cursor);
      cursor.draft.line += HOLE;
      cursor.draft.values.push(text);
      return '';
    },
    end: ({ draft }) => endLine(draft),
  };
}
