import { keyText, lineBreak, type Style, stringifier } from '../base/stringify.js';
import type { Value } from '../base/value.js';
import type { Backlog, Sink } from '../template/run/sink.js';

export interface Output {
  write(data: string | Uint8Array): void;
}

/** Output that is put by, to be copied to other output later. */
export interface Store extends Output {
  moveTo(output: Output): void;
}

interface JsonFormat extends Style {
  /** Each item of a top-level list goes on a line of its own, with no brackets. */
  lines?: boolean;
}

/** How long a text to make at a time. V8 gives one of several times this length pages of its own, which is slow. */
const BATCH_LENGTH = 1 << 15;

/** Writes results as JSON text, one to a line. Nothing is written for a result until it has a value in it. */
export class JsonWriter implements Sink {
  private readonly stack: { close: string; count: number; isBare: boolean }[] = [];
  private readonly text: ReturnType<typeof stringifier>;
  private pending = '';
  private afterKey = false;
  /** How many items made a text of about BATCH_LENGTH the last time. */
  private batch = 8;

  constructor(
    private readonly output: Output,
    private readonly format: JsonFormat,
    private readonly newStore: () => Store,
  ) {
    this.text = stringifier(format);
  }

  open(kind: 'list' | 'object'): void {
    const isBare = kind === 'list' && this.stack.length === 0 && this.format.lines === true;
    this.separate();
    if (!isBare) this.pending += kind === 'list' ? '[' : '{';
    this.stack.push({ close: kind === 'list' ? ']' : '}', count: 0, isBare });
  }

  key(name: string): void {
    this.separate();
    this.pending += keyText(name, this.format);
    this.afterKey = true;
  }

  value(value: Value): void {
    if (Array.isArray(value) && this.stack.length === 0) {
      // Item by item, so that no result has to fit in one string.
      this.open('list');
      for (const item of value) this.value(item);
      this.close();
    } else {
      this.separate();
      this.emit(this.text(value, this.stack.length));
    }
  }

  items(values: Value[]): void {
    const { format, stack } = this;
    const isBare = stack.at(-1)?.isBare;
    if (format.pretty || isBare) for (const value of values) this.value(value);
    // One call for many records is quicker.
    else
      for (let at = 0; at < values.length; ) {
        const batch = values.slice(at, at + this.batch);
        const text = this.text(batch, stack.length);
        at += batch.length;
        this.batch = Math.ceil((batch.length * BATCH_LENGTH) / text.length);
        this.separate();
        this.emit(text.slice(1, -1));
      }
  }

  close(): void {
    const { close, count, isBare } = this.stack.pop() as (typeof this.stack)[number];
    if (!isBare) this.emit((count > 0 ? lineBreak(this.format, this.stack.length) : '') + close);
  }

  backlog(depth: number): Backlog {
    const store = this.newStore();
    let separator = '';
    return {
      add: (item) => {
        store.write(separator + this.text(item, depth));
        separator = `,${lineBreak(this.format, depth)}`;
      },
      release: () => {
        this.separate();
        this.emit('');
        store.moveTo(this.output);
      },
    };
  }

  private separate(): void {
    const top = this.stack[this.stack.length - 1];
    if (this.afterKey) this.afterKey = false;
    else if (top && !top.isBare)
      this.pending += (top.count++ > 0 ? ',' : '') + lineBreak(this.format, this.stack.length);
  }

  private emit(text: string): void {
    const endsLine = this.stack[this.stack.length - 1]?.isBare ?? true;
    this.output.write(this.pending + text + (endsLine ? '\n' : ''));
    this.pending = '';
  }
}
