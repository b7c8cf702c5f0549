import type { Position } from '../../../base/position.js';
import { AMPERSAND, BRACKET, GREATER, LESS } from '../read/marks.js';
import { HAS_BREAKS, HAS_REFERENCES, HAS_RETURNS, NOT_ASCII, UNSURE } from './forms.js';
import { nextMark } from './next-mark.js';
import type { Piece } from './piece.js';
import { lengthOf, referenceAt } from './references.js';

/** Passes over runs of characters, checks them, and counts lines and columns as the general reader does. */
export class Cursor {
  line = 1;
  /** How many more bytes than code units have been passed. A CRLF is one unit. */
  surplus = 0;
  /** Where the line starts, in code units. */
  lineStart = 0;
  /** The form of the last run. */
  form = 0;

  constructor(private readonly piece: Piece) {}

  begin({ line, column }: Position): void {
    this.line = line;
    this.surplus = 0;
    this.lineStart = 1 - column;
  }

  columnOf(at: number): number {
    return at - this.surplus - this.lineStart + 1;
  }

  blanks(from: number): number {
    const { bytes } = this.piece;
    for (let at = from; ; ) {
      const byte = bytes[at] as number;
      if (byte > 32) return at;
      if (byte === 32 || byte === 9) at++;
      else if (byte === 10 || byte === 13) at = this.lineEnd(at);
      else return at;
    }
  }

  /** Text, up to the `<` that ends it. */
  text(from: number): number {
    const { bytes, view } = this.piece;
    this.form = 0;
    let at = from;
    if (bytes[at] === 10) {
      // Most such text only indents the next tag.
      at = this.newLine(at + 1);
      while (bytes[at] === 32) at++;
    }
    while (at !== UNSURE) {
      if (bytes[at] === LESS) return at;
      at = nextMark(view, at, BRACKET);
      const byte = bytes[at] as number;
      if (byte === LESS) return at;
      if (byte === 10) at = this.newLine(at + 1);
      else if (byte !== BRACKET) at = this.unusual(at, byte);
      else at = bytes[at + 1] === BRACKET && bytes[at + 2] === GREATER ? UNSURE : at + 1;
    }
    return UNSURE;
  }

  /** An attribute's value, up to its closing quote. */
  value(from: number, quote: number): number {
    const { bytes, view } = this.piece;
    this.form = 0;
    for (let at = from; at !== UNSURE; ) {
      at = nextMark(view, at, quote);
      const byte = bytes[at] as number;
      if (byte === quote) return at;
      if (byte < 32) this.form |= HAS_BREAKS;
      at = this.unusual(at, byte);
    }
    return UNSURE;
  }

  /** The content of a comment or of CDATA, up to the first `mark` that is doubled. */
  verbatim(from: number, mark: number): number {
    const { bytes, view } = this.piece;
    this.form = 0;
    for (let at = from; at !== UNSURE; ) {
      at = nextMark(view, at, mark);
      const byte = bytes[at] as number;
      if (byte === mark && bytes[at + 1] === mark && (mark !== BRACKET || bytes[at + 2] === GREATER)) return at;
      at = byte === mark || byte === LESS || byte === AMPERSAND ? at + 1 : this.unusual(at, byte);
    }
    return UNSURE;
  }

  private unusual(at: number, byte: number): number {
    if (byte === AMPERSAND) {
      const reference = referenceAt(this.piece.view, at);
      this.form |= HAS_REFERENCES;
      return reference === 0 ? UNSURE : at + lengthOf(reference);
    }
    if (byte >= 0x80) return this.pastAscii(at);
    if (byte === 13) this.form |= HAS_RETURNS;
    if (byte === 10 || byte === 13) return this.lineEnd(at);
    return byte === 9 ? at + 1 : UNSURE;
  }

  private pastAscii(from: number): number {
    const { bytes } = this.piece;
    let at = from;
    let units = 0;
    for (let byte = bytes[at] as number; byte >= 0x80; byte = bytes[at] as number) {
      // U+FFFE and U+FFFF
      if (byte === 0xef && bytes[at + 1] === 0xbf && (bytes[at + 2] as number) >= 0xbe) return UNSURE;
      at += byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      units += byte < 0xf0 ? 1 : 2;
    }
    this.surplus += at - from - units;
    this.form |= NOT_ASCII;
    return at;
  }

  private lineEnd(at: number): number {
    const { bytes } = this.piece;
    if (bytes[at] !== 13 || bytes[at + 1] !== 10) return this.newLine(at + 1);
    this.surplus++;
    return this.newLine(at + 2);
  }

  private newLine(start: number): number {
    this.line++;
    this.lineStart = start - this.surplus;
    return start;
  }
}
