// Which words of a row belong to which column? Each way of dealing them out, in order, costs what its cells hold and
// where they stand. The cheapest wins, and the next cheapest says how sure that is.

import type { Column, Span } from './column.js';
import { cellText, type Layout, type Line, looksOf, type Reading, type Standing } from './layout.js';
import type { Look } from './looks.js';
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

  const several = looks[from]?.[0] === '9' ? costs.numberAndWord : costs.twoWords;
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

/** Adds a way to its rivals, which are in order of cost, if it is good enough. */
function admit(rivals: Way[], way: Way): void {
  const { key, least, most, ending } = way;
  const same = rivals.findIndex(
    (rival) => rival.key === key && rival.least === least && rival.most === most && rival.ending === ending,
  );
  let at = same === -1 ? Math.min(rivals.length, BEAM - 1) : same;
  if (way.cost >= (rivals[at]?.cost ?? Number.POSITIVE_INFINITY)) return;
  for (; at > 0 && (rivals[at - 1] as Way).cost > way.cost; at--) rivals[at] = rivals[at - 1] as Way;
  rivals[at] = way;
}

/** The best ways to read a whole row in one style of printing, cheapest first. */
function search(
  line: Studied,
  layout: Layout,
  catchesUp: boolean,
  content: (column: number, from: number) => number[],
) {
  const { words, marks } = line;
  let way: Way = { cost: 0, used: 0, key: 0, skipped: 0, standing: 'placed', previous: undefined, ...AT_REST };
  let next: Way[][] = [[way]];
  let [used, base, best] = [0, 0, 0];
  const offer = (extra: number, standing: Standing, least: number, most: number, ending: Way['ending']): void => {
    const cost = base + extra;
    next[used] ??= [];
    const rivals = next[used] as Way[];
    if (!(cost < (rivals[0]?.cost ?? Number.POSITIVE_INFINITY) + REACH)) return;
    best = Math.min(best, cost);
    const key = (Math.imul(way.key, 1009) + used) | 0;
    const skipped = used === way.used ? way.skipped + 1 : 0;
    admit(rivals, { cost, used, key, skipped, standing, previous: way, least, most, ending });
  };
  const placer = new Placer(layout, catchesUp, offer);

  for (const [index, column] of layout.columns.entries()) {
    const limit = best + WIDE_REACH;
    const ways = next.flatMap((rivals) => rivals.filter(({ cost }) => cost < (rivals[0] as Way).cost + REACH));
    if (ways.length > MAX_WAYS) ways.sort((a, b) => a.cost - b.cost).splice(MAX_WAYS);
    [next, best] = [[], Number.POSITIVE_INFINITY];
    for (way of ways) {
      if (way.cost > limit) continue;
      const first = words[way.used];
      const isElsewhere = index === 0 && line.lead;
      [used, base] = [way.used, way.cost];
      if (column.after || !first) offer(column.costs.empty, 'placed', way.least, way.most, way.ending);
      if (!first || isElsewhere) continue;
      const gap = way.used > 0 ? first.start - (words[way.used - 1] as Word).end : 0;
      const costs = content(index, way.used);
      const runsOn =
        column.after && (isClosed(column, first, 0) || isClosed(column, first, way.least)) ? ACROSS_LANDMARK : 0;
      for (let count = column.after ? 1 : costs.length - 1; count < costs.length; count++) {
        [used, base] = [way.used + count, way.cost + (costs[count] as number) + (count > 1 ? runsOn : 0)];
        if (base > best + WIDE_REACH) continue;
        const cell = {
          column,
          start: first.start,
          end: (words[used - 1] as Word).end,
          gap,
          skipped: way.skipped,
          isText: count > 1,
          isAtLandmark: marks[way.used] === 'start' || marks[used - 1] === 'end',
        };
        placer.place(way, cell);
        // The last cell runs on, so its first word alone may be what is aligned.
        if (!column.after && count > 1) placer.place(way, { ...cell, end: first.end });
      }
    }
  }
  return next[words.length] ?? [];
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
  const content = (column: number, from: number): number[] => {
    const costs = known[column] as number[][];
    costs[from] ??= contentCosts(line, layout.columns[column] as Column, from);
    return costs[from];
  };
  const [pushed, caught] = [search(line, layout, false, content), search(line, layout, true, content)];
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
