import { isAscii, isUtf8, transcode } from 'node:buffer';
import { MAX_RECORD, tooLarge } from '../base/limits.js';
import { load } from '../platform/packages.js';

export interface Decoded {
  text: string;
  /** The bytes that follow `text` are not valid in this encoding. */
  invalid?: boolean;
}

/** Decodes one input a piece at a time, holding back a character that is split between pieces. */
export type Charset = (bytes: Buffer, last: boolean) => Decoded;

const EMPTY = Buffer.alloc(0);

/** The length of `bytes` without an unfinished character at its end. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** For valid UTF-8. On Node 20 either route is several times as fast as `toString('utf8')`. */
function fromUtf8(bytes: Buffer): string {
  return isAscii(bytes) ? bytes.toString('latin1') : transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}

function validUtf8Start(bytes: Buffer): string {
  const repaired = Buffer.from(bytes.toString());
  let end = 0;
  while (end < bytes.length && bytes[end] === repaired[end]) end++;
  const start = bytes.subarray(0, end);
  return start.toString('utf8', 0, wholeLength(start));
}

export function utf8(): Charset {
  let held = EMPTY;
  return (piece, last) => {
    const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
    const whole = bytes.subarray(0, last ? bytes.length : wholeLength(bytes));
    held = Buffer.from(bytes.subarray(whole.length));
    return isUtf8(whole) ? { text: fromUtf8(whole) } : { text: validUtf8Start(whole), invalid: true };
  };
}

/** UTF-8, with Windows-1252 for each line that is not. Deciding by the line keeps the result the same however it arrives. */
export function utf8OrWindows(onFallback: () => void): Charset {
  let held: Buffer[] = [];
  let heldLength = 0;
  const decodeLine = (line: string): string => {
    const bytes = Buffer.from(line, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : load('iconv-lite').decode(bytes, 'windows-1252');
  };
  return (piece, last) => {
    const end = last ? piece.length : Math.max(piece.lastIndexOf('\n'), piece.lastIndexOf('\r')) + 1;
    let bytes = EMPTY;
    if (end > 0 || last) {
      bytes = Buffer.concat([...held, piece.subarray(0, end)]);
      held = [];
      heldLength = 0;
    }
    held.push(Buffer.from(piece.subarray(end)));
    heldLength += piece.length - end;
    if (heldLength > MAX_RECORD) throw tooLarge('a line', MAX_RECORD);
    if (isUtf8(bytes)) return { text: fromUtf8(bytes) };
    onFallback();
    return { text: bytes.toString('latin1').replace(/[^\r\n]+/g, decodeLine) };
  };
}

/** For decoders that put U+FFFD in place of what they cannot read. */
function stopAtReplacement(text: string): Decoded {
  const at = text.indexOf('\ufffd');
  return at === -1 ? { text } : { text: text.slice(0, at), invalid: true };
}

function utf16(label: string): Charset {
  const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
  return (bytes, last) => {
    try {
      return { text: decoder.decode(bytes, { stream: !last }) };
    } catch {
      return { text: stopAtReplacement(new TextDecoder(label).decode(bytes)).text, invalid: true };
    }
  };
}

export function isUtf8Label(label: string): boolean {
  return /^utf-?8(?:-sig|-?bom)?$/i.test(label);
}

/** Undefined if no such encoding is known. */
export function charsetNamed(label: string): Charset | undefined {
  if (isUtf8Label(label)) return utf8();
  const order = /^utf-?16-?([lb]e)?$/i.exec(label);
  if (order) return utf16(`utf-16${order[1] ?? 'le'}`);
  // Files labelled Latin-1 that use bytes 80 to 9F mean € and curly quotes, not control codes. Browsers read them so too.
  const name = /^(?:iso[-_]?8859[-_]?1|latin-?1|ansi)$/i.test(label) ? 'windows-1252' : label;
  const iconv = load('iconv-lite');
  if (iconv.encodingExists(name) && !/^(?:base64|hex|binary)$/i.test(name)) {
    const decoder = iconv.getDecoder(name);
    return (bytes, last) => stopAtReplacement(decoder.write(bytes) + ((last && decoder.end()) || ''));
  }
  try {
    const decoder = new TextDecoder(name);
    return (bytes, last) => stopAtReplacement(decoder.decode(bytes, { stream: !last }));
  } catch {
    return undefined;
  }
}
