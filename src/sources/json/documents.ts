import { JtxError } from '../../base/errors.js';
import { type Position, positionAt, START } from '../../base/position.js';
import type { Value } from '../../base/value.js';
import { Extent } from './extent.js';
import type { Needs } from './needs.js';
import { JsonParser, type KeyOrIndex } from './parse.js';
import { pickObject } from './pick.js';
import { parseQuickly } from './quick.js';

export interface JsonDocument {
  value: Value;
  text: string;
  start: Position;
  /** For some items of a longer list: the index of the first. */
  first?: number;
  /** For a value that was walked, and so has no text: the members that were kept. */
  parts?: Map<KeyOrIndex, JsonDocument>;
}

export function parseJson(text: string, start: Position): Value {
  return new JsonParser(text, start).document();
}

/** The value whose text has been gathered. */
export function documentOf(extent: Extent): JsonDocument {
  const { start, outer, deepest, isInDoubt } = extent;
  const text = extent.whole();
  const value = deepest > outer ? parseQuickly(text, deepest, isInDoubt) : undefined;
  return { value: value ?? new JsonParser(text, start, outer).document(), text, start };
}

/** Reads a list or an object part by part, so that it need not be held. */
export interface Walker {
  position: Position;
  /** Gives the end of the value; -1 if it is not in this piece. */
  write(piece: string, from: number): number;
  /** Fails, since the input has ended inside the value. */
  cutShort(): never;
}

/** Cuts a text into its JSON values as it arrives. Only their extent is found here; the parser judges the rest. */
export class JsonDocuments {
  private done: JsonDocument[] = [];
  private count = 0;
  private position = START;
  private open?: Extent;
  private walker?: Walker;

  /**
   * A value for which `divert` gives a walker goes to that, and is no document here.
   * With `needs`, a document's value may lack the members that are not needed.
   */
  constructor(
    private readonly divert?: (first: string, start: Position) => Walker | undefined,
    private readonly needs?: Needs,
  ) {}

  take(): JsonDocument[] {
    const { done } = this;
    this.done = [];
    return done;
  }

  write(piece: string): void {
    for (let at = 0; at < piece.length; ) {
      if (!this.open && !this.walker) {
        at = this.skipBlanks(piece, at);
        if (at === piece.length) return;
        this.count++;
        this.walker = this.divert?.(piece[at] as string, this.position);
        const picked = !this.walker && this.needs && pickObject(piece, at, this.needs);
        if (picked) {
          this.add({ value: picked.value, text: piece.slice(at, picked.end), start: this.position });
          at = picked.end;
          continue;
        }
        if (!this.walker) this.open = new Extent(piece[at] as string, this.position);
      }
      at = ((this.walker ?? this.open) as Walker | Extent).write(piece, at);
      if (at === -1) return;
      this.finish();
    }
  }

  end(mayBeEmpty: boolean): void {
    this.walker?.cutShort();
    if (this.open) this.finish();
    if (this.count === 0 && !mayBeEmpty) {
      throw new JtxError('INPUT_EMPTY', 'the input is empty, and JSON was expected', {
        hint: 'Check the file, or the command before this one. With --slurp, no values make an empty list.',
      });
    }
  }

  private skipBlanks(piece: string, from: number): number {
    let at = from;
    let { line, column } = this.position;
    for (; at < piece.length; at++, column++) {
      const code = piece.charCodeAt(at);
      if (code === 10) {
        line++;
        column = 0;
      } else if (code !== 32 && code !== 9 && code !== 13 && code !== 0xfeff && code !== 0x1e && code !== 0x1a) break;
    }
    this.position = { line, column };
    return at;
  }

  private finish(): void {
    const { open, walker } = this;
    this.open = undefined;
    this.walker = undefined;
    if (walker) this.position = walker.position;
    else if (open) this.add(documentOf(open));
  }

  private add(document: JsonDocument): void {
    this.done.push(document);
    this.position = positionAt(document.text, document.text.length, document.start);
  }
}
