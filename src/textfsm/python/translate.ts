// A Python regex as a JavaScript one, where the two engines would agree.
import { type CharSet, type Parsed, type Part, partsIn, some, widthOf } from './tree.js';

const ASCII = { d: '0-9', s: '\\t-\\r ', w: '\\w' };
const UNICODE = {
  d: '\\p{Nd}',
  s: '\\t-\\r\\x1c- \\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000',
  w: '\\p{L}\\p{N}_',
};

/** Whether the classes of ASCII are enough for a text. They compile and match much faster. */
export const isPlain = (text: string): boolean => !/[^\0-\x1b -\x7f]/.test(text);

const spelt = (code: number): string => `\\u{${code.toString(16)}}`;

export function setSource({ ranges, shorthands, isNegated, isAscii }: CharSet, forPlain: boolean): string {
  const classes = forPlain || isAscii ? ASCII : UNICODE;
  let members = ranges.map(([from, to]) => (from === to ? spelt(from) : `${spelt(from)}-${spelt(to)}`)).join('');
  const inverses: string[] = [];
  for (const shorthand of shorthands) {
    const lower = shorthand.toLowerCase() as keyof typeof classes;
    if (lower === shorthand) members += classes[lower];
    else inverses.push(`[^${classes[lower]}]`);
  }
  if (inverses.length === 0) return `[${isNegated ? '^' : ''}${members}]`;
  const choices = members === '' ? inverses : [...inverses, `[${members}]`];
  if (isNegated) return `(?:(?!${choices.join('|')})[^])`;
  // A lookahead is never gone back into, so a character that two choices take is not tried twice.
  return choices.length === 1 ? (choices[0] as string) : `(?:(?=${choices.join('|')})[^])`;
}

export function edgeSource({ edge, isAscii }: Extract<Part, { kind: 'edge' }>, forPlain: boolean): string {
  if (edge === 'start' || edge === 'end') return edge === 'start' ? '^' : '$';
  const word = `[${UNICODE.w}]`;
  const boundary = forPlain || isAscii ? '\\b' : `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
  // In Python an empty text has no place of either kind.
  return edge === 'word' ? boundary : `(?!${boundary}|^$)`;
}

/** Whether each of the wanted groups in a part takes part in every match of it. */
function alwaysCaptures(part: Part, isWanted: (part: Part) => boolean): boolean {
  const mayPassOver = part.kind === 'choice' || part.kind === 'look' || (part.kind === 'repeat' && part.min === 0);
  return partsIn(part).every((inner) => (mayPassOver ? !some(inner, isWanted) : alwaysCaptures(inner, isWanted)));
}

/**
 * JavaScript forgets a repeat's groups at each turn, refuses a turn that takes nothing, matches a backreference to a
 * group that took no part, and has one flag for the case of all letters.
 */
function isTranslatable(root: Part, isWanted: (part: Part) => boolean): boolean {
  const hasCase = (ignores: boolean): boolean =>
    some(root, (part) => part.kind === 'set' && part.ignoresCase === ignores);
  const differs = (part: Part): boolean =>
    ['atomic', 'backreference', 'condition'].includes(part.kind) ||
    (part.kind === 'repeat' && part.max > 1 && (widthOf(part.body)[0] === 0 || !alwaysCaptures(part.body, isWanted)));
  return !(hasCase(true) && hasCase(false)) && !some(root, differs);
}

/** A sticky regex whose groups are the named ones, in order. Undefined if it might match otherwise than in Python. */
export function translate({ root, names }: Parsed, forPlain: boolean): RegExp | undefined {
  const wanted = new Set(names.values());
  const isWanted = (part: Part): boolean => part.kind === 'group' && wanted.has(part.index);
  if (!isTranslatable(root, isWanted)) return undefined;
  const write = (part: Part): string => {
    const inner = partsIn(part).map(write);
    switch (part.kind) {
      case 'set':
        return setSource(part, forPlain);
      case 'edge':
        return edgeSource(part, forPlain);
      case 'choice':
        return `(?:${inner.join('|')})`;
      case 'look':
        return `(?${part.behind === undefined ? '' : '<'}${part.isNegated ? '!' : '='}${inner})`;
      case 'repeat': {
        const { min, max, isLazy } = part;
        if (min === 0 && max === 1) return isLazy ? `(?:|${inner})` : `(?:${inner}|)`;
        return `(?:${inner}){${min},${Number.isFinite(max) ? max : ''}}${isLazy ? '?' : ''}`;
      }
      default:
        return isWanted(part) ? `(${inner})` : inner.join('');
    }
  };
  return new RegExp(write(root), some(root, (part) => part.kind === 'set' && part.ignoresCase) ? 'iuy' : 'uy');
}
