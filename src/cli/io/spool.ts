import { closeSync, openSync, readSync, unlinkSync } from 'node:fs';
import type { Output, Store } from '../../output/json-writer.js';
import { within } from './paths.js';
import { withFile, writeAll } from './system.js';

const IN_MEMORY = 1 << 22;

export function temporaryName(folder: string): string {
  return within(folder, `.jtx-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Keeps output for later: in memory, then in a file that has no name and so cannot be left behind. */
export class Spool implements Store {
  private pieces: Uint8Array[] = [];
  private text = '';
  private size = 0;
  private descriptor?: number;

  /** `blame` is the file that errors name. */
  constructor(
    private readonly folder: string,
    private readonly blame = folder,
  ) {}

  write(data: string | Uint8Array): void {
    if (typeof data === 'string') this.text += data;
    if (typeof data !== 'string' || this.text.length > 1 << 16) this.keepText();
    if (typeof data !== 'string') this.keep(Buffer.from(data));
  }

  moveTo(output: Output): void {
    this.copyTo(output);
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

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.pieces = [];
  }

  private keepText(): void {
    if (this.text !== '') this.keep(Buffer.from(this.text));
    this.text = '';
  }

  private keep(bytes: Uint8Array): void {
    this.pieces.push(bytes);
    this.size += bytes.length;
    if (this.size < IN_MEMORY) return;
    withFile(this.blame, 'write', () => {
      if (this.descriptor === undefined) {
        const name = temporaryName(this.folder);
        this.descriptor = openSync(name, 'wx+', 0o600);
        unlinkSync(name);
      }
      for (const piece of this.pieces.splice(0)) writeAll(this.descriptor, piece);
    });
  }
}
