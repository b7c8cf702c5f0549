import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type ByteSource, concat, NO_BYTES } from '../../input/bytes.js';
import { PIECE } from '../../input/read.js';
import { isZip, mayBecomeZip } from '../../input/sniff.js';
import { endsAsZip } from '../../input/zip-directory.js';
import { checkInherited } from './descriptors.js';
import { windowsPath } from './devices.js';
import { held } from './spool.js';
import { showProgress } from './stderr.js';
import { blocking, fileSource, IS_WINDOWS, withFile } from './system.js';

/** A file or a pipe that is read once. */
export class OpenFile {
  private readonly descriptor: number;
  /** 0 if unknown. */
  private readonly size: number;
  private buffer = Buffer.alloc(0);
  private head = NO_BYTES;
  private total = 0;
  /** A terminal would wait again after its end. */
  private hasEnded = false;
  private copy?: { close(): void };

  /** An `inherited` descriptor is read as it stands, because a socket cannot be opened by name. */
  constructor(
    path: string,
    private readonly name: string,
    private readonly inherited: number | undefined,
  ) {
    if (inherited) checkInherited(inherited, name, 'read');
    this.descriptor =
      inherited ?? withFile(name, 'read', () => openSync(IS_WINDOWS ? windowsPath(path, 'read') : path, 'r'));
    const stats = withFile(name, 'read', () => fstatSync(this.descriptor));
    this.size = stats.isFile() ? stats.size : 0;
  }

  /** To be asked first. It waits for no more of the input than it needs, since that may be endless. */
  isZip(): boolean {
    this.head = this.read(PIECE);
    while (!this.hasEnded && mayBecomeZip(this.head))
      this.head = concat([Uint8Array.from(this.head), this.read(PIECE)]);
    if (isZip(this.head)) return true;
    return this.name.toLowerCase().endsWith('.zip') && endsAsZip(fileSource(this.descriptor, this.size, this.name));
  }

  /** Each chunk is valid until the next is asked for. */
  *chunks(size = PIECE): Generator<Uint8Array> {
    if (this.head.length > 0) yield this.head;
    for (let chunk = this.read(size); chunk.length > 0; chunk = this.read(size)) yield chunk;
  }

  /** In place of `chunks`. A pipe is first copied to its end. */
  source(): ByteSource {
    const { size } = this;
    if (this.inherited !== undefined || size === 0) {
      const copy = held(this.chunks());
      this.copy = copy;
      return copy;
    }
    const { read } = fileSource(this.descriptor, size, this.name);
    return {
      size,
      read(at, length) {
        showProgress(at, size);
        return read(at, length);
      },
    };
  }

  close(): void {
    this.copy?.close();
    if (this.inherited === undefined) closeSync(this.descriptor);
  }

  private read(size: number): Uint8Array {
    if (this.hasEnded) return NO_BYTES;
    if (this.buffer.length !== size) this.buffer = Buffer.allocUnsafe(size);
    const length = withFile(this.name, 'read', () => blocking(() => readSync(this.descriptor, this.buffer)));
    this.hasEnded = length === 0;
    this.total += length;
    if (length > 0) showProgress(this.total, this.size);
    return this.buffer.subarray(0, length);
  }
}
