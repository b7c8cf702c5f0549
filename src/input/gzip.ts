import { JtxError } from '../base/errors.js';
import { MAX_DOCUMENT, tooLarge } from '../base/limits.js';
import { load } from '../platform/packages.js';

export type Chunk = Uint8Array | string;

export const isChunk = (input: unknown): input is Chunk => typeof input === 'string' || input instanceof Uint8Array;

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function damaged(error: unknown): JtxError {
  return new JtxError('INPUT_MALFORMED', `the gzip data is damaged or cut short (${(error as Error).message})`, {
    hint: 'Fetch or compress the file again.',
  });
}

export function gunzipWhole(bytes: Uint8Array): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return load('node:zlib').gunzipSync(bytes, { maxOutputLength: MAX_DOCUMENT });
  } catch (error) {
    throw error instanceof RangeError ? tooLarge('the unpacked input', MAX_DOCUMENT) : damaged(error);
  }
}

/** Feeds zlib by hand, so that all of one chunk is passed on before the next is asked for, which may block. */
function inflater(): (bytes?: Uint8Array) => AsyncGenerator<Uint8Array> {
  const stream = load('node:zlib').createGunzip({ chunkSize: 1 << 16 });
  let wake = (): void => {};
  let failure: unknown;
  let ended = false;
  stream.on('readable', () => wake());
  stream.on('error', (error) => {
    failure = error;
    wake();
  });
  stream.on('end', () => {
    ended = true;
    wake();
  });
  return async function* (bytes) {
    let taken = false;
    if (ended) return;
    if (bytes === undefined) stream.end();
    else {
      stream.write(bytes, () => {
        taken = true;
        wake();
      });
    }
    for (;;) {
      const output: Uint8Array | null = stream.read();
      if (output) yield output;
      else if (failure) throw damaged(failure);
      else if (taken || ended) return;
      else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  };
}

/** The chunks, unpacked if they are gzip data. */
export async function* gunzip(chunks: AsyncIterable<Chunk> | Iterable<Chunk>): AsyncGenerator<Chunk> {
  let head: Uint8Array | undefined = new Uint8Array();
  let inflate: ReturnType<typeof inflater> | undefined;
  for await (let chunk of chunks) {
    if (!isChunk(chunk)) {
      throw new JtxError('USAGE', 'a chunk of input must be a string or a Uint8Array');
    }
    if (head && typeof chunk !== 'string') {
      head = Buffer.concat([head, chunk]);
      if (head.length < 2) continue;
      if (isGzip(head)) inflate = inflater();
      chunk = head;
    }
    head = undefined;
    if (inflate) yield* inflate(chunk as Uint8Array);
    else yield chunk;
  }
  if (head?.length) yield head;
  if (inflate) yield* inflate();
}
