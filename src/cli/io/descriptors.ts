import { constants, fstatSync, lstatSync, readdirSync, readlinkSync, realpathSync, type Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { JtxError } from '../../base/errors.js';
import { linkChain } from './paths.js';
import { orElse, STDERR } from './system.js';

const STANDARD = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
const FOLDERS = ['/dev/fd', '/proc/self/fd'];

function listsDescriptors(folder: string): boolean {
  const real = (path: string): string => orElse(() => realpathSync.native(path), path);
  return FOLDERS.includes(folder) || FOLDERS.map(real).includes(real(folder));
}

/** The descriptor that a path stands for, such as /dev/stderr, /dev/fd/3 or a link to one of them. */
export function descriptorAt(path: string): number | undefined {
  const search = (): number | undefined => {
    for (const step of linkChain(path)) {
      if (STANDARD.includes(step)) return STANDARD.indexOf(step);
      const name = basename(step);
      if (
        Number(name) >= 0 &&
        /^(?:0|[1-9]\d{0,8})$/.test(name) &&
        step.endsWith(name) &&
        listsDescriptors(dirname(step))
      )
        return +name;
    }
    return undefined;
  };
  // Opening the path will report what is wrong with it.
  return orElse(search, undefined);
}

/** Node's event queues have no file type, and it holds both ends of its pipes. */
function belongsToNode(descriptor: number, stats: Stats): boolean {
  if (descriptor <= STDERR || process.platform !== 'linux') return false;
  if (!stats.isFIFO()) return (stats.mode & constants.S_IFMT) === 0;
  const access = orElse(() => readdirSync('/proc/self/fd'), [])
    .map((name) => `/proc/self/fd/${name}`)
    .filter((link) => orElse(() => readlinkSync(link), '') === `pipe:[${stats.ino}]`)
    .reduce((modes, link) => modes | lstatSync(link).mode, 0);
  return (access & constants.S_IRUSR) !== 0 && (access & constants.S_IWUSR) !== 0;
}

/** Refuses a descriptor that the caller did not open. Node may have taken its number, and would swallow the output. */
export function checkInherited(descriptor: number, file: string, action: 'read' | 'write'): void {
  const stats = orElse(() => fstatSync(descriptor), undefined);
  if (stats && !belongsToNode(descriptor, stats)) return;
  const isRead = action === 'read';
  throw new JtxError(isRead ? 'FILE_READ' : 'FILE_WRITE', `cannot ${action}: descriptor ${descriptor} is not open`, {
    location: { file },
    hint: `Open it in the shell, as in ${descriptor}${isRead ? '<' : '>'} FILE.`,
  });
}
