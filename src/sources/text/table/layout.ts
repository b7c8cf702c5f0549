import type { Column, Span } from './column.js';
import { cellsBetweenGutters } from './gutters.js';
import { Landmarks } from './landmarks.js';
import { type Look, lookOf } from './looks.js';
import { CHANCE, CROWDING, EXTRA, PRIOR_ROWS } from './weights.js';
import type { Word } from './words.js';

export type Cells = (string | undefined)[];

/** A line, as words. */
export interface Line {
  text: string;
  words: Word[];
  /** Its cells, if borders or single blanks plainly part them. It then needs no words. */
  cells: Cells | undefined;
  /** The line before, if the row's first cell stands there alone. */
  lead: { text: string } | undefined;
}

/** How a cell came to stand where it does. */
export type Standing = 'placed' | 'moved' | 'overflowing';

/** A way to read a row. */
export interface Reading {
  /** How many words have been used after each column. */
  cuts: number[];
  /** Absent if each cell is in its own place. */
  standings?: Standing[];
  /** How much likelier the row is if cells catch up than if they stay pushed. */
  catchesUp?: number;
}

/** The cost of one, two and three blanks as what a program prints between its columns. */
const SEPARATORS = [undefined, 0.3, 0.5, 1.5];
/** The rows so far never speak more than this for one style of printing. */
const MAX_STYLE_COST = 5;
/** Fewer lines may have gutters by chance. */
const MIN_SURVEYED = 3;

export function cellText({ text, words }: Line, from: number, to: number): string | undefined {
  return from < to ? text.slice((words[from] as Word).from, (words[to - 1] as Word).to) : undefined;
}

export function cellsOf(line: Line, cuts: readonly number[]): Cells {
  const cells: Cells = [];
  let from = 0;
  for (let index = 0; index < cuts.length; index++) {
    const to = cuts[index] as number;
    cells.push(cellText(line, from, to));
    from = to;
  }
  if (line.lead) cells[0] = line.lead.text.trim();
  return cells;
}

export function looksOf({ text, words }: Line): Look[] {
  return words.map((word) => lookOf(text, word));
}

/** What the header and the rows so far show about how a table was printed. */
export class Layout {
  readonly landmarks = new Landmarks();
  rows = 0;
  overflows = 0;
  /** Above zero if the cells after an overflow seem to catch up with their columns, as in `ps`, and not to stay pushed. */
  catchesUp = 0;
  /** The fewest blanks seen between two columns. */
  private gap = Number.POSITIVE_INFINITY;
  private isReviewed = false;

  constructor(readonly columns: readonly Column[]) {
    for (const [index, column] of columns.entries()) {
      column.before = columns[index - 1];
      column.after = columns[index + 1];
      if (column.before) this.noteGap(column, column.start - column.before.end);
    }
  }

  /** The cost of taking `gap` blanks for all that is printed between a column and the one before. */
  separatorCost(column: Column, gap: number): number {
    const usual = SEPARATORS[gap];
    if (usual === undefined || gap > column.gap) return Number.POSITIVE_INFINITY;
    return usual + (gap > this.gap ? EXTRA.wideSeparator : this.crowdingCost(gap));
  }

  /** The cost of two cells with only `gap` blanks between them. */
  crowdingCost(gap: number): number {
    return gap > 0 && gap < Math.min(this.gap, CROWDING.widest)
      ? Math.min(CROWDING.least + Math.log(1 + this.rows / 2), CROWDING.most)
      : 0;
  }

  learn(line: Line, { cuts, standings, catchesUp = 0 }: Reading): void {
    const { text, words, lead } = line;
    for (let index = 0; index < cuts.length; index++) {
      const column = this.columns[index] as Column;
      const from = index === 0 ? 0 : (cuts[index - 1] as number);
      const to = cuts[index] as number;
      if (index > 0 || !lead) column.noteWords(text, words, from, to);
      if (from === to) continue;
      const before = from === 0 ? undefined : words[from - 1];
      const { start } = words[from] as Word;
      const { end } = words[to - 1] as Word;
      if (before) this.noteGap(column, start - before.end);
      const standing = standings?.[index] ?? 'placed';
      // With no overflow to have moved it, a cell shows where its column is, even if the title is not there.
      if (standing === 'placed' || !standings?.includes('overflowing')) column.notePlace({ start, end });
      if (standing === 'overflowing') {
        column.seen.overflows++;
        this.overflows++;
      }
    }
    this.catchesUp = Math.max(Math.min(this.catchesUp + catchesUp, MAX_STYLE_COST), -MAX_STYLE_COST);
    this.rows++;
    this.isReviewed = false;
  }

  /** Whether gutters show that none of these lines overflows. If there are a few, they show where the columns are. */
  survey(lines: readonly Line[]): boolean {
    const cells =
      this.overflows === 0
        ? cellsBetweenGutters(
            lines.map(({ words }) => words),
            this.columns,
          )
        : undefined;
    if (!cells || lines.length < MIN_SURVEYED) return cells !== undefined;
    for (const [index, column] of this.columns.entries())
      for (const cell of cells[index] as Span[]) column.notePlace(cell);
    this.isReviewed = false;
    return true;
  }

  /** Brings the columns' costs up to date with what has been learnt. */
  review(): void {
    if (this.isReviewed) return;
    const share = (count: (seen: Column['seen']) => number, usual: number): number =>
      this.columns.reduce((sum, { seen, after }) => sum + (after ? count(seen) : 0), PRIOR_ROWS.table * usual) /
      (this.rows * (this.columns.length - 1) + PRIOR_ROWS.table);
    const usual = {
      empties: share(({ rows, filled }) => rows - filled, CHANCE.empty),
      blanks: share(({ blanks }) => blanks, CHANCE.blanks),
      overflows: share(({ overflows }) => overflows, CHANCE.overflow),
    };
    for (const column of this.columns) column.review(usual);
    this.isReviewed = true;
  }

  private noteGap(column: Column, gap: number): void {
    column.gap = Math.min(column.gap, gap);
    this.gap = Math.min(this.gap, gap);
  }
}
