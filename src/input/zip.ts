import { platform } from '#platform';
import { JtxError } from '../base/errors.js';
import { load } from '../platform/load.js';
import { type ByteSource, NO_BYTES } from './bytes.js';
import { crc32, damaged, type Entry, readDirectory } from './zip-directory.js';

export interface ZipMember extends Entry {
  /** Its content, which can be read again. The last chunk comes only once the checksum has been found right. */
  bytes(): Generator<Uint8Array>;
}

const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};

/** Deflate reaches 1,032 times on a run of one byte, and about 400 on one line that is repeated. Real exports stay under 100. */
const MAX_EXPANSION = 500;
/** Up to this many bytes are quick to read, however well they were packed. */
const HARMLESS_SIZE = 100_000_000;

const PIECE = 1 << 16;
/** fflate unpacks a piece at once, so it is small. */
const FFLATE_PIECE = 1 << 14;
/** No deflate block has this many bytes and gives nothing. fflate would gather all that follows the last block. */
const LONGEST_SILENCE = 1 << 18;

export function checkExpansion(what: string, size: number, packedSize: number): void {
  if (size <= Math.max(HARMLESS_SIZE, MAX_EXPANSION * packedSize)) return;
  throw new JtxError('LIMIT_SIZE', `${what} passes the expansion limit of ${MAX_EXPANSION} times`, {
    hint: 'If you trust the archive, unzip it first.',
  });
}

/** Refuses members that cannot be read, or not in fair time, before any of them is unpacked. */
export function checkReadable(entries: readonly Entry[]): void {
  let inflated = 0;
  for (const { name, isEncrypted, method, size, packedSize } of entries) {
    if (isEncrypted) {
      throw new JtxError('INPUT_BINARY', `${name} in the zip archive is encrypted`, {
        hint: 'Unzip it with its password first.',
      });
    }
    if (method !== STORED && method !== DEFLATED) {
      const how = OTHER_METHODS[method] ?? `method ${method}`;
      throw new JtxError('INPUT_BINARY', `${name} in the zip archive is packed with ${how}, which jtx cannot unpack`, {
        hint: 'Unzip it first, as with 7z x.',
      });
    }
    if (size > MAX_EXPANSION * packedSize) inflated += size;
    checkExpansion(`${name} in the zip archive`, inflated, 0);
  }
}

function* packedPieces(source: ByteSource, { start, packedSize }: Entry, size: number): Generator<Uint8Array> {
  for (let at = 0; at < packedSize; at += size) yield source.read(start + at, Math.min(size, packedSize - at));
}

function* withFflate(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let output = NO_BYTES;
  let silence = 0;
  const inflater = new (load('fflate').Inflate)((bytes) => {
    output = bytes;
  });
  for (const piece of pieces) {
    inflater.push(piece);
    silence = output.length > 0 ? 0 : silence + piece.length;
    if (silence > LONGEST_SILENCE) return;
    if (output.length > 0) yield output;
  }
}

function* inflate(source: ByteSource, entry: Entry): Generator<Uint8Array> {
  try {
    yield* platform.inflate(packedPieces(source, entry, PIECE), entry.size) ??
      withFflate(packedPieces(source, entry, FFLATE_PIECE));
  } catch (error) {
    throw error instanceof JtxError ? error : damaged(`${entry.name} cannot be unpacked`, error);
  }
}

function* contentOf(source: ByteSource, entry: Entry): Generator<Uint8Array> {
  checkReadable([entry]);
  const chunks = entry.method === STORED ? packedPieces(source, entry, PIECE) : inflate(source, entry);
  let [size, checksum, held] = [0, 0, NO_BYTES];
  for (const chunk of chunks) {
    size += chunk.length;
    if (size > entry.size) break;
    checksum = crc32(chunk, checksum);
    if (held.length > 0) yield held;
    held = chunk;
  }
  if (size !== entry.size) throw damaged(`${entry.name} has the wrong size`);
  if (checksum !== entry.checksum) throw damaged(`${entry.name} has the wrong checksum`);
  if (held.length > 0) yield held;
}

/** All that an archive holds, in its own order. Only its directory is read so far. */
export function zipMembers(source: ByteSource): ZipMember[] {
  return readDirectory(source).map((entry) => ({ ...entry, bytes: () => contentOf(source, entry) }));
}
