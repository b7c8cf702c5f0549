import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import os from 'node:os';
import { dirname, sep } from 'node:path';
import { linkChain } from './paths.js';
import { Spool, temporaryName } from './spool.js';
import { codeOf, orElse, writeAll } from './system.js';

/** How the system refuses a new name: in a read-only or sticky folder, or at a mount point. */
const REFUSALS = ['EACCES', 'EPERM', 'EROFS', 'EBUSY', 'EXDEV'];
const SET_USER = 0o4000;

/** Whether the group could be kept. If not, the permissions would apply to other people. */
function inheritAccess(descriptor: number, { uid, gid, mode }: Stats): boolean {
  // Only root may give a file away, but anyone may give it to a group of their own.
  orElse(() => fchownSync(descriptor, -1, gid), undefined);
  orElse(() => fchownSync(descriptor, uid, -1), undefined);
  const now = fstatSync(descriptor);
  if (now.gid !== gid) return false;
  fchmodSync(descriptor, now.uid === uid ? mode : mode & ~SET_USER);
  return true;
}

/** Puts the spool's content in place of `target` in one step, or returns false if that cannot be done. */
function swap(target: string, old: Stats | undefined, spool: Spool): boolean {
  const temporary = temporaryName(dirname(target));
  try {
    const descriptor = openSync(temporary, 'wx', old ? 0o600 : 0o666);
    try {
      spool.copyTo({ write: (data) => writeAll(descriptor, data) });
      if (old && !inheritAccess(descriptor, old)) return false;
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
    return true;
  } catch (error) {
    if (REFUSALS.includes(codeOf(error) ?? '')) return false;
    throw error;
  } finally {
    orElse(() => rmSync(temporary), undefined);
  }
}

/** Writes a range of the spool's bytes at the same place in a file, and returns how many the spool has. */
function copyRange(spool: Spool, descriptor: number, from: number, to: number): number {
  let start = 0;
  spool.copyTo({
    write(bytes) {
      const end = Math.min(start + bytes.length, to);
      for (let at = Math.max(start, from); at < end; ) at += writeSync(descriptor, bytes, at - start, end - at, at);
      start += bytes.length;
    },
  });
  return start;
}

function copyInto(path: string, spool: Spool): void {
  const descriptor = openSync(path, constants.O_WRONLY | constants.O_CREAT);
  try {
    const { size } = fstatSync(descriptor);
    try {
      // What needs new space goes first, so that a full disk is found while the old content is whole.
      copyRange(spool, descriptor, size, Number.POSITIVE_INFINITY);
    } catch (error) {
      ftruncateSync(descriptor, size);
      throw error;
    }
    ftruncateSync(descriptor, copyRange(spool, descriptor, 0, size));
  } finally {
    closeSync(descriptor);
  }
}

/** Checks that the file that the shell's `>` would write can be written. `finish` moves the spool's content there. */
export function replacement(path: string, exists: boolean): { spool: Spool; finish(): void } {
  const target = [...linkChain(path)].at(-1) as string;
  if (target === '' || target.endsWith('/') || target.endsWith(sep))
    throw Object.assign(new Error('no file name'), { code: target === '' ? 'ENOENT' : 'EISDIR' });
  const folder = dirname(target);
  const checkFolder = (): string => {
    accessSync(folder + sep, constants.W_OK);
    return folder;
  };
  if (exists) accessSync(path, constants.W_OK);
  const spool = new Spool(exists ? orElse(checkFolder, '') || os.tmpdir() : checkFolder(), path);
  const finish = (): void => {
    const old = statSync(path, { throwIfNoEntry: false });
    // Other names of the file would keep the old content, and a link whose text is not UTF-8 has been misread.
    const hasOneName = (!old || old.nlink === 1) && (target === path || !target.includes('\ufffd'));
    if (!(hasOneName && swap(target, old, spool))) copyInto(path, spool);
    spool.close();
  };
  return { spool, finish };
}
