// A regex as a tree whose leaves are sets of characters.
import { QUANTIFIER } from './facts.js';

/** A bit for each character of an alphabet that tells all the regex's classes apart. The first 256 are Latin-1. */
export type CharSet = bigint;

export type RegexNode =
  | { kind: 'char'; set: CharSet }
  /** `^`, `$` or a word's edge: it holds only before one of `set`. */
  | { kind: 'edge'; set: CharSet }
  | { kind: 'backreference' }
  | { kind: 'group'; branches: RegexNode[][] }
  | { kind: 'look'; branches: RegexNode[][]; next: 'required' | 'barred' | undefined }
  | { kind: 'repeat'; body: RegexNode; least: number; most: number };

export const ANY: CharSet = -1n;
const LINE_FEED: CharSet = 1n << 10n;

/** Where the ranges of `\s` and `.` start or end. */
const SPACES = '\u1680\u2000\u200a\u2028\u2029\u202f\u205f\u3000\ufeff';
const LATIN_1 = String.fromCharCode(...Array(256).keys());

/** Two classes that share a character share the start of a range, which is a character that they name or the next. */
function alphabetOf(source: string): string {
  const named = source.replace(/\\u([\da-f]{4})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const codes = `\xff${SPACES}${named.replace(/[\0-\xff]/g, '')}`.split('').map((char) => char.charCodeAt(0));
  return LATIN_1 + String.fromCharCode(...new Set(codes.flatMap((code) => [code, code + 1])));
}

function setsOf(source: string, flags: string): (atom: string) => CharSet {
  const alphabet = alphabetOf(source);
  const known = new Map<string, CharSet>();
  return (atom) => {
    if (/^[ !-\-/-~]$/.test(atom) && !flags.includes('i')) return 1n << BigInt(atom.charCodeAt(0));
    let set = known.get(atom);
    if (set === undefined) {
      set = 0n;
      for (const { index, 0: run } of alphabet.matchAll(new RegExp(`(?:${atom})+`, `${flags}g`)))
        set |= ((1n << BigInt(run.length)) - 1n) << BigInt(index);
      known.set(atom, set);
    }
    return set;
  };
}

/** The end of the text counts as a line feed. `takesLineFeed` says that some part of it may read past one. */
export function regexTree(tokens: string[], flags: string): { root: RegexNode; takesLineFeed: boolean } {
  const source = tokens.join('');
  // Unicode, its letter case, flags within and the odder escapes are not followed: any class may then be any character.
  const isBlind =
    /[uv]/.test(flags) ||
    (flags.includes('i') && /[^\0-\x7f]|\\[ux]/.test(source)) ||
    tokens.some((token) => /^(?:\\\d\d|\\c$|\(\?[a-z-])/.test(token));
  const setOf = isBlind ? (): CharSet => ANY : setsOf(source, flags.replace(/[^is]/g, ''));
  let takesLineFeed = isBlind;
  let at = 0;

  // What looks behind is matched backwards, so there the next character is the one before.
  const nodeOf = (token: string, isBackward: boolean): RegexNode => {
    if (/^\(\?<?[=!]/.test(token))
      return {
        kind: 'look',
        branches: branches(token[2] === '<'),
        next: isBackward || token[2] === '<' ? undefined : token === '(?=' ? 'required' : 'barred',
      };
    if (token[0] === '(') return { kind: 'group', branches: branches(isBackward) };
    if (/^\\[1-9k]/.test(token)) return { kind: 'backreference' };
    if (/^(?:[$^]|\\[bB])$/.test(token))
      return { kind: 'edge', set: token === (isBackward ? '^' : '$') ? setOf('[\\n\\r\\u2028\\u2029]') : ANY };
    takesLineFeed ||= (setOf(token) & LINE_FEED) !== 0n;
    return { kind: 'char', set: setOf(token) };
  };

  const branches = (isBackward: boolean): RegexNode[][] => {
    let nodes: RegexNode[] = [];
    const all = [nodes];
    for (let token = tokens[at++]; token !== undefined && token !== ')'; token = tokens[at++]) {
      const [mark, from = token[0] === '+' ? '1' : '0', comma = ',', to = ''] = QUANTIFIER.exec(token) ?? [];
      if (mark) {
        const most = mark[0] === '?' ? 1 : Number(comma ? to || Number.POSITIVE_INFINITY : from);
        nodes.push({ kind: 'repeat', body: nodes.pop() as RegexNode, least: Number(from), most });
      } else if (token === '|') {
        nodes = [];
        all.push(nodes);
      } else nodes.push(nodeOf(token, isBackward));
    }
    return isBackward ? all.map((each) => each.reverse()) : all;
  };

  const root: RegexNode = { kind: 'group', branches: branches(false) };
  return { root, takesLineFeed };
}

/** 1 for each Latin-1 character of the set, by its code. */
export function latin1In(set: CharSet): Uint8Array {
  const bits = BigInt.asUintN(256, set).toString(2);
  const codes = new Uint8Array(256);
  for (let code = 0; code < bits.length; code++) codes[code] = bits.charCodeAt(bits.length - 1 - code) & 1;
  return codes;
}
