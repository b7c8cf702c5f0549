import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The path of a file of this package. `__dirname` is bin/ for the command, and dist/ for the library. */
export function packageFile(path: string): string {
  return join(__dirname, '..', path);
}

/** The names in a folder, or none if it cannot be read. */
export function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
