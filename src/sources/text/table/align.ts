// Which words of a row belong to which column? Each way of dealing them out, in order, costs what its cells hold and
// where they stand. The cheapest wins, and the next cheapest says how sure that is.

import type { Column, Span } from './column.js';
import { cellText, type Layout, type Line, looksOf, type Reading, type Standing } from './layout.js';
import { type Look, startsWithDigit } from './looks.js';
import { type Carriage, Placer } from './placing.js';
import type { Word } from './words.js';

export interface Verdict extends Reading {
  /** The cuts of the next best reading, and how much more it costs. */
  rival: number[] | undefined;
  margin: number;
}

/** The cost of a cell that does not fit its type. It is finite, so that a bad value is reported, not dealt elsewhere. */
const MISFIT = 12;
/** The words of a text after its first vary more, so their looks count for less. */
const LATER_WEIGHT = 0.5;
/** The cost of a cell that goes on across a place where cells start or end. */
const ACROSS_LANDMARK = 4;
/** How many ways are followed for each number of words used, and how far behind the best of those they may be. */
const BEAM = 8;
const REACH = 14;
/** How far behind the best way, whatever its number of words, one may be. */
const WIDE_REACH = 26;
/** These bound the work on a row that is nothing like its titles: the ways followed in all, and the words of an inner cell. */
const MAX_WAYS = 40;
const MAX_WORDS = 40;

const AT_REST: Carriage = { least: 0, most: 0, ending: 'short' };

/** A way to fill the columns so far with the first `used` words. */
interface Way extends Carriage {
  cost: number;
  used: number;
  /** A hash of its cuts. */
  key: number;
  /** How many empty cells it ends with. */
  skipped: number;
  standing: Standing;
  previous: Way | undefined;
}

/** A line, with each word's look and the side of it, if any, that is at a landmark. */
interface Studied extends Line {
  looks: Look[];
  marks: (keyof Span | undefined)[];
}

/** What each cell that starts at one word costs for what it holds, by its number of words. */
function contentCosts(line: Studied, column: Column, from: number): number[] {
  const { words, looks, marks } = line;
  const { costs, after } = column;
  const found: number[] = [];
  let cost = column.firstWords.cost(looks[from] as Look);
  let joins = 0;

  const several = startsWithDigit(looks[from] as Look) ? costs.numberAndWord : costs.twoWords;
  for (let to = from + 1; to <= words.length; to++) {
    if (to > from + 1) {
      const isWide = (words[to - 1] as Word).start - (words[to - 2] as Word).end > 1;
      joins += isWide ? costs.wideBlank : 0;
      if (marks[to - 1] === 'start' || marks[to - 2] === 'end') cost += ACROSS_LANDMARK;
      cost += LATER_WEIGHT * column.laterWords.cost(looks[to - 1] as Look) + (to > from + 2 ? costs.furtherWord : 0);
      if (after && ((joins > REACH && !column.type) || to - from > MAX_WORDS)) break;
    }
    if (!after && to < words.length) continue;
    const misfit = column.type && !column.fits(cellText(line, from, to) as string) ? MISFIT : 0;
    // A type that takes one wide blank, as in a padded date, makes further ones no less likely.
    const blanks = column.type && misfit === 0 ? Math.min(joins, costs.wideBlank) : joins;
    found[to - from] = cost + blanks + misfit + (to > from + 1 ? several : costs.oneWord);
  }
  return found;
}

/** A word that is flush right, and not left, is likely to be all of its cell. */
function isClosed({ flush }: Column, { start, end }: Word, shift: number): boolean {
  return end - shift === flush.end && start - shift !== flush.start;
}

/** Adds a way to its rivals, which are in order of cost, if it is good enough. It replaces its like, or the worst. */
function admit(rivals: Way[], way: Way): void {
  const { key, least, most, ending } = way;
  let at = 0;
  for (; at < rivals.length && at < BEAM - 1; at++) {
    const rival = rivals[at] as Way;
    if (rival.key === key && rival.least === least && rival.most === most && rival.ending === ending) break;
  }
  if (at < rivals.length && way.cost >= (rivals[at] as Way).cost) return;
  for (; at > 0 && (rivals[at - 1] as Way).cost > way.cost; at--) rivals[at] = rivals[at - 1] as Way;
  rivals[at] = way;
}

type Content = (column: number, from: number) => number[];

/** Finds the best ways to read a whole row in one style of printing. */
class WayFinder {
  private readonly placer: Placer;
  /** The way that is being followed, and the words used and the cost once it has its next cell. */
  private way: Way = { cost: 0, used: 0, key: 0, skipped: 0, standing: 'placed', previous: undefined, ...AT_REST };
  private used = 0;
  private base = 0;
  /** The ways through the current column, by the number of words used, and the least of their costs. */
  private next: Way[][] = [[this.way]];
  private best = 0;

  constructor(
    private readonly line: Studied,
    private readonly layout: Layout,
    catchesUp: boolean,
    private readonly content: Content,
  ) {
    this.placer = new Placer(layout, catchesUp, this);
  }

  /** The cheapest comes first. */
  ways(): Way[] {
    for (let index = 0; index < this.layout.columns.length; index++) {
      const limit = this.best + WIDE_REACH;
      const ways = this.leaders();
      this.next = [];
      this.best = Number.POSITIVE_INFINITY;
      for (let at = 0; at < ways.length; at++) if ((ways[at] as Way).cost <= limit) this.follow(ways[at] as Way, index);
    }
    return this.next[this.line.words.length] ?? [];
  }

  offer(extra: number, standing: Standing, least: number, most: number, ending: Way['ending']): void {
    const { way, used, next } = this;
    const cost = this.base + extra;
    next[used] ??= [];
    const rivals = next[used];
    if (!(cost < (rivals.length > 0 ? (rivals[0] as Way).cost + REACH : Number.POSITIVE_INFINITY))) return;
    this.best = Math.min(this.best, cost);
    const key = (Math.imul(way.key, 1009) + used) | 0;
    const skipped = used === way.used ? way.skipped + 1 : 0;
    admit(rivals, { cost, used, key, skipped, standing, previous: way, least, most, ending });
  }

  private leaders(): Way[] {
    const ways: Way[] = [];
    this.next.forEach((rivals) => {
      for (let at = 0; at < rivals.length && (rivals[at] as Way).cost < (rivals[0] as Way).cost + REACH; at++)
        ways.push(rivals[at] as Way);
    });
    if (ways.length > MAX_WAYS) ways.sort((a, b) => a.cost - b.cost).splice(MAX_WAYS);
    return ways;
  }

  /** Offers each cell that could come next. */
  private follow(way: Way, index: number): void {
    const column = this.layout.columns[index] as Column;
    const first = this.line.words[way.used];
    this.way = way;
    this.used = way.used;
    this.base = way.cost;
    if (column.after || !first) this.offer(column.costs.empty, 'placed', way.least, way.most, way.ending);
    if (!first || (index === 0 && this.line.lead)) return;
    const costs = this.content(index, way.used);
    const runsOn =
      column.after && (isClosed(column, first, 0) || isClosed(column, first, way.least)) ? ACROSS_LANDMARK : 0;
    for (let count = column.after ? 1 : costs.length - 1; count < costs.length; count++) {
      this.used = way.used + count;
      this.base = way.cost + (costs[count] as number) + (count > 1 ? runsOn : 0);
      if (this.base > this.best + WIDE_REACH) continue;
      this.place(column, (this.line.words[this.used - 1] as Word).end);
      // The last cell runs on, so its first word alone may be what is aligned.
      if (!column.after && count > 1) this.place(column, first.end);
    }
  }

  private place(column: Column, end: number): void {
    const { way, used } = this;
    const { words, marks } = this.line;
    const { start } = words[way.used] as Word;
    this.placer.place(way, {
      column,
      start,
      end,
      gap: way.used > 0 ? start - (words[way.used - 1] as Word).end : 0,
      skipped: way.skipped,
      isText: used > way.used + 1,
      isAtLandmark: marks[way.used] === 'start' || marks[used - 1] === 'end',
    });
  }
}

function stepsOf(last: Way): Way[] {
  const steps: Way[] = [];
  for (let way = last; way.previous; way = way.previous) steps.push(way);
  return steps.reverse();
}

/** The likeliest reading of a row. It changes nothing, so it can run as a guarded turn. */
export function weigh(row: Line, layout: Layout): Verdict {
  const { text, words, cells, lead } = row;
  const marks = words.map((word) => layout.landmarks.sideOf(word, layout.columns));
  const line = { text, words, cells, lead, looks: looksOf(row), marks };
  const known: number[][][] = layout.columns.map(() => []);
  const content: Content = (column, from) => {
    const costs = known[column] as number[][];
    costs[from] ??= contentCosts(line, layout.columns[column] as Column, from);
    return costs[from];
  };
  const pushed = new WayFinder(line, layout, false, content).ways();
  const caught = new WayFinder(line, layout, true, content).ways();
  const catchesUp = (pushed[0] as Way).cost - (caught[0]?.cost ?? Number.POSITIVE_INFINITY);
  for (const way of layout.catchesUp > 0 ? pushed : caught) way.cost += Math.abs(layout.catchesUp);
  const ways = [...pushed, ...caught].sort((a, b) => a.cost - b.cost);
  const best = ways[0] as Way;
  const rival = ways.find(({ key }) => key !== best.key);
  const steps = stepsOf(best);
  const standings = steps.map(({ standing }) => standing);
  return {
    cuts: steps.map(({ used }) => used),
    standings,
    catchesUp: standings.includes('overflowing') ? catchesUp / 2 : 0,
    rival: rival && stepsOf(rival).map(({ used }) => used),
    margin: rival ? rival.cost - best.cost : Number.POSITIVE_INFINITY,
  };
}
