import type { TextRecord } from '../records/record.js';
import type { Column } from './column.js';
import type { Cells } from './layout.js';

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
