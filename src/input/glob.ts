import { JtxError } from '../base/errors.js';

const PART = /\*\*\/|\*\*|\[[!^]?[^\]/]+\]|\{[^{}]*,[^{}]*\}|./gsu;
const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

function translate(glob: string): string {
  return glob.replace(PART, (part) => {
    if (/^\{./su.test(part)) return `(?:${part.slice(1, -1).split(',').map(translate).join('|')})`;
    if (/^\[./su.test(part)) return `(?!/)${part.replaceAll('\\', '\\\\').replace(/^\[!(?!\])/, '[^')}`;
    return WILDCARDS[part] ?? part.replace(/[$()+.[\\\]^{|}]/, '\\$&');
  });
}

/** Tests a path, or only its last part if the glob has no slash. A name also matches itself, whatever it holds. */
export function globMatcher(given: string): (path: string) => boolean {
  // macOS writes an accent as a character of its own.
  const tidy = (text: string): string => text.normalize().replace(/^(?:\.?\/)+/, '');
  const glob = tidy(given);
  let regex: RegExp;
  try {
    regex = new RegExp(`^${translate(glob)}$`, 'su');
  } catch {
    throw new JtxError('USAGE', `the glob ${given} has a range that runs backwards`, { hint: 'Write it as [a-z].' });
  }
  return (path) => {
    const name = tidy(given.includes('/') ? path : path.slice(path.lastIndexOf('/') + 1));
    return name === glob || regex.test(name);
  };
}

/** A glob that matches only this path. */
export function globFor(path: string): string {
  return (path.includes('/') ? path : `./${path}`).replace(/[*?[{]/g, '[$&]');
}
