import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import os from 'node:os';
import { type ByteSource, sourceOf } from '../../input/bytes.js';
import { within } from '../../lookup/within.js';
import type { Output, Store } from '../../output/json-writer.js';
import { fileSource, withFile, writeAll } from './system.js';

const IN_MEMORY = 1 << 22;

export function temporaryName(folder: string): string {
  return within(folder, `.jtx-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Keeps output for later: in memory, then in a file that has no name and so cannot be left behind. */
export class Spool implements Store {
  private pieces: Buffer[] = [];
  private text = '';
  private size = 0;
  private descriptor?: number;
  private buffer?: Buffer;
  private isHeld = false;

  /** `blame` is the file that errors name. With `mayHold`, a folder that takes no file is no error: memory serves. */
  constructor(
    private readonly folder: string,
    private readonly blame = folder,
    private readonly mayHold = false,
  ) {}

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') this.text += data;
    if (typeof data !== 'string' || this.text.length > 1 << 16) this.keepText();
    if (typeof data !== 'string') this.keep(Buffer.from(data));
  }

  /** Writes at once, and gives the length in bytes. */
  writePart(text: string): number {
    const { descriptor } = this;
    if (descriptor === undefined || text.length > 1 << 20) {
      const bytes = Buffer.from(text);
      this.keep(bytes);
      return bytes.length;
    }
    // One buffer serves for all, since spent ones pile up outside the heap.
    this.buffer ??= Buffer.allocUnsafeSlow(3 << 20);
    const bytes = this.buffer.subarray(0, this.buffer.write(text));
    withFile(this.blame, 'write', () => writeAll(descriptor, bytes));
    return bytes.length;
  }

  moveTo(output: Output): void {
    // Short text stays text, which the output can gather with more.
    if (this.size === 0) output.write(this.text);
    else this.copyTo(output);
    this.close();
  }

  copyTo(output: { write(bytes: Uint8Array): void }): void {
    this.keepText();
    const { descriptor } = this;
    if (descriptor !== undefined) {
      const buffer = Buffer.allocUnsafe(1 << 20);
      for (let at = 0, length = -1; length !== 0; at += length) {
        length = withFile(this.blame, 'read', () => readSync(descriptor, buffer, 0, buffer.length, at));
        output.write(buffer.subarray(0, length));
      }
    }
    for (const piece of this.pieces) output.write(piece);
  }

  /** Reads back what was written, given the length of each `writePart`. A part is valid until the next is asked for. */
  *parts(lengths: number[]): Generator<Buffer> {
    const { descriptor } = this;
    if (descriptor === undefined) return yield* this.pieces;
    let buffer = Buffer.alloc(0);
    let at = 0;
    for (const length of lengths) {
      if (buffer.length < length) buffer = Buffer.allocUnsafe(2 * length);
      const read = withFile(this.blame, 'read', () => readSync(descriptor, buffer, 0, length, at));
      at += read;
      yield buffer.subarray(0, read);
    }
  }

  /** The bytes that were written, to be read in any order. */
  source(): ByteSource {
    if (this.descriptor !== undefined) return fileSource(this.descriptor, this.size, this.blame);
    return sourceOf(Buffer.concat(this.pieces.splice(0)));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.pieces = [];
    this.text = '';
  }

  private keepText(): void {
    if (this.text !== '') this.writePart(this.text);
    this.text = '';
  }

  private keep(bytes: Buffer): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
    if (this.size < (this.mayHold ? IN_MEMORY / 4 : IN_MEMORY) || this.isHeld) return;
    const hint =
      this.blame === this.folder ? 'jtx needs a temporary file there. Set TMPDIR to another folder.' : undefined;
    withFile(
      this.blame,
      'write',
      () => {
        if (this.descriptor === undefined) {
          const name = temporaryName(this.folder);
          try {
            this.descriptor = openSync(name, 'wx+', 0o600);
          } catch (error) {
            if (!this.mayHold) throw error;
            this.isHeld = true;
            return;
          }
          unlinkSync(name);
        }
        for (const piece of this.pieces.splice(0)) writeAll(this.descriptor, piece);
      },
      hint,
    );
  }
}

let temporaryFolder: string | undefined;

/** A spool for work that can also be done in memory. */
export function scratch(): Spool {
  temporaryFolder ??= os.tmpdir();
  return new Spool(temporaryFolder, temporaryFolder, true);
}

/** A copy of bytes that come only once. */
export function held(chunks: Iterable<Uint8Array>): ByteSource & { close(): void } {
  const spool = scratch();
  for (const chunk of chunks) spool.write(chunk);
  return { ...spool.source(), close: () => spool.close() };
}
