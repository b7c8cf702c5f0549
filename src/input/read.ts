import { checkRoomForText } from '../base/limits.js';
import type { Position } from '../base/position.js';
import { type Chunk, concat } from './bytes.js';
import { type DecodeOptions, Decoder } from './decoder.js';
import { gunzip, gunzipWhole, isGzip } from './gzip.js';
import type { Content } from './sniff.js';

/** Readers work best on pieces that fit the processor's cache, and hold the records of one piece at a time. */
export const PIECE = 1 << 16;

/** Bytes that are not decoded make no large strings, and larger pieces spread the cost of starting on each. */
export const BYTE_PIECE = 1 << 18;
/** The first piece is always decoded, so it is small. */
const FIRST_PIECE = 1 << 13;

function* decodeChunk(decoder: Decoder, chunk: Chunk): Generator<string> {
  for (let at = 0; at < chunk.length; at += PIECE) {
    const text = decoder.write(
      typeof chunk === 'string' ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE),
    );
    checkRoomForText(text.length);
    if (text !== '') yield text;
  }
}

/** The text of an input that is all there, in pieces. */
export function* textOf(input: Chunk, content: Content, options: DecodeOptions): Generator<string> {
  const decoder = new Decoder(content, options);
  yield* decodeChunk(decoder, typeof input === 'string' ? input : gunzipWhole(input));
  yield decoder.end();
}

/** As `textOf`, for bytes that come in chunks, which stay valid. Only gzip data is gathered. */
export function* textOfChunks(
  chunks: Generator<Uint8Array>,
  content: Content,
  options: DecodeOptions,
): Generator<string> {
  const decoder = new Decoder(content, options);
  let isFirst = true;
  for (const chunk of chunks) {
    yield* decodeChunk(decoder, isFirst && isGzip(chunk) ? gunzipWhole(concat([chunk, ...chunks])) : chunk);
    isFirst = false;
  }
  yield decoder.end();
}

/** As `textOfStream`, for a reader that also takes checked UTF-8, and can tell where all that it was given ends. */
export async function* piecesOfStream(
  chunks: Iterable<Uint8Array>,
  content: Content,
  options: DecodeOptions,
  reached: () => Position,
): AsyncGenerator<Chunk> {
  const decoder = new Decoder(content, options);
  let size = FIRST_PIECE;
  for await (const chunk of gunzip(chunks)) {
    for (let at = 0; at < chunk.length; ) {
      const piece = decoder.pass((chunk as Uint8Array).subarray(at, at + size), reached);
      at += size;
      size = Math.min(2 * size, decoder.mayPass ? BYTE_PIECE : PIECE);
      checkRoomForText(piece.length);
      if (piece.length > 0) yield piece;
    }
  }
  yield decoder.end();
}

/** The text of an input as it arrives. */
export async function* textOfStream(
  chunks: AsyncIterable<Chunk> | Iterable<Chunk>,
  content: Content,
  options: DecodeOptions,
): AsyncGenerator<string> {
  const decoder = new Decoder(content, options);
  for await (const chunk of gunzip(chunks)) yield* decodeChunk(decoder, chunk);
  yield decoder.end();
}
