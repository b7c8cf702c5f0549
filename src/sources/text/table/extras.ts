// The options `rest` and `wrap`, which work on rows once they are cut.
import { mapGuarded } from '../../../base/regex/guard.js';
import { Columns } from '../records/columns.js';
import { lineOf, type TextRecord } from '../records/record.js';
import { spanOfLast } from '../records/spots.js';
import { unframed } from './bars.js';
import type { CellType } from './cell-types.js';
import type { Span } from './column.js';
import type { Header } from './header.js';
import { type Word, wordsOf } from './words.js';

const UNCLEAR_REST = {
  message: 'this row has two readings: one blank may part its last two columns, or stand inside a cell',
  hint: 'Say what the last titled column holds with "cells".',
};

/** How many of the words under and after the last title are that column's own. */
function ownWords(
  text: string,
  words: Word[],
  title: Span,
  type: CellType | undefined,
  isPushed: boolean,
): { count: number; isClear: boolean } {
  const [first] = words as [Word];
  if (first.start > title.end + 1 && !isPushed) return { count: 0, isClear: true };
  const wide = words.findIndex(({ start }, at) => at > 0 && start > (words[at - 1] as Word).end + 1);
  const close = wide === -1 ? words : words.slice(0, wide);
  if (type) {
    const count = close.findLastIndex(({ to }) => type.regex.test(text.slice(first.from, to))) + 1;
    return count > 0 ? { count, isClear: true } : { count: close.length, isClear: false };
  }
  if (first.end === title.end && first.start > title.start) return { count: 1, isClear: true };
  if (wide !== -1 || words.length === 1) return { count: close.length, isClear: true };
  const count = Math.max(words.filter(({ start }) => start <= title.end).length, 1);
  return { count, isClear: count === words.length };
}

/** Whether the last of these cells stands to the right of its title, so that the next may too. */
function isPushed(line: string, cells: (string | undefined)[], titles: readonly Span[]): boolean {
  const index = cells.findLastIndex((cell) => cell !== undefined);
  const { from, to } = spanOfLast(line, cells.slice(0, index + 1));
  const [title, next] = [titles[index], titles[index + 1]];
  return title !== undefined && next !== undefined && (to >= next.start || (from > title.start && to > title.end));
}

/** Parts the last cell of each row into that column's own and the untitled one after it. */
export function restSplitter(
  header: Header,
  name: string,
  type: CellType | undefined,
): (rows: TextRecord[]) => TextRecord[] {
  const { names } = header.columns;
  const columns = new Columns([...names, name], header.columns.titles);
  const index = names.length - 1;
  const split = (row: TextRecord): TextRecord => {
    const values = names.map((_, at) => row.values[at] as string | undefined);
    const cell = values[index];
    let { doubt } = row;
    const written = row.text.slice(row.text.lastIndexOf('\n') + 1);
    const line = (header.isFramed && unframed(written)) || written;
    const start = cell === undefined || header.bars || header.isTabbed ? -1 : line.lastIndexOf(cell);
    const words = start === -1 ? [] : wordsOf(line).filter(({ from }) => from >= start);
    if (words.length > 0) {
      const { count, isClear } = ownWords(
        line,
        words,
        header.spans[index] as Span,
        type,
        isPushed(line, values.slice(0, index), header.spans),
      );
      values[index] = count > 0 ? line.slice(start, words[count - 1]?.to) : undefined;
      values.push(words[count] && line.slice(words[count].from).trimEnd());
      const hint = 'If the cell is right, widen its type in "cells".';
      if (!isClear)
        doubt ??= type
          ? { message: `the cell in the column ${names[index]} does not fit ${type.name}`, hint }
          : UNCLEAR_REST;
    }
    return {
      ...columns.row(row.text, values, row.passage, row.offset, row.parent),
      readTo: row.readTo,
      isApart: row.isApart,
      doubt,
    };
  };
  return (rows) => mapGuarded(rows, split);
}

/** A row, with one that goes on from it. */
export function continued(row: TextRecord, more: TextRecord): TextRecord {
  const joined = (row.columns ?? []).map((_, at) =>
    [row.values[at], more.values[at]].filter((cell) => cell !== undefined).join(' '),
  );
  const above = row.tail ?? row;
  // A line that was skipped between them stays as an empty one, so that the lines inside the row keep their numbers.
  const lineEnds =
    more.readFrom === row.readTo + 1 ? 1 : lineOf(more) - lineOf(above) - above.text.split('\n').length + 1;
  return {
    ...row,
    tail: more,
    text: row.text + '\n'.repeat(lineEnds) + more.text,
    values: joined.map((cell) => cell || undefined),
    readTo: more.readTo,
    doubt: row.doubt ?? more.doubt,
  };
}
