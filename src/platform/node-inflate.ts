import { Buffer } from 'node:buffer';
import zlib from 'node:zlib';
import type { Platform } from './platform.js';

const LARGEST_CHUNK = 1 << 16;

/** What Node's own `inflateRawSync` drives. */
interface Internals {
  _handle?: {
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

/** Streams are used again: a spent one is freed only by the event loop, which a run over many members never reaches. */
const idle: zlib.InflateRaw[] = [];

/**
 * zlib is five times as fast as fflate, but Node documents no way to feed it pieces synchronously. So this uses its
 * handle, where the runtime has one.
 */
export const inflate: Platform['inflate'] = (pieces, size) => {
  // A failure is read from `errored`.
  const stream = idle.pop() ?? zlib.createInflateRaw().on('error', () => {});
  const { _handle: handle, _writeState: state } = stream as Internals;
  if (!handle?.writeSync || !state) return undefined;
  const write = handle.writeSync.bind(handle);
  const flush = zlib.constants.Z_SYNC_FLUSH;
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
      if (!stream.destroyed) {
        stream.reset();
        idle.push(stream);
      }
    }
  })();
};
