import { platform } from '#platform';
import { hasByte, hasControl } from '../../../base/words.js';
import type { Chunk } from '../../../input/bytes.js';
import { withXmlLineFeeds } from '../../../input/lines.js';
import type { JsonOut } from '../../../template/run/sink.js';
import { HAS_BREAKS, HAS_REFERENCES, NOT_ASCII } from './forms.js';
import { codeOf, lengthOf, referenceAt } from './references.js';

/** Zeros follow the input. They end every scan, and let a word be read from any of its bytes. */
const PADDING = 16;

/** Short spans of ASCII are cut from strings that each cover this many bytes, and the length of such a span beyond. */
const BLOCK_BITS = 15;
const SHORT_SPAN = 256;

/** Gives the offset past the character. */
function putUtf8(bytes: Uint8Array, at: number, code: number): number {
  const more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at] = more === 0 ? code : (0xff80 >> more) | (code >> (6 * more));
  for (let index = 1; index <= more; index++) bytes[at + index] = 0x80 | ((code >> (6 * (more - index))) & 63);
  return at + more + 1;
}

const isLiteral = (word: number): boolean => !hasControl(word) && !hasByte(word, 0x26262626);

/** The piece of input that is being read, as valid UTF-8. A span of it is decoded only if something asks for its text. */
export class Piece {
  bytes = new Uint8Array();
  view = new DataView(this.bytes.buffer);
  length = 0;
  /** Where the room for one expanded span starts. */
  private spare = 0;
  private decode = platform.utf8Reader(this.bytes);
  /** Each has a character for each byte. Cutting from one is far quicker than decoding. */
  private blocks: string[] = [];

  /** Ends the life of all spans. `held` is what was left of the last piece. */
  load(held: string, chunk: Chunk): void {
    const room = 3 * held.length + (typeof chunk === 'string' ? 3 : 1) * chunk.length + PADDING;
    if (2 * room > this.bytes.length) {
      this.bytes = new Uint8Array(4 * room);
      this.view = new DataView(this.bytes.buffer);
      this.decode = platform.utf8Reader(this.bytes);
    }
    const encoder = new TextEncoder();
    const { written } = encoder.encodeInto(held, this.bytes);
    if (typeof chunk === 'string') {
      this.length = written + encoder.encodeInto(chunk, this.bytes.subarray(written)).written;
    } else {
      this.bytes.set(chunk, written);
      this.length = written + chunk.length;
    }
    this.spare = this.length + PADDING;
    this.bytes.fill(0, this.length, this.spare);
    this.blocks = new Array((this.length >> BLOCK_BITS) + 1).fill('');
  }

  /** A stretch of markup, as the general reader takes it. */
  markup(start: number, end: number): string {
    return withXmlLineFeeds(this.decode(start, end));
  }

  text(start: number, end: number, form: number): string {
    if (form > NOT_ASCII) return this.decode(this.spare, this.expand(start, end, form));
    if (form === NOT_ASCII || end - start > SHORT_SPAN) return this.decode(start, end);
    const block = start >> BLOCK_BITS;
    const base = block << BLOCK_BITS;
    this.blocks[block] ||= platform.fromAscii(
      this.bytes.subarray(base, Math.min(base + (1 << BLOCK_BITS) + SHORT_SPAN, this.length)),
    );
    return (this.blocks[block] as string).slice(start - base, end - base);
  }

  print(start: number, end: number, form: number, out: JsonOut): void {
    if (form <= NOT_ASCII) out.utf8(this.view, start, end);
    else out.utf8(this.view, this.spare, this.expand(start, end, form));
  }

  /** Puts what a span means in the spare room, and gives where that ends. It is never longer than the span. */
  private expand(start: number, end: number, form: number): number {
    const { bytes, view } = this;
    let to = this.spare;
    for (let at = start; at < end; at++) {
      for (let word = view.getInt32(at, true); at + 4 < end && isLiteral(word); word = view.getInt32(at, true)) {
        view.setInt32(to, word, true);
        at += 4;
        to += 4;
      }
      const byte = bytes[at] as number;
      if (byte === 38 && form & HAS_REFERENCES) {
        const reference = referenceAt(view, at);
        to = putUtf8(bytes, to, codeOf(reference));
        at += lengthOf(reference) - 1;
      } else if (byte >= 32) bytes[to++] = byte;
      else if (byte !== 13 || bytes[at + 1] !== 10) bytes[to++] = form & HAS_BREAKS ? 32 : byte === 13 ? 10 : byte;
    }
    return to;
  }
}
