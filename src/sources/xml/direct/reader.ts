// The direct reader takes the tags, text, CDATA and comments inside the root element from bytes. It shares the general
// reader's open elements and handler, so either can go on where the other stops. It reports no fault: at a token that it
// is unsure of, it stops.
import { MAX_NESTING } from '../../../base/limits.js';
import type { Position } from '../../../base/position.js';
import { Malformed } from '../read/grammar.js';
import { APOSTROPHE, BANG, BRACKET, DASH, EQUALS, GREATER, LESS, QUOTE, SLASH } from '../read/marks.js';
import type { MarkupReader, XmlHandler } from '../read/markup.js';
import type { Spelling } from '../read/names.js';
import type { StartTag } from '../read/tag.js';
import { Cursor } from './cursor.js';
import { UNSURE } from './forms.js';
import type { Piece } from './piece.js';
import { Spellings, startsWith } from './spellings.js';

/** A handler that can take text and attributes as spans of the piece. */
export interface SpanHandler extends XmlHandler {
  span(start: number, end: number, form: number): void;
  /** An element that holds nothing but this span, which may be empty. */
  leaf(tag: StartTag, start: number, end: number, form: number): void;
}

export class DirectReader {
  /** How many code units the last call read. */
  units = 0;
  private readonly cursor: Cursor;
  private readonly spellings: Spellings;
  private readonly cdata: Spelling;
  /** The name that was read last. */
  private previous: Spelling;

  constructor(
    readonly piece: Piece,
    private readonly markup: MarkupReader,
    private readonly handler: SpanHandler,
  ) {
    this.cursor = new Cursor(piece);
    this.spellings = new Spellings(piece, markup.tag.names);
    this.cdata = markup.tag.names.spelling('<![CDATA[');
    this.previous = markup.tag.spelling;
  }

  /**
   * Reads the piece from its start, which is at `position`, to its last `<` at most, since what starts there is mostly
   * cut short. Gives the offset where it stops, and moves `position` there.
   */
  read(position: Position): number {
    const { cursor, piece } = this;
    const limit = piece.bytes.lastIndexOf(LESS, piece.length);
    cursor.begin(position);
    for (let at = 0; ; ) {
      const { line, surplus, lineStart } = cursor;
      const end = at < limit ? this.token(at) : UNSURE;
      if (end === UNSURE) {
        this.units = at - surplus;
        position.line = line;
        position.column = this.units - lineStart + 1;
        return at;
      }
      at = end;
    }
  }

  private token(at: number): number {
    const { bytes } = this.piece;
    if (this.markup.open.depth === 0) return this.betweenRoots(at);
    if (bytes[at] !== LESS) return this.text(at);
    const next = bytes[at + 1];
    return next === SLASH ? this.endTag(at) : next === BANG ? this.declaration(at) : this.startTag(at);
  }

  private betweenRoots(at: number): number {
    if (!this.markup.entities.dialect.lenient) return UNSURE;
    if (this.piece.bytes[at] === LESS) return this.startTag(at);
    const end = this.cursor.blanks(at);
    return end > at ? end : UNSURE;
  }

  private text(start: number): number {
    const { cursor, handler } = this;
    const end = cursor.text(start);
    if (end !== UNSURE && handler.wantsText) handler.span(start, end, cursor.form);
    return end;
  }

  private name(at: number): Spelling | undefined {
    const { previous } = this;
    const spelling = this.spellings.at(at, previous.follower);
    if (spelling === undefined) return undefined;
    if (previous.follower !== spelling) previous.follower = spelling;
    this.previous = spelling;
    this.cursor.surplus += spelling.surplus;
    return spelling;
  }

  private startTag(start: number): number {
    const { cursor, markup } = this;
    const { tag } = markup;
    const { bytes } = this.piece;
    tag.line = cursor.line;
    tag.column = cursor.columnOf(start);
    const spelling = this.name(start + 1);
    if (spelling === undefined || markup.open.depth >= MAX_NESTING) return UNSURE;
    tag.begin(spelling);
    let at = start + 1 + spelling.size;
    while (bytes[at] !== GREATER && bytes[at] !== SLASH) {
      const next = cursor.blanks(at);
      if (next === at) return UNSURE;
      at = bytes[next] === GREATER || bytes[next] === SLASH ? next : this.attribute(next);
      if (at === UNSURE) return UNSURE;
    }
    tag.isEmpty = bytes[at] === SLASH;
    if (tag.isEmpty && bytes[++at] !== GREATER) return UNSURE;
    if (!tag.completeFromSpans(markup.open.bindings) && !this.completeFromTexts()) return UNSURE;
    if (!tag.isEmpty) return this.content(at + 1);
    this.handler.leaf(tag, at, at, 0);
    return at + 1;
  }

  /** The text after a start tag. Most elements end with it, and need never be opened. */
  private content(start: number): number {
    const { cursor, markup, handler } = this;
    const { tag } = markup;
    const { spelling } = tag;
    const { bytes, view } = this.piece;
    const end = cursor.text(start);
    const close = end + 2 + spelling.size;
    if (end === UNSURE || close >= this.piece.length) return UNSURE;
    if (bytes[end + 1] === SLASH && startsWith(view, end + 2, spelling) && bytes[close] === GREATER) {
      cursor.surplus += spelling.surplus;
      handler.leaf(tag, start, end, cursor.form);
      return close + 1;
    }
    markup.enter();
    if (end > start && handler.wantsText) handler.span(start, end, cursor.form);
    return end;
  }

  private completeFromTexts(): boolean {
    const { tag, open } = this.markup;
    const { spans } = tag;
    for (let index = 0, at = 0; index < tag.count; index++, at += 3)
      tag.values[index] = this.piece.text(spans[at] as number, spans[at + 1] as number, spans[at + 2] as number);
    try {
      tag.complete(open.bindings, 0);
      return true;
    } catch (error) {
      if (error instanceof Malformed) return false;
      throw error;
    }
  }

  private attribute(start: number): number {
    const { cursor } = this;
    const { bytes } = this.piece;
    const spelling = this.name(start);
    if (spelling === undefined) return UNSURE;
    let at = start + spelling.size;
    if (bytes[at] !== EQUALS) at = cursor.blanks(at);
    if (bytes[at++] !== EQUALS) return UNSURE;
    if (bytes[at] !== QUOTE) at = cursor.blanks(at);
    const quote = bytes[at++] as number;
    const end = quote === QUOTE || quote === APOSTROPHE ? cursor.value(at, quote) : UNSURE;
    return end !== UNSURE && this.markup.tag.addSpan(spelling, at, end, cursor.form) ? end + 1 : UNSURE;
  }

  private endTag(start: number): number {
    const { cursor, markup } = this;
    const { bytes, view } = this.piece;
    const { spelling } = markup.open;
    if (!startsWith(view, start + 2, spelling)) return UNSURE;
    cursor.surplus += spelling.surplus;
    let at = start + 2 + spelling.size;
    if (bytes[at] !== GREATER) at = cursor.blanks(at);
    if (bytes[at] !== GREATER) return UNSURE;
    markup.leave();
    return at + 1;
  }

  /** CDATA or a comment. */
  private declaration(start: number): number {
    const { cursor, handler, piece } = this;
    const { bytes } = piece;
    const isComment = bytes[start + 2] === DASH && bytes[start + 3] === DASH;
    if (!isComment && !startsWith(piece.view, start, this.cdata)) return UNSURE;
    const from = start + (isComment ? 4 : this.cdata.size);
    const end = cursor.verbatim(from, isComment ? DASH : BRACKET);
    if (end === UNSURE || bytes[end + 2] !== GREATER) return UNSURE;
    if (handler.wantsText && isComment) handler.comment(piece.text(from, end, cursor.form));
    else if (handler.wantsText && end > from) handler.span(from, end, cursor.form);
    return end + 3;
  }
}
