import { openSync, statSync } from 'node:fs';
import type { Output } from '../../output/json-writer.js';
import { checkInherited, descriptorAt } from './descriptors.js';
import { windowsPath } from './devices.js';
import { replacement } from './replace.js';
import { uninterrupted } from './signals.js';
import { noteResultsShown } from './stderr.js';
import { IS_WINDOWS, isTerminal, STDOUT, wantsColour, withFile, writeAll } from './system.js';

/** Where a command's results go. */
export interface Destination extends Output {
  isTerminal: boolean;
  colour: boolean;
  /** Passes on what has been written, where that can be done before the end. */
  flush(): void;
  /** The run has succeeded. */
  commit(): void | Promise<void>;
}

const BUFFER = 1 << 16;

function direct(descriptor: number, name: string): Destination {
  const terminal = isTerminal(descriptor);
  let buffer = '';
  const send = (data: string | Uint8Array): void => {
    if (data.length === 0) return;
    if (terminal) noteResultsShown(data);
    withFile(name, 'write', () => writeAll(descriptor, data));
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

/** A stream, or a file that is replaced only if the run succeeds. */
function openDestination(path = '-'): Destination {
  const descriptor = path === '-' ? STDOUT : descriptorAt(path);
  if (descriptor === STDOUT) return direct(STDOUT, 'standard output');
  if (descriptor !== undefined) {
    checkInherited(descriptor, path, 'write');
    return direct(descriptor, path);
  }
  return withFile(path, 'write', () => {
    const device = IS_WINDOWS ? windowsPath(path, 'write') : path;
    if (device !== path) return direct(openSync(device, 'w'), path);
    const old = statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return direct(openSync(path, 'w'), path);
    const { spool, finish } = replacement(path, old !== undefined);
    return {
      isTerminal: false,
      colour: false,
      write: (data) => spool.write(data),
      flush() {},
      commit: () => uninterrupted(() => withFile(path, 'write', finish)),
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
  await destination.commit();
}

export function writeText(text: string, path?: string): Promise<void> {
  return writingTo(path, (destination) => destination.write(text));
}
