import { platform } from '#platform';
import { amend, JtxError, type Warn } from '../base/errors.js';
import { type Position, positionAfter, positionAt, START } from '../base/position.js';
import type { Charset } from '../platform/platform.js';
import { type Chunk, concat, fromCodes, NO_BYTES } from './bytes.js';
import { charsetNamed, isUtf8Label, utf8OrWindows, webCharset, wholeLength } from './charsets.js';
import { lineEnds, type Tidier, textLines, withLineFeeds, xmlLineEnds } from './lines.js';
import {
  type Content,
  canSniff,
  declaredEncoding,
  HTML_HINT,
  looksLikeHtml,
  markedEncoding,
  refuseBinary,
  wideEncoding,
} from './sniff.js';

export interface DecodeOptions {
  encoding?: string;
  warn: Warn;
}

const NAME_IT = 'Name the right one with --encoding, such as --encoding windows-1252 or --encoding shift_jis.';

/** One line is often too little to tell a console's code page by, so the hint is always given. */
const IF_NOT_1252 =
  'If that is wrong, name its encoding with --encoding. Output of a Windows command often needs --encoding cp850 or --encoding cp437.';

const RETURN = 13;

const isAscii = (bytes: Uint8Array): boolean => platform.fromUtf8(bytes)?.length === bytes.length;

export function checkEncoding(encoding: string | undefined): void {
  if (encoding !== undefined && !charsetNamed(encoding)) {
    throw new JtxError('USAGE', `unknown encoding "${encoding}"`, { hint: NAME_IT });
  }
}

/** Turns one input into clean text, a piece at a time. The result does not depend on where the pieces are cut. */
export class Decoder {
  private head = NO_BYTES;
  private charset?: Charset;
  private label = 'UTF-8';
  /** The input declares a legacy encoding, and has been ASCII so far. */
  private unproven = false;
  private position: Position = START;
  private started = false;
  private wasBytes = false;
  private halfCharacter = '';
  /** It is passable, and neither the charset nor the tidier holds any of it back. */
  mayPass = false;
  /** What `pass` has held back: a CR, or a part of a character. */
  private waiting = NO_BYTES;
  private reached?: () => Position;
  /** It is XML in UTF-8, and not version 1.1, which has line ends of its own. */
  private isPassable = false;
  private readonly tidy: Tidier;

  constructor(
    private readonly content: Content,
    private readonly options: DecodeOptions,
  ) {
    this.tidy =
      content === 'text'
        ? textLines()
        : content === 'template' || content === 'raw text'
          ? (text) => text
          : content === 'xml'
            ? xmlLineEnds()
            : lineEnds();
  }

  write(piece: Uint8Array | string, last = false): string {
    this.position = this.reached?.() ?? this.position;
    this.reached = undefined;
    this.mayPass = false;
    try {
      // Bytes that wait for the rest of their line must not be overtaken by a string.
      const isString = typeof piece === 'string';
      let text = isString && this.wasBytes ? this.decode(NO_BYTES, true) : '';
      text += isString ? this.wholeCharacters(piece, last) : this.decode(piece, last);
      this.wasBytes = !isString;
      if (!this.started && text !== '') {
        this.started = true;
        if (text[0] === '\ufeff') text = text.replace(/^\ufeff+/, '');
      }
      text = this.tidy(text, last);
      this.position = positionAfter(this.content === 'xml' ? withLineFeeds(text) : text, this.position);
      return text;
    } catch (error) {
      throw error instanceof JtxError && error.code === 'LIMIT_SIZE'
        ? amend(error, { location: this.position })
        : error;
    }
  }

  /**
   * As `write`, but XML in UTF-8 is mostly only checked, and stays bytes with its line ends as they are. Its lines are
   * not counted here then, so `reached` has to tell where all that was given so far ends.
   */
  pass(piece: Uint8Array, reached: () => Position): Chunk {
    if (this.mayPass) {
      const bytes = this.waiting.length > 0 ? concat([this.waiting, piece]) : piece;
      let end = wholeLength(bytes);
      if (bytes[end - 1] === RETURN) end--;
      const whole = bytes.subarray(0, end);
      if (whole.at(-1) !== RETURN && platform.isUtf8(whole)) {
        this.waiting = concat([bytes.subarray(end)]);
        this.reached = reached;
        return whole;
      }
    }
    const text = this.write(piece);
    const last = piece.at(-1) ?? RETURN;
    this.mayPass = this.isPassable && this.started && last < 0x80 && last !== RETURN;
    return text;
  }

  end(): string {
    return this.write(this.halfCharacter === '' ? NO_BYTES : '', true);
  }

  private wholeCharacters(piece: string, last: boolean): string {
    const text = this.halfCharacter + piece;
    this.halfCharacter = !last && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    return text.slice(0, text.length - this.halfCharacter.length);
  }

  private decode(piece: Uint8Array, last: boolean): string {
    let bytes = this.waiting.length > 0 ? concat([this.waiting, piece]) : piece;
    this.waiting = NO_BYTES;
    if (!this.charset) {
      this.head = concat([this.head, bytes]);
      if (!last && !canSniff(this.head, this.content)) return '';
      bytes = this.head;
      this.charset = this.choose(bytes);
    }
    if (this.unproven && !isAscii(bytes)) this.doubtDeclaration(bytes);
    const { text, invalid } = this.charset(bytes, last);
    if (!invalid) return text;
    const before = withLineFeeds(this.content === 'xml' ? this.tidy(text, true) : text);
    throw new JtxError('INPUT_ENCODING', `the bytes here are not valid in the encoding ${this.label}`, {
      location: positionAt(before, before.length, this.position),
      hint:
        this.content === 'xml' && looksLikeHtml(fromCodes(this.head))
          ? `${HTML_HINT} If it is XML: ${NAME_IT}`
          : NAME_IT,
    });
  }

  private choose(head: Uint8Array): Charset {
    const { encoding } = this.options;
    const marked = markedEncoding(head);
    const orderUnsaid = encoding === undefined || /^utf-?(?:16|32)$/i.test(encoding);
    let label = (orderUnsaid ? (marked ?? wideEncoding(head)) : undefined) ?? encoding;
    const isWebLabel = label === undefined && this.content === 'html';
    if (label === undefined) {
      refuseBinary(head);
      label = declaredEncoding(head, this.content);
      this.unproven = label !== undefined && !isUtf8Label(label);
    }
    const lenient = encoding === undefined && this.content !== 'xml' && this.content !== 'json';
    if (lenient && isUtf8Label(label ?? 'utf-8')) return utf8OrWindows(this.warnOnce());
    this.label = label ?? 'UTF-8';
    this.isPassable =
      this.content === 'xml' && isUtf8Label(this.label) && !/["']1\.1["']/.test(fromCodes(head.subarray(0, 24)));
    const charset = (isWebLabel ? webCharset : charsetNamed)(this.label);
    if (charset) return charset;
    const message = isWebLabel ? 'the page declares an encoding that browsers refuse' : `unknown encoding "${label}"`;
    throw new JtxError('INPUT_ENCODING', message, { location: START, hint: NAME_IT });
  }

  private warnOnce(): () => void {
    let warned = false;
    const remedy = this.content === 'template' ? 'Save it as UTF-8.' : IF_NOT_1252;
    return () => {
      if (!warned) this.options.warn(`not valid UTF-8, so it is read as Windows-1252. ${remedy}`);
      warned = true;
    };
  }

  /** Editors save as UTF-8 and leave the old declaration, and legacy text is hardly ever valid UTF-8 by chance. */
  private doubtDeclaration(bytes: Uint8Array): void {
    this.unproven = false;
    const sample = bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1);
    if (!isAscii(sample) && platform.fromUtf8(sample) !== undefined) {
      this.options.warn(`it declares the encoding ${this.label} but looks like UTF-8. If so, pass --encoding utf-8.`);
    }
  }
}
