import { platform } from '#platform';
import { amend, JtxError } from '../../../base/errors.js';
import { checkMemory, isTooSoon, MAX_RECORD, tooLarge } from '../../../base/limits.js';
import { excerptAt, type Position, positionAt } from '../../../base/position.js';
import type { Chunk } from '../../../input/bytes.js';
import { withXmlLineFeeds } from '../../../input/lines.js';
import { HTML_HINT, looksLikeHtml } from '../../../input/sniff.js';
import type { Finding, Notes } from '../../../template/run/audit.js';
import type { Piece } from '../direct/piece.js';
import { DirectReader, type SpanHandler } from '../direct/reader.js';
import { codePointName, findForbidden, findLoneSurrogate, Malformed, Sloppy } from './grammar.js';
import { LineCounter } from './line-counter.js';
import { MarkupReader, type XmlHandler } from './markup.js';
import { Names } from './names.js';
import type { Dialect } from './references.js';
import { findRestricted, restOf, withLineEndsOf } from './versions.js';

export interface ScanOptions {
  strictNamespaces?: boolean;
  /** Left out where the user has no such choice, so that no error offers it. */
  lenient?: boolean;
}

/** How much of a document's start is kept, to tell if it is HTML. A long licence comment may come first. */
const HEAD = 4096;

/** A longer token is left to the general reader, which does not try it again with every piece. */
const MAX_DIRECT_TOKEN = 1 << 16;

/**
 * Reads one XML document a piece at a time: text with line ends as `xmlLineEnds` leaves them, or what `Decoder.pass`
 * gives. With `spans`, the direct reader goes first in each piece, and the general one takes what it leaves.
 */
export class XmlScanner {
  readonly markup: MarkupReader;
  private readonly lines = new LineCounter();
  private readonly dialect: Dialect;
  private head = '';
  private held: string[] = [];
  private heldLength = 0;
  private triedLength = 0;
  /** The first DTD that was skipped. Joined documents tend to repeat it. */
  private skipped?: Finding;
  private isNoted = false;
  private direct?: DirectReader;
  /** How many bytes the direct reader took, just before the text that is being scanned. */
  private taken = 0;

  constructor(
    handler: XmlHandler,
    names = new Names(),
    private readonly options: ScanOptions = {},
    private readonly spans?: { piece: Piece; handler: SpanHandler },
  ) {
    const { strictNamespaces = false, lenient = false } = options;
    this.dialect = { lenient, isXml11: false };
    this.markup = new MarkupReader(handler, names, this.lines, strictNamespaces, this.dialect, (fault) =>
      this.skip(fault),
    );
  }

  get hasSkipped(): boolean {
    return this.skipped !== undefined;
  }

  /** All that was written has been handed over. */
  get isBetweenTokens(): boolean {
    return this.heldLength === 0;
  }

  noteSkipped(notes: Notes): void {
    const { skipped } = this;
    if (!skipped || this.isNoted) return;
    notes.add('guess', () => skipped);
    this.isNoted = true;
  }

  write(chunk: Chunk): void {
    const piece = this.readDirectly(chunk);
    if (this.head.length < HEAD) this.head += piece.slice(0, HEAD - this.head.length);
    this.markup.entities.allowFor(piece.length);
    this.held.push(piece);
    this.heldLength += piece.length;
    checkMemory(2 * this.heldLength);
    const isSpoilt = this.findForbidden(piece) !== -1;
    if (isSpoilt || !isTooSoon(this.triedLength, this.heldLength)) {
      this.scan(false, isSpoilt);
      if (this.heldLength >= MAX_RECORD) throw tooLarge('one tag, comment or run of text', MAX_RECORD, this.position());
    }
  }

  end(): void {
    if (!this.markup.hasStarted && this.heldLength === 0) {
      throw new JtxError('INPUT_EMPTY', 'the input is empty, and XML was expected', {
        hint: 'Check the file, or the command before this one.',
      });
    }
    this.taken = 0;
    this.scan(true, false);
  }

  /** Where all that has been written ends. */
  reached(): Position {
    const held = withXmlLineFeeds(this.held.join(''));
    return positionAt(held, held.length, this.position());
  }

  /** Gives the text that is left for the general reader. */
  private readDirectly(chunk: Chunk): string {
    const { spans, markup, heldLength } = this;
    const isText = typeof chunk === 'string';
    const isUnderWay = markup.hasRoot && this.head.length >= HEAD && heldLength <= MAX_DIRECT_TOKEN;
    this.taken = 0;
    if (!spans || !isUnderWay || this.dialect.isXml11 || (isText && !chunk.isWellFormed()))
      return isText ? chunk : withXmlLineFeeds(platform.fromUtf8(chunk) as string);
    const { piece, handler } = spans;
    piece.load(this.held.join(''), chunk);
    this.direct ??= new DirectReader(piece, markup, handler);
    try {
      this.taken = this.direct.read(this.lines);
    } catch (error) {
      throw amend(error, { location: { line: markup.tag.line, column: markup.tag.column } });
    }
    markup.entities.allowFor(this.direct.units - heldLength);
    this.held = [];
    this.heldLength = 0;
    this.triedLength = 0;
    return piece.markup(this.taken, piece.length);
  }

  private skip({ message, at }: Malformed): void {
    this.lines.advance(at);
    this.skipped ??= {
      message: `the DTD cannot be read, so its entities and attribute defaults are skipped: ${message}`,
      hint: 'Mend the DTD, or remove it.',
      location: this.position(),
    };
  }

  private hintFor(fault: Malformed): string | undefined {
    const { lenient } = this.options;
    const mayBeLenient = fault instanceof Sloppy && lenient === false;
    const hint = mayBeLenient
      ? `${fault.hint ?? 'Mend it.'} Or pass --lenient to read the input as it is.`
      : fault.hint;
    if (lenient === undefined || !looksLikeHtml(this.head)) return hint;
    return hint ? `${HTML_HINT} If it is meant as XML: ${hint}` : HTML_HINT;
  }

  private position(): Position {
    return { line: this.lines.line, column: this.lines.column };
  }

  private findForbidden(text: string): number {
    return this.dialect.lenient ? findLoneSurrogate(text) : findForbidden(text);
  }

  /** The first character that may not stand in `text`. */
  private badCharacter(text: string, isSpoilt: boolean): Malformed | undefined {
    const at = isSpoilt ? this.findForbidden(text) : -1;
    const restricted = this.dialect.isXml11 && !this.dialect.lenient ? findRestricted(text) : -1;
    if (restricted !== -1 && (at === -1 || restricted < at)) {
      const message = `XML 1.1 allows the character ${codePointName(text, restricted)} only as a reference`;
      return new Sloppy(message, restricted, `Write it as &#${text.charCodeAt(restricted)};, or check --encoding.`);
    }
    if (at === -1) return undefined;
    const Fault = text.charAt(at).isWellFormed() ? Sloppy : Malformed;
    return new Fault(`XML cannot hold the character ${codePointName(text, at)}`, at, 'Remove it, or check --encoding.');
  }

  /** Reads what is held. `isSpoilt` says that it has a character that no XML can hold. */
  private scan(last: boolean, isSpoilt: boolean): void {
    let isXml11: boolean;
    do {
      isXml11 = this.dialect.isXml11;
      this.scanVersion(isXml11, last, isSpoilt);
    } while (this.dialect.isXml11 !== isXml11);
  }

  /** Reads no further than the place where the XML version changes. */
  private scanVersion(isXml11: boolean, last: boolean, isSpoilt: boolean): void {
    // `join` makes a flat string, which is faster to index than the result of `+`.
    const written = this.held.join('');
    const text = withLineEndsOf(isXml11, written);
    this.lines.begin(text);
    try {
      const fault = this.badCharacter(text, isSpoilt);
      const end = fault ? this.markup.read(text.slice(0, fault.at), false) : this.markup.read(text, last);
      if (this.dialect.isXml11 === isXml11) {
        if (fault) throw fault;
        if (last) this.markup.finish(end);
      }
      this.lines.advance(end);
      const rest = restOf(isXml11, written, end);
      if (this.dialect.isXml11 !== isXml11) this.taken = 0;
      this.held = rest === '' ? [] : [rest];
      this.heldLength = rest.length;
      this.triedLength = rest.length;
    } catch (error) {
      if (!(error instanceof Malformed)) throw amend(error, { location: this.position() });
      this.lines.advance(error.at);
      const before = this.direct?.piece.markup(0, this.taken) ?? '';
      const excerpt = excerptAt(before + text, before.length + error.at);
      throw new JtxError('INPUT_MALFORMED', `malformed XML: ${error.message}`, {
        location: this.position(),
        excerpt: excerpt.text === '' ? undefined : excerpt,
        hint: this.hintFor(error),
      });
    }
  }
}
