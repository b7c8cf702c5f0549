import { load } from '../../../platform/load.js';
import { findForbidden, Malformed, NAME, Sloppy } from './grammar.js';

/** What a document may hold beyond XML 1.0. */
export interface Dialect {
  readonly lenient: boolean;
  isXml11: boolean;
}

interface Reference {
  end: number;
  char?: string;
  name?: string;
}

const REFERENCE = new RegExp(`&(?:#(\\d+)|#x([\\da-fA-F]+)|(${NAME}));`, 'y');

function matchAt(text: string, at: number): RegExpExecArray | null {
  REFERENCE.lastIndex = at;
  return REFERENCE.exec(text);
}

function codeOf(match: RegExpExecArray): number {
  return match[1] === undefined ? Number.parseInt(match[2] as string, 16) : Number(match[1]);
}

/** The character whose two UTF-16 halves are `high` and the reference at `at`. */
function readPair(high: number, text: string, at: number): Reference | undefined {
  const match = high >= 0xd800 && high <= 0xdbff ? matchAt(text, at) : null;
  const low = match ? codeOf(match) : 0;
  if (!match || !(low >= 0xdc00 && low <= 0xdfff)) return undefined;
  return { end: at + match[0].length, char: String.fromCharCode(high, low) };
}

/** The reference that starts at `at`: the character that it stands for, or the entity that it names. */
export function readReference(text: string, at: number, dialect: Dialect): Reference {
  const match = matchAt(text, at);
  if (!match) {
    if (dialect.lenient) return { end: at + 1, char: '&' };
    throw new Sloppy('this & does not start a reference', at, 'Write a plain & as &amp;.');
  }
  const end = at + match[0].length;
  if (match[3] !== undefined) return { end, name: match[3] };
  const code = codeOf(match);
  const char = code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
  if (char && (findForbidden(char) === -1 || (dialect.isXml11 && code > 0 && code < 32))) return { end, char };
  const meant = char?.isWellFormed() ? { end, char } : readPair(code, text, end);
  if (meant && dialect.lenient) return meant;
  throw new (meant ? Sloppy : Malformed)(`${match[0]} is not a character that XML can hold`, at, 'Remove it.');
}

/** What HTML means by an entity, or else the reference as it is written. */
export function htmlEntity(name: string): string {
  return load('entities').decodeHTMLStrict(`&${name};`);
}
