// How could a program have come to print a cell where it stands? After a cell that is too wide, printf pushes all the
// rest by as much, while ps and its like let each later cell catch up with its column as far as there is room.
import type { Column, Span } from './column.js';
import type { Layout, Standing } from './layout.js';
import { EXTRA, FARTHEST } from './weights.js';

/** Where the printing of a row stands after a cell. */
export interface Carriage {
  /** The least and the most by which the next cell is pushed. They differ where a column's width is not known. */
  least: number;
  most: number;
  /** The cell stopped `short` of its column's end or is not known to, ended `flush` with it, or went `past` it. */
  ending: 'short' | 'flush' | 'past' | 'adrift';
}

interface Cell extends Span {
  column: Column;
  /** The blanks before it, and the empty cells among them. */
  gap: number;
  skipped: number;
  /** It has several words. */
  isText: boolean;
  isAtLandmark: boolean;
}

interface Taker {
  offer(cost: number, standing: Standing, least: number, most: number, ending: Carriage['ending']): void;
}

/** See weights.ts for what a cost is, and how these were chosen. */
const COST = {
  /** Reaching back under the column before; less if that is empty. */
  overhang: 6,
  overhangOfEmpty: 2,
  /** Taking room that the cell before left. */
  borrowing: 1,
  /** For each place by which a text overflows. */
  excess: 0.05,
  /** Beside its column, not under it. */
  beside: 2.2,
  /** In line with many other words but not with its title; as much again if it is not under it. */
  landmark: 1,
  /** Back at its own place, though the cells before it stay pushed. */
  recovered: 4,
  /** Standing where nothing accounts for; less after another such cell, and more with distance. */
  adrift: 9.5,
  offByOne: 5.5,
  stillAdrift: 3,
  distance: 0.1,
};

export class Placer {
  constructor(
    private readonly layout: Layout,
    private readonly catchesUp: boolean,
    private readonly taker: Taker,
  ) {}

  /** Offers each account of where `cell` stands. */
  place(from: Carriage, cell: Cell): void {
    const { edges } = cell.column;
    for (let index = 0; index < edges.length; index++) {
      const { side, at, cost } = edges[index] as (typeof edges)[number];
      if (side === 'start') this.flushLeft(from, cell, cell.start - at, cost);
      else this.flushRight(from, cell, cell.end - at, cost + (cell.isText ? cell.column.costs.rightText : 0));
    }
    if (cell.isAtLandmark && from.least === 0) this.atLandmark(cell);
    this.loose(from, cell, from.least);
    if (from.most > from.least) this.loose(from, cell, from.most);
    if (this.catchesUp) return;
    this.adrift(from, cell, cell.start - (cell.column.firstEdge.start ?? cell.column.start));
    this.adrift(from, cell, cell.end - (cell.column.firstEdge.end ?? cell.column.end));
  }

  private flushLeft(from: Carriage, cell: Cell, offset: number, cost: number): void {
    const isPushed = from.ending === 'past' && (this.catchesUp ? offset > 0 : cell.skipped === 0);
    if (this.catchesUp && isPushed) this.runOn(cell, offset, cost + this.packedCost(cell));
    else if (offset >= from.least && offset <= from.most)
      this.runOn(cell, offset, cost + (isPushed ? this.packedCost(cell) : this.spacedCost(from, cell)));
    else if (offset === 0) this.runOn(cell, 0, cost + COST.recovered);
  }

  /** Offers a cell whose start is accounted for, as fitting its column and as too wide for it. */
  private runOn({ column, end }: Cell, shift: number, cost: number): void {
    const { after, costs } = column;
    const standing = shift === 0 ? 'placed' : 'moved';
    const reach = end - shift;
    const fits = !after || reach <= column.end || reach < after.start;
    const overflow = costs.overflow + COST.excess * Math.min(reach - column.end, FARTHEST.overflow);
    const stretch = after && reach > column.end ? costs.stretch : 0;
    if (this.catchesUp) {
      const ending = end > column.end ? 'past' : 'short';
      this.taker.offer(cost + (fits ? stretch : overflow), fits ? standing : 'overflowing', 0, 0, ending);
      return;
    }
    if (fits) this.taker.offer(cost + stretch, standing, shift, shift, 'short');
    if (after && reach > column.end)
      this.taker.offer(
        cost + overflow,
        'overflowing',
        Math.max(shift, end - after.start) + 1,
        end - column.end,
        'past',
      );
  }

  private flushRight(from: Carriage, cell: Cell, offset: number, cost: number): void {
    const { column, start } = cell;
    const { overflow, stretch } = column.costs;
    const bound = column.before?.end ?? -1;
    if (offset >= from.least && offset <= from.most) {
      const total = cost + this.spacedCost(from, cell) + this.reachCost(cell, offset);
      this.taker.offer(total, offset === 0 ? 'placed' : 'moved', offset, offset, 'flush');
      // It may be too wide, and have taken the room that the cell before it left.
      if (this.catchesUp && start <= bound && start < column.start)
        this.taker.offer(cost + overflow + COST.borrowing, 'overflowing', 0, 0, 'flush');
    } else if (offset === 0) this.taker.offer(cost + COST.recovered + this.reachCost(cell, 0), 'placed', 0, 0, 'flush');
    if (offset <= from.least) return;

    const shift = this.catchesUp ? 0 : offset;
    const isWide = start - offset <= bound && start - offset < column.start;
    if (this.catchesUp && (from.ending === 'past' || isWide)) {
      const width = isWide ? overflow : start - offset < column.start ? stretch : 0;
      const borrowing = start <= bound && from.ending !== 'past' ? COST.borrowing : 0;
      this.taker.offer(
        cost + this.packedCost(cell) + width + borrowing,
        isWide ? 'overflowing' : 'moved',
        0,
        0,
        'past',
      );
    }
    // A cell that is too wide starts where its column does, which is somewhere after the column before.
    if (start - Math.min(from.most, offset - 1) > column.start || start - from.least <= bound) return;
    const follows = cell.skipped === 0 && (from.ending === 'flush' || (from.ending === 'past' && !this.catchesUp));
    const lead = follows ? this.packedCost(cell) : Math.log(Math.max(column.start - bound, 1));
    this.taker.offer(cost + overflow + lead, 'overflowing', shift, shift, 'past');
  }

  private atLandmark(cell: Cell): void {
    const { before, after, title } = cell.column;
    if (cell.start <= (before?.title.end ?? -1) || (after && cell.start >= after.title.start)) return;
    const isUnder = cell.start < title.end && cell.end > title.start;
    this.runOn(cell, 0, COST.landmark + (isUnder ? 0 : COST.landmark));
  }

  /** A cell that is flush with nothing known: centred, or aligned otherwise than its title. */
  private loose(from: Carriage, cell: Cell, shift: number): void {
    const { column } = cell;
    const start = cell.start - shift;
    const end = cell.end - shift;
    const isUnder = start < column.end && end > column.start;
    const isBetween = start > (column.before?.end ?? -1) && (!column.after || end < column.after.start);
    if (!isUnder && !isBetween) return;
    const cost = column.costs.loose + (isUnder ? 0 : COST.beside) + this.reachCost(cell, shift);
    this.runOn(cell, shift, cost + this.spacedCost(from, cell));
  }

  private adrift(from: Carriage, cell: Cell, offset: number): void {
    const { before, after, costs } = cell.column;
    const isAgain = from.ending === 'adrift';
    const isWide = after && !isAgain && cell.end - cell.start >= after.start - (before?.end ?? -1) - 1;
    const extra = (isWide ? costs.overflow : 0) + (cell.isText ? costs.rightText : 0);
    const distance = Math.min(Math.abs(offset - from.least), FARTHEST.adrift);
    const first = costs.stretch + (distance === 1 ? COST.offByOne : COST.adrift + COST.distance * distance);
    const cost = isAgain && cell.skipped === 0 ? (cell.gap === 1 ? 1 : COST.stillAdrift) : first;
    this.taker.offer(cost + extra, 'moved', offset, offset, distance === 1 && !isAgain ? 'short' : 'adrift');
  }

  /** The cost of a cell that follows the one before as closely as it can. An empty cell may leave its separator. */
  private packedCost({ column, gap, skipped }: Cell): number {
    const cost = this.layout.separatorCost(column, gap);
    return skipped === 0
      ? cost
      : Math.min(
          cost + EXTRA.skipped.bare,
          this.layout.separatorCost(column, gap / (skipped + 1)) + EXTRA.skipped.separated,
        );
  }

  /** The cost of a cell that is padded to its place, at one of the shifts that are possible. */
  private spacedCost({ least, most }: Carriage, { gap }: Cell): number {
    return (most > least ? Math.log(most - least + 1) : 0) + this.layout.crowdingCost(gap);
  }

  /** The cost of how far to the left a cell starts. */
  private reachCost({ column, start, skipped }: Cell, shift: number): number {
    if (start - shift >= column.start) return 0;
    if (start - shift > (column.before?.end ?? -1)) return column.costs.stretch;
    return column.costs.stretch + (skipped > 0 ? COST.overhangOfEmpty : COST.overhang);
  }
}
