// Which words of a row belong to which column? Each way of dealing them out, in order, gets a cost for how far it
// strays from what a program that printed the table would have done, and the cheapest way wins.
import { type Word, wordsOf } from './words.js';

type Span = Pick<Word, 'start' | 'end'>;

const COST = {
  /** Aligned with its title, once moved as far as the cell before it was. */
  shifted: 0.1,
  /** Under its title, but flush with neither end. */
  loose: 1,
  /** Right of its place, by no more than earlier cells overflowed. */
  pushed: 1,
  /** Nowhere near its title; more for each column of distance. */
  astray: 3,
  distance: 0.25,
  /** Starting under an earlier title. */
  overhang: 3,
  empty: 0.75,
  /** Empty, though an earlier cell runs over its title. */
  buried: 3,
  /** Joining two words across one blank, or across more. */
  blank: 0.4,
  gap: 1.5,
  /** Joining a word that stands where a later column does. */
  trespass: 2.5,
};

/** How many more words than columns a row is searched for. Any further ones belong to the last cell. */
const SPARE_WORDS = 40;

/** The cheapest way found to fill the columns so far with the first `used` words. */
interface Way {
  cost: number;
  used: number;
  /** How far the last cell stood from its title's start and end, and how far later cells could have been pushed. */
  shiftLeft: number;
  shiftRight: number;
  slack: number;
  previous?: Way;
}

function place(way: Way, title: Span, start: number, end: number, isLast: boolean): Omit<Way, 'used'> {
  const left = start - title.start;
  const right = end - title.end;
  const overflow = Math.max(right, 0);
  const make = (cost: number, shiftLeft: number, shiftRight: number, slack: number): Omit<Way, 'used'> => ({
    cost,
    shiftLeft,
    shiftRight,
    slack,
    previous: way,
  });
  if (left === 0 || right === 0) return make(0, 0, 0, overflow);
  const slack = Math.max(overflow, Math.min(way.slack, Math.max(left, 0)));
  for (const shift of [way.shiftLeft, way.shiftRight]) {
    if (shift > 0 && (left === shift || right === shift))
      return make(COST.shifted, shift, shift, Math.max(slack, shift));
  }
  if (left < 0 ? end > title.start : start < title.end) return make(COST.loose, left, right, slack);
  if (left > 0 && left <= way.slack + 1 + (isLast ? 0 : title.end - title.start))
    return make(COST.pushed, left, right, slack);
  const distance = left < 0 ? title.start - end : start - title.end - way.slack;
  return make(COST.astray + COST.distance * Math.min(Math.max(distance, 0), isLast && left > 0 ? 0 : 20), 0, 0, slack);
}

function joinCost(word: Word, before: Word, next: Span, shift: number): number {
  const cost = word.start - before.end > 1 ? COST.gap : COST.blank;
  return word.end > next.start + shift ? cost + COST.trespass : cost;
}

function cheapestWay(words: Word[], titles: readonly Span[]): Way {
  let ways: (Way | undefined)[] = [{ cost: 0, used: 0, shiftLeft: 0, shiftRight: 0, slack: 0 }];
  for (const [column, title] of titles.entries()) {
    const next = titles[column + 1];
    const better: (Way | undefined)[] = [];
    const offer = (way: Way): void => {
      if (way.cost < (better[way.used]?.cost ?? Number.POSITIVE_INFINITY)) better[way.used] = way;
    };
    for (const way of ways) {
      if (!way) continue;
      const first = words[way.used];
      if (next || !first) {
        const buried = (words[way.used - 1]?.end ?? 0) > title.start + Math.max(way.shiftLeft, 0);
        offer({ ...way, cost: way.cost + COST.empty + (buried ? COST.buried : 0), previous: way });
      }
      let joins = 0;
      for (let last = next ? way.used : words.length - 1; first && last < words.length; last++) {
        const word = words[last] as Word;
        if (next && last > way.used)
          joins += joinCost(
            word,
            words[last - 1] as Word,
            next,
            Math.max(Math.min(first.start - title.start, way.slack), 0),
          );
        if (joins > 8 * COST.trespass) break;
        const overhang = first.start < (titles[column - 1]?.end ?? 0) ? COST.overhang : 0;
        const placed = place(way, title, first.start, next ? word.end : first.end, !next);
        offer({ ...placed, cost: way.cost + placed.cost + joins + overhang, used: last + 1 });
      }
    }
    ways = better;
  }
  return ways[words.length] as Way;
}

/** Whether each word is flush with its own title and clear of the next, which leaves nothing to weigh. */
function isPlain(words: Word[], titles: readonly Span[]): boolean {
  return titles.every((title, column) => {
    const word = words[column];
    if (!word || (word.start !== title.start && word.end !== title.end)) return false;
    return (
      word.end < (titles[column + 1]?.start ?? Number.POSITIVE_INFINITY) && word.start >= (titles[column - 1]?.end ?? 0)
    );
  });
}

/** The cells of a row under the given titles; undefined for an empty one. */
export function cellsOf(line: string, titles: readonly Span[]): (string | undefined)[] {
  const words = wordsOf(line, titles.length + SPARE_WORDS);
  const cell = (from: number, to: number): string | undefined =>
    from < to ? line.slice(words[from]?.from, words[to - 1]?.to) : undefined;
  if (isPlain(words, titles))
    return titles.map((_, column) => cell(column, column + 1 < titles.length ? column + 1 : words.length));
  const cells: (string | undefined)[] = [];
  for (let way = cheapestWay(words, titles); way.previous; way = way.previous)
    cells.push(cell(way.previous.used, way.used));
  return cells.reverse();
}
