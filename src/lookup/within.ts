import { isAbsolute, sep } from 'node:path';

/** A path that starts from a folder. `join` and `resolve` cancel `link/..`, and so name another file than the system would. */
export function within(folder: string, path: string): string {
  if (isAbsolute(path) || folder === '.') return path;
  return folder.endsWith(sep) ? folder + path : folder + sep + path;
}
