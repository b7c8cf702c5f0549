// Once many rows have shown where the columns are, a row that is flush with them is cut in one pass over its text.
import { platform } from '#platform';
import type { Column } from './column.js';
import type { Cells } from './layout.js';

const SPACE = 32;

/**
 * Takes a text, and gives a function for each of its lines: the cells, or undefined if the line needs a closer look.
 * That changes nothing, so it can be a guarded turn. It is valid until another text is taken.
 */
export interface SureCutter {
  (text: string): (line: string, offset: number) => Cells | undefined;
  /** What it goes by, as a text to compare. */
  basis: string;
}

/** The characters of the text, which are read several times as fast from here. */
let codes = new Uint16Array(0);

/** It goes by what is known now. Should the columns move later, their rows are no longer flush, and are weighed. */
export function sureCutter(known: readonly Column[], earlier: SureCutter | undefined): SureCutter {
  const columns = known.map((column) => ({
    column,
    flushStart: column.flush.start,
    flushEnd: column.flush.end,
    otherEnd: column.otherEnd,
    from: column.before?.end ?? 0,
    to: column.end,
    bound: column.after?.start ?? 0,
    hasBlanks: column.seen.blanks > 0,
  }));
  const basis = JSON.stringify(columns.map(({ column, ...places }) => places));
  if (basis === earlier?.basis) return earlier;
  const last = columns.length - 1;
  const cut = (line: string, offset: number): Cells | undefined => {
    const { length } = line;
    const cells: Cells = new Array(last + 1);
    let at = 0;
    let end = -1;
    let hasWideGap = false;
    let mayRunOn = false;
    for (let index = 0; index <= last; index++) {
      const { column, flushStart, flushEnd, otherEnd, from, to, bound, hasBlanks } = columns[
        index
      ] as (typeof columns)[number];
      while (at < length && codes[offset + at] === SPACE) at++;
      const start = at;
      if (start === length || (start > to && index < last)) {
        cells[index] = undefined;
        continue;
      }
      // A cell that holds blanks may have overflowed, and only look like two.
      if (start === end + 1 && mayRunOn) return undefined;
      hasWideGap ||= end !== -1 && start > end + 1;
      end = wordEnd(offset + start) - offset;
      if (end === start || (start !== flushStart && ((end !== flushEnd && end !== otherEnd) || start < from)))
        return undefined;
      const firstEnd = end;
      if (index === last) end = line.trimEnd().length;
      else {
        while (hasBlanks && start === flushStart && end + 1 < to && codes[offset + end] === SPACE) {
          const next = wordEnd(offset + end + 1) - offset;
          if (next === end + 1 || next > to) break;
          end = next;
        }
        if (end >= bound || (end < length && codes[offset + end] !== SPACE)) return undefined;
      }
      const cell = line.slice(start, end);
      const { type } = column;
      const isClear =
        !type ||
        (end === firstEnd && (type.name === 'word' || (type.name === 'int' && isDigits(offset + start, offset + end))));
      if (!isClear && !column.fits(cell)) return undefined;
      cells[index] = cell;
      at = end;
      mayRunOn = hasBlanks;
    }
    // With only single blanks, it could be a sentence or one long cell.
    return hasWideGap ? cells : undefined;
  };
  const take = (text: string): typeof cut => {
    if (codes.length <= text.length) codes = new Uint16Array(text.length + 1024);
    platform.copyCodes(text, codes);
    codes[text.length] = 0;
    return cut;
  };
  return Object.assign(take, { basis });
}

/** Printable ASCII, or a line of a drawn tree. */
const isNarrow = (code: number): boolean => code > SPACE && (code < 127 || code >> 7 === 0x2500 >> 7);

/** It stops at any character that may not be one column wide. */
function wordEnd(start: number): number {
  let at = start;
  while (isNarrow(codes[at] as number)) at++;
  return at;
}

function isDigits(start: number, end: number): boolean {
  let at = start;
  while (at < end && (codes[at] as number) >= 48 && (codes[at] as number) <= 57) at++;
  return at === end;
}
