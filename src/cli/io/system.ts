import { fstatSync, readSync, statSync, writeSync } from 'node:fs';
import tty from 'node:tty';
import { JtxError } from '../../base/errors.js';
import type { ByteSource } from '../../input/bytes.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export const IS_WINDOWS = process.platform === 'win32';

/** The reader has gone, as after `| head`. That ends the run, and is no fault. */
export class ClosedPipe extends Error {}

const CAUSES: Partial<Record<string, [cause: string, hint: string]>> = {
  ENOENT: ['no such file or folder', 'Check the path.'],
  ENOTDIR: ['a part of the path is not a folder', 'Check the path.'],
  EISDIR: ['it is a folder', 'Name a file, or several with a wildcard such as folder/*.xml.'],
  ELOOP: ['its links form a loop, or too long a chain', 'Check where they lead with ls -l.'],
  EBADF: ['the descriptor is not open for that', 'Check the redirection: < opens it to read, and > to write.'],
  EACCES: ['permission denied', "Check the file's and the folder's permissions."],
  EPERM: ['permission denied', "Check the file's and the folder's permissions."],
  EROFS: ['the file system is read-only', 'Write somewhere else.'],
  ENOSPC: ['no space left on the device', 'Free some space, or write somewhere else.'],
  EDQUOT: ['no space left in your disk quota', 'Free some space, or write somewhere else.'],
  EFBIG: ['the file is too large', 'Raise the file size limit, or write somewhere else.'],
};

export function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Does something to a file, and words any failure of the system for a user. */
export function withFile<T>(file: string, action: 'read' | 'write', work: () => T, remedy?: string): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof JtxError || codeOf(error) === undefined) throw error;
    if (codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET') throw new ClosedPipe();
    const [cause, advice] = CAUSES[codeOf(error) as string] ?? [(error as Error).message];
    const hint = remedy ?? (action === 'write' && codeOf(error) === 'EISDIR' ? 'Name a file in it.' : advice);
    throw new JtxError(action === 'read' ? 'FILE_READ' : 'FILE_WRITE', `cannot ${action}: ${cause}`, {
      location: { file },
      hint,
    });
  }
}

/** Makes a read or a write wait, even on a pipe that another program has set not to. */
export function blocking(transfer: () => number, action: 'read' | 'write' = 'read'): number {
  for (let pause = 0.1; ; pause = Math.min(pause * 2, 20)) {
    try {
      return transfer();
    } catch (error) {
      // Windows reports the end of a pipe as an error, to its writer too.
      if (codeOf(error) === 'EOF' && action === 'write') throw new ClosedPipe();
      if (codeOf(error) === 'EOF') return 0;
      if (codeOf(error) !== 'EAGAIN' && codeOf(error) !== 'EINTR') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

export function fileSource(descriptor: number, size: number, name: string): ByteSource {
  const read = (at: number, length: number): Uint8Array => {
    const buffer = Buffer.allocUnsafe(Math.max(Math.min(length, size - at), 0));
    let filled = 0;
    for (let got = -1; got !== 0 && filled < buffer.length; filled += got)
      got = readSync(descriptor, buffer, filled, buffer.length - filled, at + filled);
    return buffer.subarray(0, filled);
  };
  return { size, read: (at, length) => withFile(name, 'read', () => read(at, length)) };
}

/** Fresh memory is slow to touch, so one buffer serves for all but the longest texts. */
let encoded: Buffer | undefined;
const ENCODED_BYTES = 1 << 19;

/** The result is valid until the next call. */
function utf8Of(text: string): Buffer {
  if (3 * text.length > ENCODED_BYTES) return Buffer.from(text);
  encoded ??= Buffer.allocUnsafeSlow(ENCODED_BYTES);
  return encoded.subarray(0, encoded.write(text));
}

/** Returns when the system has taken all of it, so a slow reader slows jtx down and nothing piles up. */
export function writeAll(descriptor: number, data: string | Uint8Array): void {
  // A Windows console shows UTF-8 and escape codes rightly only through Node's streams.
  if (IS_WINDOWS && (descriptor === STDOUT || descriptor === STDERR) && isTerminal(descriptor)) {
    (descriptor === STDOUT ? process.stdout : process.stderr).write(data);
    return;
  }
  const bytes = typeof data === 'string' ? utf8Of(data) : data;
  for (let at = 0; at < bytes.length; ) at += blocking(() => writeSync(descriptor, bytes, at), 'write');
}

export function isTerminal(descriptor: number): boolean {
  try {
    // Loading the tty module takes longer than a small run, so pipes, files and /dev/null are ruled out first.
    const stats = fstatSync(descriptor);
    if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev)
      return false;
    return tty.isatty(descriptor);
  } catch {
    return false;
  }
}

export function wantsColour(): boolean {
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
