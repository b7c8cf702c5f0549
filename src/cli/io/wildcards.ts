import { readdirSync, statSync } from 'node:fs';
import { win32 } from 'node:path';
import { JtxError } from '../../base/errors.js';
import { escapeRegex } from '../../base/regex/regex.js';
import { codeOf, withFile } from './system.js';

const WILDCARD = /[*?]/;

/** Brackets and braces are no wildcards here, since Windows allows them in names. */
function matcher(part: string): RegExp {
  const source = part.replace(/\.\*$|\*+|./gsu, (token) => {
    // On Windows, *.* also matches a name with no dot.
    if (token === '.*') return '(?:\\..*)?';
    return token.startsWith('*') ? '.*' : token === '?' ? '.' : escapeRegex(token);
  });
  return new RegExp(`^${source}$`, 'isu');
}

/** Undefined if the path leads nowhere. Any other failure is an error, or files would be left out without a word. */
function ifThere<T>(path: string, look: (path: string) => T): T | undefined {
  return withFile(path, 'read', () => {
    try {
      return look(path);
    } catch (error) {
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
      throw error;
    }
  });
}

const inOrderOfDir = (a: string, b: string): number => (a.toUpperCase() < b.toUpperCase() ? -1 : 1);

function matchesIn(folder: string, part: string): string[] {
  const regex = matcher(part);
  const names = ifThere(folder || '.', (path) => readdirSync(path)) ?? [];
  return names
    .filter((name) => regex.test(name))
    .sort(inOrderOfDir)
    .map((name) => folder + name);
}

/** The files that a path names by the rules of Windows. A path with no wildcard is given back as it is. */
export function expandWildcards(pattern: string): string[] {
  // The root may hold a question mark, as in \\?\C:\.
  const { root } = win32.parse(pattern);
  const rest = pattern.slice(root.length);
  if (!WILDCARD.test(rest)) return [pattern];
  let paths = [root];
  for (const part of rest.split(/([\\/])/))
    paths = paths.flatMap((path) => (WILDCARD.test(part) ? matchesIn(path, part) : path + part));
  const files = paths.filter((path) => ifThere(path, (each) => !statSync(each).isDirectory()));
  if (files.length > 0) return files;
  throw new JtxError('FILE_READ', 'no file matches', {
    location: { file: pattern },
    hint: 'Check the path. * stands for any characters in one name, and ? for one character.',
  });
}

/** For an operand that must be one file. */
export function onlyMatch(pattern: string): string {
  const [first, ...others] = expandWildcards(pattern) as [string, ...string[]];
  if (others.length === 0) return first;
  throw new JtxError('USAGE', `${others.length + 1} files match, but this command takes one here`, {
    location: { file: pattern },
    hint: `Name one of them, such as ${first}.`,
  });
}
