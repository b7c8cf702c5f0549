import { platform } from '#platform';
import { JtxError } from '../base/errors.js';
import { MAX_DOCUMENT, tooLarge } from '../base/limits.js';
import type { Gzip } from '../platform/platform.js';
import { type Chunk, concat, isChunk, NO_BYTES } from './bytes.js';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function available(): Gzip {
  if (platform.gzip) return platform.gzip;
  throw new JtxError('INPUT_BINARY', 'this is gzip data, which jtx cannot unpack in a browser', {
    hint: "Pipe it through new DecompressionStream('gzip') first.",
  });
}

function damaged(cause: unknown): JtxError {
  return new JtxError('INPUT_MALFORMED', `the gzip data is damaged or cut short (${(cause as Error).message})`, {
    hint: 'Fetch or compress the file again.',
    cause,
  });
}

/** Tapes and some loggers put zeros after a member, and another member may follow them. */
function afterPadding(bytes: Uint8Array): Uint8Array {
  const start = bytes.findIndex((byte) => byte !== 0);
  return start === -1 ? NO_BYTES : bytes.subarray(start);
}

export function gunzipWhole(bytes: Uint8Array): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const { unpack } = available();
  const parts: Uint8Array[] = [];
  try {
    for (let [packed, room] = [bytes, MAX_DOCUMENT]; packed.length > 0; ) {
      const { data, rest } = unpack(packed, room);
      parts.push(data);
      room -= data.length;
      packed = afterPadding(rest);
    }
  } catch (error) {
    throw (error as Error).name === 'RangeError' ? tooLarge('the unpacked input', MAX_DOCUMENT) : damaged(error);
  }
  return parts.length === 1 ? (parts[0] as Uint8Array) : concat(parts);
}

/** Takes gzip data a piece at a time, and no piece at its end. */
function inflater(): (bytes?: Uint8Array) => AsyncGenerator<Uint8Array> {
  const { unpacker } = available();
  let unpack: ReturnType<typeof unpacker> | undefined;
  return async function* (bytes) {
    try {
      if (!bytes && unpack) yield* unpack();
      for (let packed = bytes ?? NO_BYTES; ; unpack = undefined) {
        if (!unpack) packed = afterPadding(packed);
        if (packed.length === 0) return;
        unpack ??= unpacker();
        packed = (yield* unpack(packed)) ?? NO_BYTES;
        if (packed.length === 0) return;
      }
    } catch (error) {
      throw damaged(error);
    }
  };
}

/** The chunks, unpacked if they are gzip data. */
export async function* gunzip(chunks: AsyncIterable<Chunk> | Iterable<Chunk>): AsyncGenerator<Chunk> {
  let head: Uint8Array | undefined = NO_BYTES;
  let inflate: ReturnType<typeof inflater> | undefined;
  for await (let chunk of chunks) {
    if (!isChunk(chunk) || (inflate && typeof chunk === 'string')) {
      throw new JtxError('USAGE', `a chunk of input must be ${inflate ? '' : 'a string or '}a Uint8Array`);
    }
    if (head && typeof chunk !== 'string') {
      head = concat([head, chunk]);
      if (head.length < 2) continue;
      if (isGzip(head)) inflate = inflater();
      chunk = head;
    } else if (head?.length) yield head;
    head = undefined;
    if (inflate) yield* inflate(chunk as Uint8Array);
    else yield chunk;
  }
  if (head?.length) yield head;
  if (inflate) yield* inflate();
}
