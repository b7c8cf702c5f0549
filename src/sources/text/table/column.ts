import type { CellType } from './cell-types.js';
import { Frequencies } from './frequencies.js';
import { Looks, lookOf } from './looks.js';
import {
  CHANCE,
  EDGE_TOLERANCE,
  EXTRA,
  FLUSH_VOTES,
  LEAST_FLUSH_CELLS,
  NUMBER_AND_WORD_RARITY,
  PRIOR_ROWS,
  STRETCH,
} from './weights.js';
import type { Word } from './words.js';

export type Span = Pick<Word, 'start' | 'end'>;

/** A place where a column's cells may start or end, and the cost of taking it for that. */
interface Edge {
  side: keyof Span;
  at: number;
  cost: number;
}

/** Whatever the rows so far show, the next may be the first to differ. */
const MAX_COST = 6;
/** What speaks for an edge: a cell that is flush with it, and the title. */
const VOTES = { cell: 3, title: 2 };

/** The cost of something that happened `count` times in `total`, where `usual` is its chance before any is seen. */
function costOf(count: number, total: number, usual: number): number {
  return Math.min(
    -Math.log((count + PRIOR_ROWS.column * usual) / (total + PRIOR_ROWS.column)),
    MAX_COST - Math.log(usual) / 2,
  );
}

/** What its title and the rows so far show about a column. */
export class Column {
  before: Column | undefined;
  after: Column | undefined;
  /** The stretch that its title and cells are known to cover. */
  start: number;
  end: number;
  /** The fewest blanks seen before it. */
  gap = Number.POSITIVE_INFINITY;
  edges: Edge[] = [];
  readonly firstEdge: Record<keyof Span, number | undefined> = { start: undefined, end: undefined };
  /** Where a cell must start or end to need no weighing; -1 if there is no such place. */
  readonly flush: Span;
  readonly costs = {
    empty: 0,
    oneWord: 0,
    twoWords: 0,
    numberAndWord: 0,
    furtherWord: 0,
    rightText: 0,
    wideBlank: 0,
    loose: 0,
    stretch: 0,
    overflow: 0,
  };
  readonly seen = { rows: 0, filled: 0, blanks: 0, furtherWords: 0, wideBlanks: 0, overflows: 0 };
  readonly firstWords = new Looks();
  readonly laterWords = new Looks();
  private readonly places = { start: new Frequencies(), end: new Frequencies() };

  private lastFit: string | undefined;

  constructor(
    readonly name: string,
    readonly title: Span,
    readonly type: CellType | undefined,
  ) {
    this.start = title.start;
    this.end = title.end;
    this.flush = { start: title.start, end: title.end };
  }

  /** A second place where cells that are flush right end, as where only some have a mark after them; or else -1. */
  get otherEnd(): number {
    const { start, end } = this.flush;
    if (start !== -1 || end === -1) return -1;
    return [end - 1, end + 1].find((at) => this.places.end.count(at) >= LEAST_FLUSH_CELLS) ?? -1;
  }

  fits(cell: string): boolean {
    if (!this.type || cell === this.lastFit) return true;
    const fits = this.type.regex.test(cell);
    if (fits) this.lastFit = cell;
    return fits;
  }

  /** Takes note of the cell that is made of a line's words from `from` up to `to`. */
  noteWords(text: string, words: readonly Word[], from: number, to: number): void {
    const { seen } = this;
    const count = to - from;
    seen.rows++;
    if (count > 0) seen.filled++;
    if (count > 1) seen.blanks++;
    if (count > 2) seen.furtherWords += count - 2;
    let hasWideBlank = false;
    for (let index = from; index < to; index++) {
      const word = words[index] as Word;
      hasWideBlank ||= index > from && word.start - (words[index - 1] as Word).end > 1;
      (index === from ? this.firstWords : this.laterWords).add(lookOf(text, word));
    }
    if (hasWideBlank) seen.wideBlanks++;
  }

  /** Takes note of a cell that nothing has moved. */
  notePlace({ start, end }: Span): void {
    this.places.start.add(start);
    this.places.end.add(end);
    this.start = Math.min(this.start, start);
    this.end = Math.max(this.end, end);
  }

  /** Brings the costs up to date. `usual` has the shares among the whole table's cells. */
  review(usual: Record<'empties' | 'blanks' | 'overflows', number>): void {
    const { costs, seen } = this;
    const placed = this.places.start.total;
    const place = this.after ? 'inner' : 'last';
    const blankRate = this.after ? usual.blanks : CHANCE.blanksInLastCell;
    costs.empty =
      costOf(seen.rows - seen.filled, seen.rows, this.before ? usual.empties : CHANCE.emptyFirstCell) +
      (this.type ? EXTRA.emptyTyped : 0);
    const filled = costOf(seen.filled, seen.rows, CHANCE.filled);
    costs.oneWord = filled + costOf(seen.filled - seen.blanks, seen.filled, 1 - blankRate);
    costs.twoWords = filled + costOf(seen.blanks, seen.filled, blankRate);
    costs.numberAndWord = filled + costOf(seen.blanks, seen.filled, blankRate / NUMBER_AND_WORD_RARITY);
    costs.furtherWord = costOf(seen.furtherWords, seen.furtherWords + seen.blanks, CHANCE.furtherWord[place]);
    costs.rightText = seen.blanks > 0 ? EXTRA.rightText.withBlanks : EXTRA.rightText.without;
    costs.wideBlank = costOf(seen.wideBlanks, seen.blanks, CHANCE.wideBlank[place]) + EXTRA.wideBlank;
    costs.overflow = costOf(seen.overflows, seen.filled / 2, usual.overflows);
    costs.stretch = Math.min(STRETCH.growth * Math.log(1 + placed), STRETCH.most);
    const flush = Math.max(this.places.start.most, this.places.end.most);
    costs.loose = costOf(placed - flush, FLUSH_VOTES * flush + (placed - flush), CHANCE.loose) + EXTRA.loose;
    this.reviewEdges(placed);
  }

  private reviewEdges(placed: number): void {
    const most = Math.max(this.mostVotes('start'), this.mostVotes('end'));
    this.edges = [];
    this.reviewSide('start', placed, most);
    this.reviewSide('end', placed, most);
  }

  private votesFor(side: keyof Span, at: number): number {
    return VOTES.cell * this.places[side].count(at) + (at === this.title[side] ? VOTES.title : 0);
  }

  private mostVotes(side: keyof Span): number {
    return Math.max(this.votesFor(side, this.title[side]), VOTES.cell * this.places[side].most);
  }

  /** An edge may be that of the title, or where most cells have theirs. */
  private reviewSide(side: keyof Span, placed: number, most: number): void {
    const counts = this.places[side];
    const title = this.title[side];
    const { commonest = title } = counts;
    this.flush[side] = -1;
    this.firstEdge[side] = undefined;
    for (const at of commonest === title ? [title] : [title, commonest]) {
      const count = counts.count(at);
      const share = (count + 1) / (placed + 1);
      // Among many cells, a few that are not flush with an edge do not rule it out.
      const cost = (most - this.votesFor(side, at)) / (1 + placed / EDGE_TOLERANCE) - Math.log(share);
      if (cost >= MAX_COST) continue;
      this.edges.push({ side, at, cost });
      this.firstEdge[side] ??= at;
      if (cost < 1 && (at === title || count >= LEAST_FLUSH_CELLS)) this.flush[side] = at;
    }
  }
}
