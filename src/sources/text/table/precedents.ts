import type { Line, Reading } from './layout.js';
import type { Word } from './words.js';

/** More kinds of row than this are forgotten, and weighed again. */
const MAX_KEPT = 5000;

/** Where a word stands, and whether it starts with a digit. */
function markOf({ text }: Line, { from, start, end }: Word): string {
  const code = text.charCodeAt(from);
  return `${start}${code >= 48 && code <= 57 ? '#' : '-'}${end} `;
}

/** How rows were read with no doubt, by where their words stand. The last cell counts only by where it starts. */
export class Precedents {
  private readonly known = new Map<string, number[]>();
  private mostWords = 0;

  add(line: Line, { cuts }: Reading): void {
    const inner = cuts.slice(0, -1);
    const count = inner.at(-1) ?? 0;
    const marks = line.words.slice(0, count).map((word) => markOf(line, word));
    if (this.known.size === MAX_KEPT) this.known.clear();
    this.known.set(`${marks.join('')}${line.words[count]?.start}`, inner);
    this.mostWords = Math.max(this.mostWords, count);
  }

  cutsOf(line: Line): number[] | undefined {
    const { words } = line;
    let marks = '';
    for (let count = 1; count <= Math.min(this.mostWords, words.length); count++) {
      marks += markOf(line, words[count - 1] as Word);
      const inner = this.known.get(`${marks}${words[count]?.start}`);
      if (inner) return [...inner, words.length];
    }
    return undefined;
  }
}
