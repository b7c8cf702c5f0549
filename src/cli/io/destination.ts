import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Output } from '../../output/json-writer.js';
import { Spool, temporaryName } from './spool.js';
import { stopProgress } from './stderr.js';
import { isTerminal, STDOUT, wantsColour, withFile, writeAll } from './system.js';

/** Where a command's results go. */
export interface Destination extends Output {
  isTerminal: boolean;
  colour: boolean;
  /** Passes on what has been written, where that can be done before the end. */
  flush(): void;
  /** The run has succeeded. */
  commit(): void;
}

const BUFFER = 1 << 16;

function direct(descriptor: number, name: string): Destination {
  const terminal = isTerminal(descriptor);
  let buffer = '';
  const send = (data: string | Uint8Array): void => {
    if (data.length === 0) return;
    if (terminal) stopProgress();
    // A Windows console shows UTF-8 rightly only through the stream.
    if (terminal && descriptor === STDOUT && process.platform === 'win32') process.stdout.write(data);
    else withFile(name, 'write', () => writeAll(descriptor, data));
  };
  const flush = (): void => {
    const text = buffer;
    buffer = '';
    send(text);
  };
  return {
    isTerminal: terminal,
    colour: terminal && wantsColour(),
    write(data) {
      if (typeof data === 'string') buffer += data;
      if (typeof data !== 'string' || buffer.length > BUFFER) flush();
      if (typeof data !== 'string') send(data);
    },
    flush,
    commit: flush,
  };
}

/** Where a path leads, even if that is a link to a file that is yet to be made. */
function targetOf(path: string, exists: boolean): string {
  if (exists) return realpathSync(path);
  try {
    return resolve(dirname(path), readlinkSync(path));
  } catch {
    return path;
  }
}

function inheritAccess(descriptor: number, { uid, gid, mode }: Stats): void {
  try {
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(descriptor, mode);
}

/** Puts the spool's content in place of `target` in one step. A signal that comes meanwhile takes effect afterwards. */
function replace(target: string, old: Stats | undefined, spool: Spool): void {
  const temporary = temporaryName(dirname(target));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    if (process.listenerCount(signal) === 0) process.once(signal, () => process.kill(process.pid, signal));
  }
  const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      spool.moveTo({ write: (data) => writeAll(descriptor, data) });
      if (old) inheritAccess(descriptor, old);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Standard output, or a file that is replaced only if the run succeeds. */
function openDestination(path?: string): Destination {
  if (path === undefined || path === '-' || path === '/dev/stdout') return direct(STDOUT, 'standard output');
  return withFile(path, 'write', () => {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return direct(openSync(path, 'w'), path);
    const target = targetOf(path, old !== undefined);
    accessSync(dirname(target), constants.W_OK);
    if (old) accessSync(target, constants.W_OK);
    const spool = new Spool(dirname(target), path);
    return {
      isTerminal: false,
      colour: false,
      write: (data) => spool.write(data),
      flush() {},
      commit: () => withFile(path, 'write', () => replace(target, old, spool)),
    };
  });
}

/** Runs a command's work. If it fails, what it has written to a pipe so far is passed on, and a file is left alone. */
export async function writingTo(
  path: string | undefined,
  work: (destination: Destination) => void | Promise<void>,
): Promise<void> {
  const destination = openDestination(path);
  try {
    await work(destination);
  } finally {
    destination.flush();
  }
  destination.commit();
}

export function writeText(text: string, path?: string): Promise<void> {
  return writingTo(path, (destination) => destination.write(text));
}
