import { type ErrorDetails, JtxError } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { REGEX_LITERAL } from '../read/parse.js';
import type { Options, Place, Syntax } from '../read/syntax.js';

/** A selector without its filters. What the text means is up to the source. */
export interface Selector {
  /** Its number within the template, under which its matches are counted. */
  id: number;
  text: string;
  /** It was written as a regex, not as a string. */
  isRegex: boolean;
  /** For a record selector that is an object, such as `{"$table": {…}}`: its key and value, and the keys beside that. */
  form?: { name: string; argument: Syntax; beside?: Options };
  /** The header's `$types`. */
  types?: ReadonlyMap<string, Syntax>;
  /** Where its value goes in the result, such as `lines[].price`. */
  path: string;
  place: Place;
}

/** A piece of a template's text, and where it stands. */
export type Site = Pick<Selector, 'path' | 'place' | 'text'>;

/** The form that `{"/regex/g": T}` stands for: a record from each match to the next. No user can write this name. */
export const FROM_MATCH = 'from match';

/** Where a selector stands, for a fault in the selector itself. */
export function siteOf(selector: Site, offset?: number): ErrorDetails {
  const { location, excerpt } = selector.place(offset);
  return {
    location: { ...location, path: selector.path || undefined },
    excerpt: excerpt ?? { text: selector.text, offset: offset ?? 0 },
  };
}

/** Where a selector stands, for a fault that it met in the input. */
export function usedAt(selector: Site, offset?: number): ErrorDetails {
  const { location, excerpt } = siteOf(selector, offset);
  return { template: location, excerpt };
}

export function selectorFault(selector: Selector, message: string, hint?: string, offset = 0): JtxError {
  return new JtxError('SELECTOR_INVALID', message, { ...siteOf(selector, offset), hint });
}

const VARIABLE = /^\$([A-Za-z_][\w-]*)$/;

export function isVariable(selector: Selector): boolean {
  return !selector.form && selector.text[0] === '$' && VARIABLE.test(selector.text);
}

export function unknownVariable(name: string, vars: ReadonlyMap<string, string>): [message: string, hint: string] {
  const known = vars.size > 0 ? ` ${suggest(name, [...vars.keys()])}` : '';
  return [`the variable $${name} is not set`, `Pass --var ${name}=VALUE.${known}`];
}

/** The parts of a selector that is a `/…/flags` string. */
export function regexParts(text: string): { source: string; flags: string } | undefined {
  const match = text[0] === '/' && /^\/(.+)\/([dgimsuvy]*)$/s.exec(text);
  return match ? { source: match[1] as string, flags: match[2] as string } : undefined;
}

const ARROW = /=>\s*[A-Za-z_]/y;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

function isArrow(text: string, at: number): boolean {
  ARROW.lastIndex = at;
  return ARROW.test(text);
}

/** The end of the quotes or brackets that open at `start`; -1 if none do, or if they never close, as in `can't`. */
function groupEnd(text: string, start: number): number {
  const open = text[start] as string;
  if (open === '"' || open === "'") {
    return open === "'" && /\w'\w/.test(text.slice(Math.max(start - 1, 0), start + 2))
      ? -1
      : text.indexOf(open, start + 1);
  }
  const close = CLOSERS[open];
  for (let at = start, depth = 0; close && at < text.length; at++) {
    if (text[at] === open) depth++;
    else if (text[at] === close && --depth === 0) return at;
    else if (text[at] === '"' || text[at] === "'") at = Math.max(at, groupEnd(text, at));
  }
  return -1;
}

/** Where the `=>` that starts the filters is, or -1. */
function filtersStart(text: string): number {
  if (!text.includes('=>')) return -1;
  REGEX_LITERAL.lastIndex = 0;
  if (REGEX_LITERAL.test(text)) {
    const after = text.length - text.slice(REGEX_LITERAL.lastIndex).trimStart().length;
    if (after === text.length) return -1;
    if (isArrow(text, after)) return after;
  }
  for (let at = 0; at < text.length; at++) {
    if (text.startsWith('\\=>', at)) at += 2;
    else if (isArrow(text, at)) return at;
    else at = Math.max(at, groupEnd(text, at));
  }
  return -1;
}

/** Parts `selector => filters` into the selector and the offset of the first filter. */
export function splitSelector(text: string): { selector: string; filtersAt?: number } {
  const arrow = filtersStart(text);
  const selector = (arrow === -1 ? text : text.slice(0, arrow).replace(/ +$/, '')).replaceAll('\\=>', '=>');
  return arrow === -1 ? { selector } : { selector, filtersAt: arrow + 2 };
}
