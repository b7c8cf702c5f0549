import { type Position, positionAt } from '../../base/position.js';
import type { Value } from '../../base/value.js';
import type { JsonDocument, Walker } from './documents.js';
import { Extent } from './extent.js';
import type { Needs } from './needs.js';
import type { JsonNode } from './node.js';
import { JsonParser } from './parse.js';
import { pickItems } from './pick.js';
import { parseQuickly } from './quick.js';

/** Reads a list, and hands over its items as they are completed. Those of one piece are parsed together. */
export class ListWalker implements Walker {
  private readonly extent: Extent;
  private count = 0;

  constructor(
    private readonly list: JsonNode,
    public position: Position,
    outer: number,
    private readonly emit: (items: JsonNode[]) => void,
    private readonly close?: () => void,
    private readonly needs?: Needs,
  ) {
    this.extent = new Extent('[', position, outer);
  }

  write(piece: string, from: number): number {
    const { extent, needs } = this;
    if (!needs) return this.readUpTo(extent.write(piece, from), piece);
    // The item that the last piece cut, and any that cannot be picked, are read whole.
    const next = extent.write(piece, from, true);
    if (next === -1 || piece[next - 1] !== ',') return this.readUpTo(next, piece);
    this.readUpTo(-1, piece.slice(0, next));
    const { values, end } = pickItems(piece, next, needs, extent.outer + 1);
    if (values.length > 0) {
      const start = this.pass(piece.slice(next, end));
      this.hand({ value: values, text: `[${piece.slice(next, end - 1)}]`, start, first: this.count });
    }
    return this.readUpTo(extent.write(piece, end), piece);
  }

  /** Reads the items that the extent has gathered. `end` is that of the list, or -1. */
  private readUpTo(end: number, piece: string): number {
    const { isInDoubt } = this.extent;
    const text = end === -1 ? this.extent.takeItems(piece) : this.extent.whole();
    if (text !== '') this.read(text, end !== -1, isInDoubt);
    if (end !== -1) this.close?.();
    return end;
  }

  cutShort(): never {
    this.read(this.extent.whole(), true, true);
    return new JsonParser('', this.position, 1).expected('a value');
  }

  /** `text` ends with the comma or bracket after its last item. Only the first text has the opening bracket. */
  private read(text: string, isLast: boolean, isInDoubt: boolean): void {
    const { extent, count: first } = this;
    const start = this.pass(text);
    const body = first === 0 ? text.slice(1) : text;
    if (first === 0 && /^[ \t\r\n]*\]$/.test(body)) return;
    const closed = isLast ? `[${body}` : `[${body.slice(0, -1)}]`;
    const values = (parseQuickly(closed, extent.deepest, isInDoubt) ?? []) as Value[];
    try {
      if (values.length === 0)
        new JsonParser(`${first === 0 ? '[' : ' '}${body}`, start, extent.outer + 1).items(values);
    } finally {
      this.hand({ value: values, text: closed, start, first });
    }
  }

  /** Moves past the text of some items, and gives the position of the bracket or comma before the first. */
  private pass(text: string): Position {
    const { line, column } = this.position;
    this.position = this.extent.start = positionAt(text, text.length, this.position);
    return { line, column: this.count === 0 ? column : column - 1 };
  }

  private hand(origin: JsonDocument & { value: Value[]; first: number }): void {
    const { value: values, first } = origin;
    this.count += values.length;
    this.emit(values.map((value, index) => ({ value, parent: this.list, step: first + index, origin })));
  }
}
