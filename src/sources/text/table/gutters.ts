import type { Column, Span } from './column.js';
import type { Word } from './words.js';

/**
 * Where blanks run down through all the lines between each two columns, nothing has overflowed, and the stretches
 * between those gutters show each column's cells however its title is aligned. Gives the cells' spans, by column.
 */
export function cellsBetweenGutters(lines: readonly Word[][], columns: readonly Column[]): Span[][] | undefined {
  const blocks: Span[] = [];
  for (const { start, end } of [...columns, ...lines.flat()].sort((a, b) => a.start - b.start)) {
    const last = blocks.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else blocks.push({ start, end });
  }
  const own = columns.map(({ start }) => blocks.find(({ end }) => end > start) as Span);
  if (new Set(own).size < own.length) return undefined;
  const owners = lines.map((words) =>
    words.map(({ start }) => own.findIndex((block) => start >= block.start && start < block.end)),
  );
  return own.map((_, column) =>
    lines.flatMap((words, line) => {
      const owner = owners[line] as number[];
      const [first, last] = [owner.indexOf(column), owner.lastIndexOf(column)];
      // A neighbouring word that is under no title may be part of this cell.
      if (first === -1 || owner[first - 1] === -1 || owner[last + 1] === -1) return [];
      return [{ start: (words[first] as Word).start, end: (words[last] as Word).end }];
    }),
  );
}
