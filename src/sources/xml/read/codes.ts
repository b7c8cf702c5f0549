import { platform } from '#platform';

/** A text's code units, and then a zero, which ends every scan. Reading these is far quicker than `charCodeAt`. */
export type Codes = Uint16Array;

/** `spare` is filled if it has room. */
export function codesOf(text: string, spare?: Codes): Codes {
  const codes = spare && spare.length > text.length ? spare : new Uint16Array(text.length + 1 + (spare ? 1024 : 0));
  platform.copyCodes(text, codes);
  codes[text.length] = 0;
  return codes;
}

/** The offset of the first character from `from` on that is not a blank, or the text's length. */
export function pastBlanks(codes: Codes, from: number): number {
  let at = from;
  for (let code = codes[at]; code === 32 || code === 10 || code === 9 || code === 13; ) code = codes[++at];
  return at;
}
