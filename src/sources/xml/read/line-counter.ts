import { lineEndFrom, type Position } from '../../../base/position.js';

/** Follows a reader forward through successive buffers, and knows the line and column it has reached. */
export class LineCounter implements Position {
  line = 1;
  column = 1;
  private text = '';
  private lineStart = 0;
  private nextNewline = 0;

  /** The new buffer begins at the position that was last reached. */
  begin(text: string): void {
    this.text = text;
    this.lineStart = 1 - this.column;
    this.nextNewline = lineEndFrom(text, 0);
  }

  advance(offset: number): void {
    while (this.nextNewline < offset) {
      this.line++;
      this.lineStart = this.nextNewline + 1;
      this.nextNewline = lineEndFrom(this.text, this.lineStart);
    }
    this.column = offset - this.lineStart + 1;
  }
}
