import { type Position, positionAt } from '../../base/position.js';
import { documentOf, type JsonDocument, type Walker } from './documents.js';
import { Extent } from './extent.js';
import { JsonParser } from './parse.js';

/** Takes the members of an object in order. */
export interface Members {
  key(name: string, start: Position): void;
  /** A walker for the value that starts here, unless it is wanted whole. */
  divert(first: string, start: Position): Walker | undefined;
  value(document: JsonDocument): void;
  close(): void;
}

const WANTED = {
  firstKey: 'a key in double quotes',
  key: 'a key in double quotes',
  colon: '":"',
  value: 'a value',
  comma: '"," or "}"',
};

/** Reads an object member by member. */
export class ObjectWalker implements Walker {
  private wanted: keyof typeof WANTED | undefined;
  private open?: Extent;
  private inner?: Walker;
  /** What stands where it should not. It is gathered to its end, to be quoted. */
  private stray?: Extent;

  constructor(
    private readonly members: Members,
    public position: Position,
    private readonly outer: number,
  ) {}

  write(piece: string, from: number): number {
    for (let at = from; at < piece.length; ) {
      const part = this.inner ?? this.open ?? this.stray;
      if (part) {
        at = part.write(piece, at);
        if (at === -1) break;
        this.finishPart();
        continue;
      }
      const mark = piece[at] as string;
      const { wanted, position } = this;
      if (mark === '\n') this.position = { line: position.line + 1, column: 0 };
      else if (mark === '}' && (wanted === 'firstKey' || wanted === 'comma')) {
        this.advance();
        this.members.close();
        return at + 1;
      } else if (wanted === undefined) this.wanted = 'firstKey';
      else if (mark === ':' && wanted === 'colon') this.wanted = 'value';
      else if (mark === ',' && wanted === 'comma') this.wanted = 'key';
      else if (mark !== ' ' && mark !== '\t' && mark !== '\r') {
        this.startPart(mark);
        continue;
      }
      this.advance();
      at++;
    }
    return -1;
  }

  cutShort(): never {
    this.inner?.cutShort();
    if (this.open) this.finishPart();
    return this.fail();
  }

  private advance(): void {
    this.position = { line: this.position.line, column: this.position.column + 1 };
  }

  private fail(): never {
    return new JsonParser(this.stray?.text ?? '', this.position, 1).expected(WANTED[this.wanted ?? 'key']);
  }

  private startPart(mark: string): void {
    const { wanted, position } = this;
    if (wanted === 'value') this.inner = this.members.divert(mark, position);
    if (this.inner) return;
    if (wanted === 'value' || (mark === '"' && (wanted === 'key' || wanted === 'firstKey')))
      this.open = new Extent(mark, position, this.outer + 1);
    else this.stray = new Extent('', position);
  }

  private finishPart(): void {
    const { inner, open, wanted } = this;
    this.inner = undefined;
    this.open = undefined;
    if (inner) this.position = inner.position;
    else {
      const document = open ? documentOf(open) : this.fail();
      const { value, text, start } = document;
      this.position = positionAt(text, text.length, start);
      if (wanted === 'value') this.members.value(document);
      else this.members.key(value as string, start);
    }
    this.wanted = wanted === 'value' ? 'comma' : 'colon';
  }
}
