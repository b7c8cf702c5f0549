import { keyText, lineBreak, type Style, stringifier } from '../base/stringify.js';
import type { Value } from '../base/value.js';
import type { Backlog, ItemsOut, Sink } from '../template/run/sink.js';
import { JsonBytes } from './json-bytes.js';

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

const MANY = 16;

/** Writes results as JSON text, one to a line. Nothing is written for a result until it has a value in it. */
export class JsonWriter implements Sink {
  private stack: { close: string; count: number; isBare: boolean }[] = [];
  private readonly text: ReturnType<typeof stringifier>;
  private pending = '';
  private afterKey = false;
  private bytes?: JsonBytes;
  private printed?: JsonBytes;

  constructor(
    private output: Output,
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
      if (value.length > 0) this.items(value);
      this.close();
    } else {
      this.separate();
      this.emit(this.text(value, this.stack.length));
    }
  }

  items(values: Value[]): void {
    const { format, stack } = this;
    const isBare = stack.at(-1)?.isBare ?? true;
    const splitsLists = format.lines && stack.length === 0 && values.some(Array.isArray);
    // Setting up for bytes is worth it only where there are many.
    if (splitsLists || format.pretty || format.paint || values.length < (this.bytes ? 1 : MANY)) {
      for (const value of values) this.value(value);
      return;
    }
    this.bytes ??= new JsonBytes((data) => this.output.write(data));
    const { bytes } = this;
    this.separate();
    bytes.text(this.pending);
    this.pending = '';
    for (let index = 0; index < values.length; index++) {
      if (index > 0 && !isBare) bytes.mark(44);
      bytes.value(values[index] as Value);
      if (isBare) bytes.mark(10);
    }
    bytes.flush();
  }

  moreItems(): ItemsOut | undefined {
    if (this.format.pretty || this.format.paint) return undefined;
    this.printed ??= new JsonBytes((data) => this.output.write(data), true);
    return { out: this.printed, isBare: this.stack.at(-1)?.isBare === true };
  }

  close(): void {
    const { close, count, isBare } = this.stack.pop() as (typeof this.stack)[number];
    if (!isBare) this.emit((count > 0 ? lineBreak(this.format, this.stack.length) : '') + close);
  }

  backlog(depth: number): Backlog {
    const store = this.newStore();
    const comma = `,${lineBreak(this.format, depth)}`;
    let separator = '';
    return {
      add: (item) => {
        store.write(separator + this.text(item, depth));
        separator = comma;
      },
      addPieces: (write) => {
        store.write(separator);
        this.divert(store, depth, write);
        separator = comma;
      },
      release: () => {
        this.separate();
        this.emit('');
        store.moveTo(this.output);
      },
    };
  }

  /** Has `write` put one value in `store`, laid out as if it stood `depth` levels deep. */
  private divert(store: Store, depth: number, write: () => void): void {
    const { output, stack, pending, afterKey } = this;
    const around = Array.from({ length: depth }, () => ({ close: '', count: 0, isBare: false }));
    [this.output, this.stack, this.pending, this.afterKey] = [store, around, '', true];
    try {
      write();
    } finally {
      [this.output, this.stack, this.pending, this.afterKey] = [output, stack, pending, afterKey];
    }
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
