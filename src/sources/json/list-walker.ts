import { type Position, positionAt } from '../../base/position.js';
import type { Value } from '../../base/value.js';
import { type JsonDocument, parseQuickly, type Walker } from './documents.js';
import { Extent } from './extent.js';
import type { JsonNode } from './node.js';
import { JsonParser } from './parse.js';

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
  ) {
    this.extent = new Extent('[', position, outer);
  }

  write(piece: string, from: number): number {
    const end = this.extent.write(piece, from);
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
    const { extent, list, count: first } = this;
    const { line, column } = this.position;
    const start = { line, column: first === 0 ? column : column - 1 };
    const body = first === 0 ? text.slice(1) : text;
    this.position = extent.start = positionAt(text, text.length, this.position);
    if (first === 0 && /^[ \t\r\n]*\]$/.test(body)) return;
    const closed = isLast ? `[${body}` : `[${body.slice(0, -1)}]`;
    const values = (parseQuickly(closed, extent.deepest, isInDoubt) ?? []) as Value[];
    const origin: JsonDocument = { value: values, text: closed, start, first };
    try {
      if (values.length === 0)
        new JsonParser(`${first === 0 ? '[' : ' '}${body}`, start, extent.outer + 1).items(values);
    } finally {
      this.count += values.length;
      this.emit(values.map((value, index) => ({ value, parent: list, step: first + index, origin })));
    }
  }
}
