// Which words of a row belong to which column? Each way of dealing them out, in order, gets a cost for how far it
// strays from what a program that printed the table would have done, and the cheapest way wins.
import { type Word, wordsOf } from './words.js';

type Span = Pick<Word, 'start' | 'end'>;

const COST = {
  /** Flush with its title, once moved as far as the cell before it was. */
  shifted: 0.05,
  /** One blank after a cell that left it no room at its own place. */
  packed: 0.12,
  /** Moved for the first time, by no more than the cell before it overflowed. */
  pushed: 0.3,
  /** Pushed by a cell that stops short of this title, and so may just stand in a wide column. */
  doubtful: 0.8,
  /** Under its title, but flush with neither end. */
  loose: 0.55,
  /** Nowhere near its title; more for each column of distance. */
  astray: 2,
  distance: 0.25,
  /** Starting under an earlier title, unless it is flush right and that column is empty. */
  overhang: 1.8,
  empty: 1.2,
  /** Empty, though an earlier cell runs over its title. */
  buried: 0.9,
  /** Joining two words across one blank, or across more. */
  blank: 0.25,
  gap: 1.5,
  /** Joining words in a cell that is not flush left, as text with blanks in it nearly always is. */
  ragged: 0.2,
  /** Joining a word that stands where a later column does. */
  trespass: 2.5,
};

/** How many more words than columns a row is searched for. Any further ones belong to the last cell. */
const SPARE_WORDS = 40;
/** How many ways are followed for each number of words used. */
const BEAM = 4;

/** A way to fill the columns so far with the first `used` words. */
interface Way {
  cost: number;
  used: number;
  /** How far the cells have been pushed to the right, and how much further the last one may push the next. */
  shift: number;
  slack: number;
  previous?: Way;
}

type Reading = [cost: number, shift: number];

/** Each way to account for where a cell stands. `gap` is the number of blanks before it. */
function readings({ shift, slack }: Way, title: Span, { start, end }: Span, gap: number, isLast: boolean): Reading[] {
  const left = start - title.start;
  const right = end - title.end;
  const found: Reading[] = [];
  for (const offset of [left, right]) {
    if (offset === 0) found.push([0, 0]);
    else if (offset === shift) found.push([COST.shifted, shift]);
    else if (offset > shift && offset <= shift + slack)
      found.push([COST.pushed + (start - gap + 1 < title.start + shift ? COST.doubtful : 0), offset]);
  }
  if (gap === 1 && left > 0 && (right > 0 || isLast)) found.push([COST.packed, shift], [COST.packed, left]);
  for (const moved of shift > 0 ? [0, shift] : [0]) {
    const distance = Math.max(title.start + moved - end + 1, start - title.end - moved + 1, 0);
    const far = isLast && left > 0 ? 0 : Math.min(distance, 20);
    found.push([distance === 0 ? COST.loose : COST.astray + COST.distance * far, moved]);
  }
  return found;
}

function joinCost(word: Word, before: Word, nextStart: number): number {
  return (word.start - before.end > 1 ? COST.gap : COST.blank) + (word.end > nextStart ? COST.trespass : 0);
}

/** Offers each way to go on from `way` by filling one more column. */
function extend(way: Way, words: Word[], titles: readonly Span[], column: number, offer: (way: Way) => void): void {
  const [title, next] = [titles[column] as Span, titles[column + 1]];
  const [before, first] = [words[way.used - 1], words[way.used]];
  if (next || !first) {
    const buried = (before?.end ?? 0) > title.start + way.shift;
    offer({ ...way, cost: way.cost + COST.empty + (buried ? COST.buried : 0), previous: way });
  }
  if (!first) return;
  const gap = before ? first.start - before.end : 0;
  const moved = Math.max(Math.min(first.start - title.start, way.shift + way.slack), 0);
  const hasRoom = first.end === title.end && way.previous?.used === way.used;
  let extra = first.start < (titles[column - 1]?.end ?? 0) && !hasRoom ? COST.overhang : 0;
  if (!next && first.start < title.start && words.some(({ start }) => start === title.start)) extra += COST.trespass;
  for (let last = next ? way.used : words.length - 1; last < words.length && extra < 8 * COST.trespass; last++) {
    const word = words[last] as Word;
    const isJoined = next !== undefined && last > way.used;
    if (isJoined) extra += joinCost(word, words[last - 1] as Word, next.start + moved);
    // The last cell runs on, so only a flush end says anything about it.
    const cell = { start: first.start, end: next || word.end === title.end + way.shift ? word.end : first.end };
    for (const [cost, shift] of readings(way, title, cell, gap, !next)) {
      const ragged = isJoined && cell.start !== title.start + shift ? COST.ragged : 0;
      const slack = Math.max(cell.end - title.end - shift, 0);
      offer({ cost: way.cost + cost + extra + ragged, used: last + 1, shift, slack, previous: way });
    }
  }
}

function cheapestWay(words: Word[], titles: readonly Span[]): Way {
  let ways: Way[][] = [[{ cost: 0, used: 0, shift: 0, slack: 0 }]];
  for (let column = 0; column < titles.length; column++) {
    const better: Way[][] = Array.from({ length: words.length + 1 }, () => []);
    const offer = (way: Way): void => {
      const rivals = better[way.used] as Way[];
      const same = rivals.findIndex(({ shift }) => shift === way.shift);
      const weakest = same === -1 ? Math.min(rivals.length, BEAM - 1) : same;
      if (way.cost >= (rivals[weakest]?.cost ?? Number.POSITIVE_INFINITY)) return;
      rivals[weakest] = way;
      rivals.sort((a, b) => a.cost - b.cost);
    };
    for (const way of ways.flat()) extend(way, words, titles, column, offer);
    ways = better;
  }
  return ways[words.length]?.[0] as Way;
}

/** How many words have been used after each column, for a row that needs no weighing; else undefined. */
function flushCuts(words: Word[], titles: readonly Span[]): number[] | undefined {
  const cuts: number[] = [];
  let used = 0;
  for (let column = 0; column < titles.length; column++) {
    const [title, next, first] = [titles[column] as Span, titles[column + 1], words[used]];
    const bound = next?.start ?? Number.POSITIVE_INFINITY;
    if (first?.start === title.start) {
      // A cell that is flush left goes on across single blanks, up to a word that could belong to the next title.
      do used++;
      while (
        used < words.length &&
        (!next || (words[used]?.start === (words[used - 1] as Word).end + 1 && (words[used] as Word).end < bound))
      );
    } else if (first?.end === title.end && first.start >= (titles[column - 1]?.end ?? 0))
      used = next ? used + 1 : words.length;
    else if (first && first.start <= title.end) return undefined;
    if (next && (words[used - 1]?.end ?? 0) >= bound) return undefined;
    cuts.push(used);
  }
  return used === words.length ? cuts : undefined;
}

function weighedCuts(words: Word[], titles: readonly Span[]): number[] {
  const cuts: number[] = [];
  for (let way = cheapestWay(words, titles); way.previous; way = way.previous) cuts.push(way.used);
  return cuts.reverse();
}

/** The cells of a row under the given titles; undefined for an empty one. */
export function cellsOf(line: string, titles: readonly Span[]): (string | undefined)[] {
  const words = wordsOf(line, titles.length + SPARE_WORDS);
  const cuts = flushCuts(words, titles) ?? weighedCuts(words, titles);
  return cuts.map((to, column) => {
    const from = cuts[column - 1] ?? 0;
    return from < to ? line.slice(words[from]?.from, words[to - 1]?.to) : undefined;
  });
}
