import type { Column } from './column.js';
import type { Line, Reading } from './layout.js';
import type { Word } from './words.js';

/** With more steps than this, all are forgotten, and rows are weighed again. */
const MAX_STEPS = 50_000;
/** Two places below this make a small integer. A wider row is weighed each time. */
const MAX_WIDTH = 1 << 14;

/** The rows whose first words stand alike. */
interface Step {
  next: Map<number, Step>;
  /** For those whose last cell comes next: their other cuts, by where it starts. */
  cuts: Map<number | undefined, number[]> | undefined;
}

const newStep = (): Step => ({ next: new Map(), cuts: undefined });

/** How rows were read with no doubt, by where their words stand. The last cell counts only by where it starts. */
export class Precedents {
  private first = newStep();
  private steps = 0;

  constructor(private readonly columns: readonly Column[]) {}

  add(line: Line, { cuts }: Reading): void {
    const { words } = line;
    const inner = cuts.slice(0, -1);
    const count = inner.at(-1) ?? 0;
    if (count === 0 || (words[count - 1] as Word).end >= MAX_WIDTH) return;
    if (this.steps > MAX_STEPS) [this.first, this.steps] = [newStep(), 0];
    let step = this.first;
    for (let at = 0; at < count; at++) {
      const mark = this.markOf(line, at);
      if (!step.next.has(mark)) {
        step.next.set(mark, newStep());
        this.steps++;
      }
      step = step.next.get(mark) as Step;
    }
    step.cuts ??= new Map();
    step.cuts.set(words[count]?.start, inner);
  }

  cutsOf(line: Line): number[] | undefined {
    const { words } = line;
    let step: Step | undefined = this.first;
    for (let at = 0; step && at < words.length && (words[at] as Word).end < MAX_WIDTH; at++) {
      step = step.next.get(this.markOf(line, at));
      const inner = step?.cuts?.get(words[at + 1]?.start);
      if (inner) return [...inner, words.length];
    }
    return undefined;
  }

  /** Where a word stands, and whether it starts with a digit. The length of one that is at ease in a column is left out. */
  private markOf({ text, words }: Line, at: number): number {
    const word = words[at] as Word;
    let { start, end } = word;
    const { columns } = this;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index] as Column;
      if (start < column.start || end > column.end) continue;
      const isLeft = start === column.flush.start;
      const isRight = end === column.flush.end;
      if (isLeft && !isRight && words[at + 1]?.start !== end + 1) end = 0;
      else if (isRight && !isLeft && words[at - 1]?.end !== start - 1) start = MAX_WIDTH - 1;
      break;
    }
    const code = text.charCodeAt(word.from);
    return 2 * (MAX_WIDTH * start + end) + (code >= 48 && code <= 57 ? 1 : 0);
  }
}
