import { Buffer } from 'node:buffer';
import zlib from 'node:zlib';
import type { Platform } from './platform.js';

const LARGEST_CHUNK = 1 << 16;

/** What Node's own `inflateRawSync` drives. */
interface Internals {
  _handle?: {
    close(): void;
    writeSync?(
      flush: number,
      from: Uint8Array,
      at: number,
      length: number,
      to: Uint8Array,
      toAt: number,
      room: number,
    ): void;
  };
  /** After a write: the room that is left, and the bytes that were not taken. */
  _writeState?: Uint32Array;
}

/**
 * zlib is five times as fast as fflate, but Node documents no way to feed it pieces synchronously. So this uses its
 * handle, where the runtime has one.
 */
export const inflate: Platform['inflate'] = (pieces, size) => {
  const stream = zlib.createInflateRaw({ chunkSize: zlib.constants.Z_MIN_CHUNK });
  const { _handle: handle, _writeState: state } = stream as Internals;
  if (!handle?.writeSync || !state) return undefined;
  const write = handle.writeSync.bind(handle);
  const flush = zlib.constants.Z_SYNC_FLUSH;
  // The failure is read from `errored`.
  stream.on('error', () => {});
  return (function* () {
    try {
      for (const piece of pieces) {
        for (let [room, left] = [0, piece.length]; room === 0; ) {
          const chunk = Buffer.allocUnsafe(Math.min(size + 1, LARGEST_CHUNK));
          write(flush, piece, piece.length - left, left, chunk, 0, chunk.length);
          if (stream.errored) throw stream.errored;
          [room = 0, left = 0] = state;
          if (room < chunk.length) yield chunk.subarray(0, chunk.length - room);
        }
      }
    } finally {
      // `destroy` would keep the stream until the next tick, which a run over many members never reaches.
      if (!stream.destroyed) handle.close();
    }
  })();
};
