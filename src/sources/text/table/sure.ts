// Once many rows have shown where the columns are, a row that is flush with them is cut in one pass over its text.
import type { Column } from './column.js';
import type { Cells } from './layout.js';

const SPACE = 32;

/** Gives the cells of a line, or undefined if it needs a closer look. It changes nothing, so it can be a guarded turn. */
export type SureCutter = (line: string) => Cells | undefined;

/** It goes by what is known now. Should the columns move later, their rows are no longer flush, and are weighed. */
export function sureCutter(known: readonly Column[]): SureCutter {
  const columns = known.map((column) => ({
    column,
    flushStart: column.flush.start,
    flushEnd: column.flush.end,
    from: column.before?.end ?? 0,
    to: column.end,
    bound: column.after?.start ?? 0,
    hasBlanks: column.seen.blanks > 0,
  }));
  const last = columns.length - 1;
  return (line) => {
    const { length } = line;
    const cells: Cells = [];
    let at = 0;
    let end = -1;
    let hasWideGap = false;
    let mayRunOn = false;
    for (let index = 0; index <= last; index++) {
      const { column, flushStart, flushEnd, from, to, bound, hasBlanks } = columns[index] as (typeof columns)[number];
      while (at < length && line.charCodeAt(at) === SPACE) at++;
      const start = at;
      if (start === length || (start > to && index < last)) {
        cells.push(undefined);
        continue;
      }
      // A cell that holds blanks may have overflowed, and only look like two.
      if (start === end + 1 && mayRunOn) return undefined;
      hasWideGap ||= end !== -1 && start > end + 1;
      end = wordEnd(line, start);
      if (end === start || (start !== flushStart && (end !== flushEnd || start < from))) return undefined;
      if (index === last) end = line.trimEnd().length;
      else {
        while (hasBlanks && start === flushStart && end + 1 < to && line.charCodeAt(end) === SPACE) {
          const next = wordEnd(line, end + 1);
          if (next === end + 1 || next > to) break;
          end = next;
        }
        if (end >= bound || (end < length && line.charCodeAt(end) !== SPACE)) return undefined;
      }
      const cell = line.slice(start, end);
      if (!column.fits(cell)) return undefined;
      cells.push(cell);
      at = end;
      mayRunOn = hasBlanks;
    }
    // With only single blanks, it could be a sentence or one long cell.
    return hasWideGap ? cells : undefined;
  };
}

/** It stops at any character that may not be one column wide. */
function wordEnd(line: string, start: number): number {
  let at = start;
  for (; at < line.length; at++) {
    const code = line.charCodeAt(at);
    if (code <= SPACE || code > 126) break;
  }
  return at;
}
