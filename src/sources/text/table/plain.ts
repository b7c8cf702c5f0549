import type { Column } from './column.js';
import type { Word } from './words.js';

/**
 * How many words have been used after each column, for a row whose cells are all flush with their columns.
 * With `isWary`, a text that runs right up to the next cell is not taken as flush, as it may have overflowed into it.
 */
export function flushCuts(words: readonly Word[], columns: readonly Column[], isWary = false): number[] | undefined {
  const cuts: number[] = [];
  let used = 0;
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index] as Column;
    const { before, after, flush } = column;
    const first = words[used];
    if (first?.start === flush.start) {
      used = after ? textEnd(words, used, after.start) : words.length;
      const last = words[used - 1] as Word;
      const next = words[used];
      const isTight = next?.start === last.end + 1;
      if (isTight && isWary) return undefined;
      // Beyond what the column is known to cover, a further word could be the start of the next cell.
      if (after && last !== first && last.end > column.end && (isTight || next?.start !== after.flush.start))
        return undefined;
    } else if (first?.end === flush.end && first.start >= (before?.end ?? 0)) used = after ? used + 1 : words.length;
    else if (first && first.start <= column.end) return undefined;
    if (after && (words[used - 1]?.end ?? 0) >= after.start) return undefined;
    cuts.push(used);
  }
  return used === words.length ? cuts : undefined;
}

/** A cell that is flush left goes on across single blanks, up to a word that reaches `bound`. */
function textEnd(words: readonly Word[], first: number, bound: number): number {
  let used = first + 1;
  while (words[used]?.start === (words[used - 1] as Word).end + 1 && (words[used] as Word).end < bound) used++;
  return used;
}
