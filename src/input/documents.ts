import { JtxError, type Warn } from '../base/errors.js';
import { inputsInZip, inZipped, warnIn, type ZippedInput } from './archive.js';
import { type Chunk, concat, isChunk, NO_BYTES, sourceOf } from './bytes.js';
import type { DecodeOptions } from './decoder.js';
import { textOf, textOfChunks, textOfStream } from './read.js';
import type { Content } from './sniff.js';
import { isZip, mayBecomeZip } from './sniff.js';

/** What the library reads in one run: its input, or one file of an archive. */
export interface InputDocument<Pieces> {
  pieces: Pieces;
  /** The file's place in the archive. */
  file?: string;
  /** The parts of an office file, which has no text of its own. */
  office?: ZippedInput['office'];
  warn: Warn;
  /** The error to throw for one that arose in it. */
  blame(error: unknown): unknown;
}

type Options = DecodeOptions & { member?: readonly string[] };

const asItIs = (error: unknown): unknown => error;

function zippedDocument(input: ZippedInput, content: Content, options: Options): InputDocument<Iterable<string>> {
  const warn = warnIn(input, options.warn);
  const pieces = textOfChunks(input.bytes(), content, { ...options, warn });
  return { pieces, file: input.path, office: input.office, warn, blame: (error) => inZipped(error, input) };
}

/** The documents in an input that is all there. */
export function* documentsOf(
  input: Chunk,
  content: Content,
  options: Options,
): Generator<InputDocument<Iterable<string>>> {
  if (typeof input === 'string' || !isZip(input)) {
    yield { pieces: textOf(input, content, options), warn: options.warn, blame: asItIs };
  } else for (const zipped of inputsInZip(sourceOf(input), options)) yield zippedDocument(zipped, content, options);
}

/** The documents in an input as it arrives. An archive is gathered first, since its directory is at its end. */
export async function* documentsOfStream(
  chunks: AsyncGenerator<Chunk>,
  content: Content,
  options: Options,
): AsyncGenerator<InputDocument<Iterable<string> | AsyncIterable<string>>> {
  try {
    let head = NO_BYTES;
    const after: Chunk[] = [];
    while (after.length === 0 && mayBecomeZip(head)) {
      const { done, value } = await chunks.next();
      if (done) break;
      if (isChunk(value) && typeof value !== 'string') head = concat([head, value]);
      else after.push(value);
    }
    if (!isZip(head)) {
      async function* all(): AsyncGenerator<Chunk> {
        if (head.length > 0) yield head;
        yield* after;
        yield* chunks;
      }
      yield { pieces: textOfStream(all(), content, options), warn: options.warn, blame: asItIs };
      return;
    }
    const parts = [head];
    for await (const chunk of chunks) {
      if (!isChunk(chunk) || typeof chunk === 'string')
        throw new JtxError('USAGE', 'a chunk of input must be a Uint8Array');
      // The caller may reuse its buffer.
      parts.push(concat([chunk]));
    }
    yield* documentsOf(concat(parts.splice(0)), content, options);
  } finally {
    await chunks.return(undefined);
  }
}
