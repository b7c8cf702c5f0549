import { stringify } from '../../base/stringify.js';
import type { Value } from '../../base/value.js';
import { type Backlog, heldFor, type Sink } from './sink.js';

/** Pieces stay about this long, since far longer strings are slow to allocate. */
const PIECE = 32_768;

/** Passes one result on as JSON text, so that `$then` streams just what it would of a JSON input. */
export class Feed implements Sink {
  private readonly closers: string[] = [];
  private text = '';
  private needsComma = false;

  constructor(private readonly write: (text: string) => void) {}

  open(kind: 'list' | 'object'): void {
    this.add(kind === 'list' ? '[' : '{', false);
    this.closers.push(kind === 'list' ? ']' : '}');
  }

  key(name: string): void {
    this.add(`${JSON.stringify(name)}:`, false);
  }

  value(value: Value): void {
    if (Array.isArray(value)) {
      this.open('list');
      this.items(value);
      this.close();
    } else this.items([value]);
  }

  items(values: Value[]): void {
    for (const value of values) {
      this.add(stringify(value), true);
      if (this.text.length >= PIECE) this.flush();
    }
    this.flush();
  }

  close(): void {
    this.text += this.closers.pop();
    this.needsComma = true;
    this.flush();
  }

  backlog(): Backlog {
    return heldFor(this);
  }

  private add(text: string, endsValue: boolean): void {
    this.text += this.needsComma ? `,${text}` : text;
    this.needsComma = endsValue;
  }

  private flush(): void {
    const { text } = this;
    this.text = '';
    if (text !== '') this.write(text);
  }
}
