import { existsSync, lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { within } from '../../lookup/within.js';

const MOST_LINKS = 64;

/** Whether a path leaves a folder, by `..` or by a link. */
export function leadsOutside(folder: string, path: string): boolean {
  const way = existsSync(path)
    ? relative(realpathSync.native(folder), realpathSync.native(path))
    : relative(folder, path);
  return way.startsWith(`..${sep}`) || isAbsolute(way);
}

/** The path, then where each link leads in turn. The last is no link, and need not exist. */
export function* linkChain(start: string): Generator<string> {
  for (let path = start, links = 0; links < MOST_LINKS; links++) {
    yield path;
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return;
    path = within(dirname(path), readlinkSync(path));
  }
  throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
}
