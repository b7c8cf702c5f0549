import { amend, JtxError } from '../../../base/errors.js';
import { isTooSoon, MAX_RECORD, tooLarge } from '../../../base/limits.js';
import { excerptAt, type Position } from '../../../base/position.js';
import type { Finding, Notes } from '../../../template/audit.js';
import { codePointName, findForbidden, findLoneSurrogate, Malformed, Sloppy } from './grammar.js';
import { LineCounter } from './line-counter.js';
import { MarkupReader, type XmlHandler } from './markup.js';
import { Names } from './names.js';

export interface ScanOptions {
  strictNamespaces?: boolean;
  /** Left out where the user has no such choice, so that no error offers it. */
  lenient?: boolean;
}

/** Reads one XML document a piece at a time. Line ends must already be LF. */
export class XmlScanner {
  readonly markup: MarkupReader;
  private readonly lines = new LineCounter();
  private held: string[] = [];
  private heldLength = 0;
  private triedLength = 0;
  /** The first DTD that was skipped. Joined documents tend to repeat it. */
  private skipped?: Finding;
  private isNoted = false;

  constructor(
    handler: XmlHandler,
    names = new Names(),
    private readonly options: ScanOptions = {},
  ) {
    const { strictNamespaces = false, lenient = false } = options;
    const dialect = { lenient, isXml11: false };
    this.markup = new MarkupReader(handler, names, this.lines, strictNamespaces, dialect, (fault) => this.skip(fault));
  }

  get hasSkipped(): boolean {
    return this.skipped !== undefined;
  }

  noteSkipped(notes: Notes): void {
    const { skipped } = this;
    if (!skipped || this.isNoted) return;
    notes.add('guess', () => skipped);
    this.isNoted = true;
  }

  write(piece: string): void {
    const forbidden = this.options.lenient ? findLoneSurrogate(piece) : findForbidden(piece);
    this.markup.entities.allowFor(piece.length);
    this.held.push(piece);
    this.heldLength += piece.length;
    if (forbidden !== -1) {
      const at = this.heldLength - piece.length + forbidden;
      this.scan((text) => {
        this.markup.read(text.slice(0, at), false);
        throw new (text.charAt(at).isWellFormed() ? Sloppy : Malformed)(
          `XML cannot hold the character ${codePointName(text, at)}`,
          at,
          'Remove it, or check --encoding.',
        );
      });
    } else if (!isTooSoon(this.triedLength, this.heldLength)) {
      this.scan((text) => this.markup.read(text, false));
      if (this.heldLength >= MAX_RECORD) throw tooLarge('one tag, comment or run of text', MAX_RECORD, this.position());
    }
  }

  end(): void {
    if (!this.markup.hasStarted && this.heldLength === 0) {
      throw new JtxError('INPUT_EMPTY', 'the input is empty, and XML was expected', {
        hint: 'Check the file, or the command before this one.',
      });
    }
    this.scan((text) => {
      this.markup.finish(this.markup.read(text, true));
      return text.length;
    });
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
    if (!(fault instanceof Sloppy) || this.options.lenient !== false) return fault.hint;
    return `${fault.hint ?? 'Mend it.'} Or pass --lenient to read the input as it is.`;
  }

  private position(): Position {
    return { line: this.lines.line, column: this.lines.column };
  }

  private scan(read: (text: string) => number): void {
    // `join` makes a flat string, which is faster to index than the result of `+`.
    const text = this.held.join('');
    this.lines.begin(text);
    try {
      const end = read(text);
      this.lines.advance(end);
      this.held = end < text.length ? [text.slice(end)] : [];
      this.heldLength = text.length - end;
      this.triedLength = this.heldLength;
    } catch (error) {
      if (!(error instanceof Malformed)) throw amend(error, { location: this.position() });
      this.lines.advance(error.at);
      const excerpt = excerptAt(text, error.at);
      throw new JtxError('INPUT_MALFORMED', `malformed XML: ${error.message}`, {
        location: this.position(),
        excerpt: excerpt.text === '' ? undefined : excerpt,
        hint: this.hintFor(error),
      });
    }
  }
}
