// Checks JSON without building anything. Each function gives the offset after what it passed, or -1 if it is unsure.
// The codes end in a 0, at which every loop stops.

/** Deeper values are left to the parser, which knows the nesting limit. */
export const MAX_DEPTH = 64;

const ESCAPED = [...'"\\/bfnrt'].map((char) => char.charCodeAt(0));
const WORDS = ['true', 'false', 'null'].map((word) => [...word].map((char) => char.charCodeAt(0)));

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isHex = (code: number): boolean => isDigit(code) || ((code | 32) >= 97 && (code | 32) <= 102);

export function skipBlanks(codes: Uint16Array, from: number): number {
  let at = from;
  let code = codes[at] as number;
  while (code <= 32 && (code === 32 || code === 10 || code === 9 || code === 13)) code = codes[++at] as number;
  return at;
}

/** Passes the characters of a string that stand for themselves. */
export function skipPlain(codes: Uint16Array, from: number): number {
  let at = from;
  let code = codes[at] as number;
  while (code > 34 ? code !== 92 : code >= 32 && code < 34) code = codes[++at] as number;
  return at;
}

/** `from` is inside the string. */
export function skipString(codes: Uint16Array, from: number): number {
  for (let at = skipPlain(codes, from); ; at = skipPlain(codes, at)) {
    if (codes[at] === 34) return at + 1;
    if (codes[at] !== 92) return -1;
    const code = codes[at + 1] as number;
    at += 2;
    if (code === 117) {
      for (const end = at + 4; at < end; at++) if (!isHex(codes[at] as number)) return -1;
    } else if (!ESCAPED.includes(code)) return -1;
  }
}

function skipDigits(codes: Uint16Array, from: number): number {
  let at = from;
  while (isDigit(codes[at] as number)) at++;
  return at === from ? -1 : at;
}

function skipNumber(codes: Uint16Array, from: number): number {
  let at = codes[from] === 45 ? from + 1 : from;
  at = codes[at] === 48 ? at + 1 : skipDigits(codes, at);
  if (at !== -1 && codes[at] === 46) at = skipDigits(codes, at + 1);
  if (at === -1 || ((codes[at] as number) | 32) !== 101) return at;
  return skipDigits(codes, codes[at + 1] === 43 || codes[at + 1] === 45 ? at + 2 : at + 1);
}

function skipWord(codes: Uint16Array, from: number): number {
  const word = WORDS[codes[from] === 116 ? 0 : codes[from] === 102 ? 1 : 2] as number[];
  for (let at = 0; at < word.length; at++) if (codes[from + at] !== word[at]) return -1;
  return from + word.length;
}

/** Passes from the end of a key to the start of its value. */
export function skipColon(codes: Uint16Array, from: number): number {
  if (from === -1) return -1;
  const at = skipBlanks(codes, from);
  return codes[at] === 58 ? skipBlanks(codes, at + 1) : -1;
}

function skipContainer(codes: Uint16Array, from: number, depth: number): number {
  if (depth > MAX_DEPTH) return -1;
  const close = (codes[from] as number) + 2;
  let at = skipBlanks(codes, from + 1);
  if (codes[at] === close) return at + 1;
  for (; ; at = skipBlanks(codes, at + 1)) {
    if (close === 125) at = codes[at] === 34 ? skipColon(codes, skipString(codes, at + 1)) : -1;
    if (at !== -1) at = skipValue(codes, at, depth + 1);
    if (at === -1) return -1;
    at = skipBlanks(codes, at);
    if (codes[at] !== 44) return codes[at] === close ? at + 1 : -1;
  }
}

export function skipValue(codes: Uint16Array, from: number, depth: number): number {
  const code = codes[from] as number;
  if (code === 34) return skipString(codes, from + 1);
  if (code <= 57) return skipNumber(codes, from);
  return code === 123 || code === 91 ? skipContainer(codes, from, depth) : skipWord(codes, from);
}
