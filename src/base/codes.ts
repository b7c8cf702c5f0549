import { platform } from '#platform';

/** Room for a few pieces of input. A longer text is not worth a copy. */
const MAX_TEXT = 1 << 18;

let codes: Uint16Array | undefined;
let held = '';

/** The code units of a text and then a 0, which are quicker to scan than the text. They hold until the next call. */
export function codesOf(text: string): Uint16Array | undefined {
  if (text.length >= MAX_TEXT) return undefined;
  codes ??= new Uint16Array(MAX_TEXT);
  if (text !== held) {
    platform.copyCodes(text, codes);
    codes[text.length] = 0;
  }
  // Also when it is equal, since a string is quick to compare only with itself.
  held = text;
  return codes;
}
