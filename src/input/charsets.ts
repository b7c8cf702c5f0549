import { platform } from '#platform';
import { MAX_RECORD, tooLarge } from '../base/limits.js';
import { load } from '../platform/load.js';
import type { Charset } from '../platform/platform.js';
import { concat, fromCodes, NO_BYTES } from './bytes.js';

/** Bytes 80 to 9F in Windows-1252. The five that it leaves out are the control codes of ISO-8859-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const isLineEnd = (byte: number): boolean => byte === 10 || byte === 13;

/** Node's TextDecoder reads this encoding wrongly. */
function fromWindows(bytes: Uint8Array): string {
  return fromCodes(bytes).replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80] as string);
}

/** The length of `bytes` without an unfinished character at its end. */
export function wholeLength(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** The text before the first fault. */
function validStart(label: string, bytes: Uint8Array, Decoder = TextDecoder): string {
  const decoder = new Decoder(label, { fatal: true, ignoreBOM: true });
  let text = '';
  try {
    for (let at = 0; at < bytes.length; at++) text += decoder.decode(bytes.subarray(at, at + 1), { stream: true });
  } catch {
    // That is the fault.
  }
  return text;
}

function utf8(): Charset {
  let held = NO_BYTES;
  return (piece, last) => {
    const bytes = held.length > 0 ? concat([held, piece]) : piece;
    const whole = bytes.subarray(0, last ? bytes.length : wholeLength(bytes));
    held = concat([bytes.subarray(whole.length)]);
    const text = platform.fromUtf8(whole);
    return text === undefined ? { text: validStart('utf-8', whole), invalid: true } : { text };
  };
}

/** UTF-8, with Windows-1252 for each line that is not. Deciding by the line keeps the result the same however it arrives. */
export function utf8OrWindows(onFallback: () => void): Charset {
  // What waits for its line end, and then each piece behind it. Fresh memory for each would be slow to touch.
  let buffer = NO_BYTES;
  let rest = NO_BYTES;
  return (piece, last) => {
    const held = rest.length;
    if (held + piece.length > buffer.length) buffer = concat([rest, new Uint8Array(held + 2 * piece.length)]);
    else if (rest.byteOffset > 0) buffer.set(rest);
    buffer.set(piece, held);
    const lineEnd = piece.findLastIndex(isLineEnd) + 1;
    const end = last ? held + piece.length : lineEnd && held + lineEnd;
    const bytes = buffer.subarray(0, end);
    rest = buffer.subarray(end, held + piece.length);
    if (rest.length > MAX_RECORD) throw tooLarge('a line', MAX_RECORD);
    const text = platform.fromUtf8(bytes);
    if (text !== undefined) return { text };
    onFallback();
    const decodeLine = ({ length }: string, at: number): string => {
      const line = bytes.subarray(at, at + length);
      return platform.fromUtf8(line) ?? fromWindows(line);
    };
    return { text: fromCodes(bytes).replace(/[^\r\n]+/g, decodeLine) };
  };
}

/** With no order given, the first character shows it: only one order makes that a code point. */
function utf32(order: string | undefined): Charset {
  let isLittle = order === undefined ? undefined : order.toLowerCase() === 'le';
  let held = NO_BYTES;
  return (piece, last) => {
    const bytes = concat([held, piece]);
    const view = new DataView(bytes.buffer);
    const codes: number[] = [];
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      isLittle ??= view.getUint32(at, true) <= 0x10ffff;
      const code = view.getUint32(at, isLittle);
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) break;
      codes.push(code);
    }
    held = bytes.subarray(4 * codes.length);
    return { text: fromCodes(codes), invalid: held.length >= (last ? 1 : 4) };
  };
}

/** An encoding of the WHATWG standard. */
function standard(label: string, Decoder = TextDecoder): Charset | undefined {
  try {
    const decoder = new Decoder(label, { fatal: true, ignoreBOM: true });
    return (bytes, last) => {
      try {
        return { text: decoder.decode(bytes, { stream: !last }) };
      } catch {
        return { text: validStart(label, bytes, Decoder), invalid: true };
      }
    };
  } catch {
    return undefined;
  }
}

/** An encoding as a browser reads it. Node's TextDecoder and iconv-lite both differ from that in places. */
export function webCharset(name: string): Charset | undefined {
  return standard(name, load('@exodus/bytes/encoding.js').TextDecoder);
}

export function isUtf8Label(label: string): boolean {
  return label === 'utf-8' || /^utf-?8(?:-sig|-?bom)?$/i.test(label);
}

/** Undefined if no such encoding is known. */
export function charsetNamed(label: string): Charset | undefined {
  if (isUtf8Label(label)) return utf8();
  const [, bits, order] = /^utf-?(16|32)-?([lb]e)?$/i.exec(label) ?? [];
  if (bits) return bits === '32' ? utf32(order) : standard(`utf-16${order ?? 'le'}`);
  // Files labelled Latin-1 that use bytes 80 to 9F mean € and curly quotes, not control codes. Browsers read them so too.
  if (/^(?:iso[-_]?8859[-_]?1|latin-?1|ansi)$/i.test(label)) return (bytes) => ({ text: fromWindows(bytes) });
  return platform.charset(label) ?? standard(label);
}
