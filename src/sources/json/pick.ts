// Builds only the members that a template needs, and checks the rest. At any fault, and at the end of the text, it gives
// up, and the value is read in the usual way, which says what is wrong and where.
import { codesOf } from '../../base/codes.js';
import { numberAsSpelt, shortNumber } from '../../base/number.js';
import { START } from '../../base/position.js';
import type { Value, ValueObject } from '../../base/value.js';
import type { Needs } from './needs.js';
import { JsonParser } from './parse.js';
import { parseQuickly } from './quick.js';
import { MAX_DEPTH, skipBlanks, skipColon, skipPlain, skipString, skipValue } from './skip.js';

/** V8 copies a slice up to this length. A longer one would keep all of its piece in memory. */
const COPIED_LENGTH = 12;

/** Where the value that was last picked ends. */
let end = 0;

function numberOf(digits: string): Value {
  const short = shortNumber(digits);
  const isSpeltAlike = short >= 1e-6 && (digits.charCodeAt(digits.length - 1) !== 48 || !digits.includes('.'));
  return isSpeltAlike ? short : numberAsSpelt(digits);
}

function wholeValue(text: string, codes: Uint16Array, from: number, depth: number): Value | undefined {
  end = skipValue(codes, from, depth);
  if (end === -1) return undefined;
  const code = codes[from] as number;
  if (code === 34) {
    const isShort = end - from - 2 <= COPIED_LENGTH && skipPlain(codes, from + 1) === end - 1;
    return isShort ? text.slice(from + 1, end - 1) : JSON.parse(text.slice(from, end));
  }
  if (code <= 57) return numberOf(text.slice(from, end));
  if (code !== 123 && code !== 91) return code === 110 ? null : code === 116;
  const part = text.slice(from, end);
  return parseQuickly(part, 0, true) ?? new JsonParser(part, START).document();
}

function memberAt(members: Needs[], codes: Uint16Array, from: number, to: number): Needs | undefined {
  for (let index = 0; index < members.length; index++) {
    const { key } = members[index] as Needs;
    if (key.length !== to - from) continue;
    let at = from;
    while (at < to && codes[at] === key.charCodeAt(at - from)) at++;
    if (at === to) return members[index];
  }
  return undefined;
}

function memberNamed(members: Needs[], name: string): Needs | undefined {
  return members.find(({ key }) => key === name);
}

function pick(text: string, codes: Uint16Array, from: number, needs: Needs, depth: number): Value | undefined {
  const { isWhole, members, children } = needs;
  if (!isWhole && depth <= MAX_DEPTH) {
    if (codes[from] === 123 && !children) return objectOf(text, codes, from, members, depth);
    if (codes[from] === 91 && children && members.length === 0) return listOf(text, codes, from, children, depth);
  }
  return wholeValue(text, codes, from, depth);
}

function listOf(text: string, codes: Uint16Array, from: number, needs: Needs, depth: number): Value | undefined {
  const items: Value[] = [];
  let at = skipBlanks(codes, from + 1);
  for (let more = codes[at] !== 93; more; ) {
    const item = pick(text, codes, at, needs, depth + 1);
    if (item === undefined) return undefined;
    items.push(item);
    at = skipBlanks(codes, end);
    more = codes[at] === 44;
    if (more) at = skipBlanks(codes, at + 1);
  }
  end = at + 1;
  return codes[at] === 93 ? items : undefined;
}

function objectOf(text: string, codes: Uint16Array, from: number, members: Needs[], depth: number): Value | undefined {
  const object: ValueObject = {};
  let at = skipBlanks(codes, from + 1);
  for (let more = codes[at] !== 125; more; ) {
    if (codes[at] !== 34) return undefined;
    const plainEnd = skipPlain(codes, at + 1);
    const keyEnd = skipString(codes, plainEnd);
    const start = skipColon(codes, keyEnd);
    if (start === -1) return undefined;
    const member =
      keyEnd === plainEnd + 1
        ? memberAt(members, codes, at + 1, plainEnd)
        : memberNamed(members, JSON.parse(text.slice(at, keyEnd)));
    if (member) {
      const value = pick(text, codes, start, member, depth + 1);
      if (value === undefined) return undefined;
      object[member.key] = value;
    }
    at = member ? end : skipValue(codes, start, depth + 1);
    if (at === -1) return undefined;
    at = skipBlanks(codes, at);
    more = codes[at] === 44;
    if (more) at = skipBlanks(codes, at + 1);
  }
  end = at + 1;
  return codes[at] === 125 ? object : undefined;
}

/** The object that starts at `from`, if it is sound and ends in this text. */
export function pickObject(text: string, from: number, needs: Needs): { value: Value; end: number } | undefined {
  const codes = codesOf(text);
  const value = codes?.[from] === 123 ? pick(text, codes, from, needs, 0) : undefined;
  return value === undefined ? undefined : { value, end };
}

/** The sound items of a list from `from` on, as far as a comma follows each, and the offset after the last comma. */
export function pickItems(text: string, from: number, needs: Needs, depth: number): { values: Value[]; end: number } {
  const values: Value[] = [];
  let done = from;
  const codes = codesOf(text);
  while (codes) {
    const value = pick(text, codes, skipBlanks(codes, done), needs, depth);
    if (value === undefined) break;
    const after = skipBlanks(codes, end);
    if (codes[after] !== 44) break;
    values.push(value);
    done = after + 1;
  }
  return { values, end: done };
}
