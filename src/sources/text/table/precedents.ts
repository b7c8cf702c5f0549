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

/** Where a word stands, and whether it starts with a digit. */
function markOf({ text, words }: Line, at: number): number {
  const { from, start, end } = words[at] as Word;
  const code = text.charCodeAt(from);
  return 2 * (MAX_WIDTH * start + end) + (code >= 48 && code <= 57 ? 1 : 0);
}

const newStep = (): Step => ({ next: new Map(), cuts: undefined });

/** How rows were read with no doubt, by where their words stand. The last cell counts only by where it starts. */
export class Precedents {
  private first = newStep();
  private steps = 0;

  add(line: Line, { cuts }: Reading): void {
    const { words } = line;
    const inner = cuts.slice(0, -1);
    const count = inner.at(-1) ?? 0;
    if (count === 0 || (words[count - 1] as Word).end >= MAX_WIDTH) return;
    if (this.steps > MAX_STEPS) [this.first, this.steps] = [newStep(), 0];
    let step = this.first;
    for (let at = 0; at < count; at++) {
      const mark = markOf(line, at);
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
      step = step.next.get(markOf(line, at));
      const inner = step?.cuts?.get(words[at + 1]?.start);
      if (inner) return [...inner, words.length];
    }
    return undefined;
  }
}
