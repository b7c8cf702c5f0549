// The references that mean the same in every document: the five predefined entities, and characters by number.

const HASH = 35;
const SEMICOLON = 59;
const LETTER_X = 120;
/** Enough for any character, with a zero or two in front. */
const MAX_DIGITS = 7;

const wordOf = (text: string): number => [...text].reduceRight((word, char) => (word << 8) | char.charCodeAt(0), 0);
const [LT, GT, AMP, QUOT, APOS] = ['lt;', 'gt;', 'amp;', 'quot', 'apos'].map(wordOf);

/** A character, and the length of the reference to it, in one number. */
const packed = (code: number, length: number): number => (code << 4) | length;
export const codeOf = (reference: number): number => reference >> 4;
export const lengthOf = (reference: number): number => reference & 15;

function isCharacter(code: number): boolean {
  if (code < 32) return code === 9 || code === 10 || code === 13;
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) || (code >= 0x10000 && code <= 0x10ffff);
}

function numbered(view: DataView, start: number): number {
  const base = view.getUint8(start + 2) === LETTER_X ? 16 : 10;
  const first = start + (base === 16 ? 3 : 2);
  let code = 0;
  for (let at = first; at <= first + MAX_DIGITS; at++) {
    const byte = view.getUint8(at);
    if (byte === SEMICOLON) return isCharacter(code) ? packed(code, at + 1 - start) : 0;
    const letter = (byte | 32) - 97;
    const digit = byte >= 48 && byte <= 57 ? byte - 48 : letter >= 0 ? letter + 10 : base;
    if (digit >= base) break;
    code = code * base + digit;
  }
  return 0;
}

/** The reference whose `&` is at `at`, for `codeOf` and `lengthOf`. It is 0 for any other, and for a faulty one. */
export function referenceAt(view: DataView, at: number): number {
  const word = view.getInt32(at + 1, true);
  if (word === AMP) return packed(38, 5);
  if ((word & 0xffffff) === LT) return packed(60, 4);
  if ((word & 0xffffff) === GT) return packed(62, 4);
  if (word === QUOT || word === APOS)
    return view.getUint8(at + 5) === SEMICOLON ? packed(word === QUOT ? 34 : 39, 6) : 0;
  return (word & 255) === HASH ? numbered(view, at) : 0;
}
