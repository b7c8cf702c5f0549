// Every file of this package, such as a bundled template, is found and read through this module.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The path of a file of this package. `__dirname` is bin/ for the command, and dist/ for the library. */
export function packageFile(path: string): string {
  return join(__dirname, '..', path);
}

export const exists = (path: string): boolean => existsSync(path);

export const readBytes = (path: string): Buffer => readFileSync(path);

/** The names in a folder, or none if it cannot be read. */
export function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
