import type { TextRecord } from '../records/record.js';
import type { Column } from './column.js';
import { type Cells, cellText, type Line } from './layout.js';
import type { Word } from './words.js';

export type Doubt = TextRecord['doubt'];

const MAX_SHOWN = 40;

export const AFTER_END: Doubt = {
  message: 'this row follows the end of the table, and may belong to another',
  hint: 'Give "header" a pattern for the header of each table, or stop with "end".',
};

export const LONG_HEADER: Doubt = {
  message:
    'the first rule of the table stands above this row, so the rows before it may be further lines of the header',
  hint: 'Give "header" a pattern for the last line of titles.',
};

function shown(cell: string | undefined): string {
  if (cell === undefined) return 'empty';
  return JSON.stringify(cell.length > MAX_SHOWN ? `${cell.slice(0, MAX_SHOWN)}…` : cell);
}

/** Names the first cell that does not fit its type, if there is one. */
export function misfitIn(cells: Cells, columns: readonly Column[]): Doubt {
  const index = cells.findIndex((cell, at) => cell !== undefined && !(columns[at] as Column).fits(cell));
  const column = columns[index];
  return (
    column && {
      message: `the cell ${shown(cells[index])} in the column ${column.name} does not fit ${column.type?.name}`,
      hint: 'If the cell is right, widen its type in "cells". If the line is no row, stop before it with "end".',
    }
  );
}

export function twoReadings(taken: Cells, other: Cells, columns: readonly Column[]): Doubt {
  const index = taken.findIndex((cell, at) => cell !== other[at]);
  return {
    message: `this row has two readings: ${columns[index]?.name} is read as ${shown(taken[index])}, but could be ${shown(other[index])}`,
    hint: 'Say what the columns hold with "cells", or have the command print a delimiter.',
  };
}

/** Names a cell that stands wholly under or before an earlier column that is read as empty. Only its looks put it there. */
export function misplacedIn(line: Line, cuts: readonly number[], columns: readonly Column[]): Doubt {
  for (let index = line.lead ? 2 : 1; index < cuts.length; index++) {
    const [from, to] = [cuts[index - 1] as number, cuts[index] as number];
    const { name, before } = columns[index] as Column;
    const isAfterEmpty = from === (cuts[index - 2] ?? 0);
    if (
      to > from &&
      isAfterEmpty &&
      before &&
      !(columns[index] as Column).type &&
      (line.words[to - 1] as Word).end <= before.title.end
    ) {
      const message = `${shown(cellText(line, from, to))} is read as ${name}, but does not stand under it`;
      return {
        message,
        hint: 'If the line is no row, stop before it with "end". Otherwise say what the columns hold with "cells".',
      };
    }
  }
  return undefined;
}
