import type { Column, Span } from './column.js';
import type { Word } from './words.js';

/** In how many lines, and what share of them, words must line up for that to be no accident. */
const MIN_COUNT = 3;
const MIN_SHARE = 0.2;
const MAX_WIDTH = 2000;

/**
 * The places where the words of many lines start or end. They show a column whose title is aligned otherwise than its
 * cells, and they rest on no reading, so a row that was misread cannot hide one.
 */
export class Landmarks {
  private lines = 0;
  private readonly counts = { start: new Map<number, number>(), end: new Map<number, number>() };

  note(words: readonly Word[]): void {
    this.lines++;
    let before = -2;
    for (const word of words) {
      // After one blank a word may be inside a cell, and those line up too: the time after a date.
      if (word.start - before > 1 && word.end <= MAX_WIDTH) {
        this.counts.start.set(word.start, this.count(word, 'start') + 1);
        this.counts.end.set(word.end, this.count(word, 'end') + 1);
      }
      before = word.end;
    }
  }

  /** The side of a word that lines up with many others, where no column is known to have an edge. */
  sideOf(word: Word, columns: readonly Column[]): keyof Span | undefined {
    const side = this.count(word, 'start') >= this.count(word, 'end') ? 'start' : 'end';
    if (this.count(word, side) < Math.max(MIN_COUNT, MIN_SHARE * this.lines)) return undefined;
    return columns.some(({ flush }) => flush.start === word.start || flush.end === word.end) ? undefined : side;
  }

  private count(word: Word, side: keyof Span): number {
    return this.counts[side].get(word[side]) ?? 0;
  }
}
