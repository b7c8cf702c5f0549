import zlib from 'node:zlib';
import type { Gzip } from './platform.js';

const unpack: Gzip['unpack'] = (bytes, limit) => {
  const result: unknown = zlib.gunzipSync(bytes, { maxOutputLength: Math.max(limit, 1), info: true });
  const { buffer, engine } = result as { buffer: Uint8Array; engine: zlib.Zlib };
  return { data: buffer, rest: bytes.subarray(engine.bytesWritten) };
};

/** Feeds zlib by hand, so that all of one piece is passed on before the next is asked for, which may block. */
const unpacker: Gzip['unpacker'] = () => {
  const stream = zlib.createGunzip({ chunkSize: 1 << 16 });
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
    const before = stream.bytesWritten;
    let taken = false;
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
      else if (failure) throw failure;
      else if (taken || ended) return bytes?.subarray(stream.bytesWritten - before);
      else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  };
};

export const gzip: Gzip = { unpack, unpacker };
