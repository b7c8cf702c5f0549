import { isName } from '../read/grammar.js';
import type { Names, Spelling } from '../read/names.js';
import type { Piece } from './piece.js';

const CACHE_SIZE = 1 << 12;

const IS_NAME_BYTE = new Uint8Array(256).fill(1, 128);
for (const range of ['AZ', 'az', '09', '__', '::', '-.'])
  IS_NAME_BYTE.fill(1, range.charCodeAt(0), range.charCodeAt(1) + 1);

function encode(spelling: Spelling): void {
  const bytes = new TextEncoder().encode(`${spelling.written}\0\0\0\0`);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  spelling.size = bytes.length - 4;
  spelling.surplus = spelling.size - spelling.written.length;
  let at = 0;
  for (; at + 4 < spelling.size; at += 4) spelling.words.push(view.getInt32(at, true));
  spelling.lastWord = view.getInt32(at, true);
  spelling.lastMask = (-1 >>> (8 * (at + 4 - spelling.size))) | 0;
}

/** Whether the bytes at `at` begin with this name. */
export function startsWith(view: DataView, at: number, spelling: Spelling): boolean {
  if (spelling.size === 0) encode(spelling);
  const last = (spelling.size - 1) >> 2;
  for (let index = 0; index < last; index++)
    if (view.getInt32(at + 4 * index, true) !== spelling.words[index]) return false;
  return (view.getInt32(at + 4 * last, true) & spelling.lastMask) === spelling.lastWord;
}

/** Finds the names of elements and attributes in bytes, without making strings. */
export class Spellings {
  private readonly recent: (Spelling | undefined)[] = new Array(CACHE_SIZE).fill(undefined);

  constructor(
    private readonly piece: Piece,
    private readonly names: Names,
  ) {}

  /** The name at `at`, if it is one and is whole. Records repeat their order, so `guess` is mostly right. */
  at(at: number, guess: Spelling | undefined): Spelling | undefined {
    const { bytes, view } = this.piece;
    const isRight =
      guess !== undefined && startsWith(view, at, guess) && IS_NAME_BYTE[bytes[at + guess.size] as number] === 0;
    return isRight ? guess : this.search(at);
  }

  private search(start: number): Spelling | undefined {
    const { piece } = this;
    const { bytes } = piece;
    let end = start;
    let hash = 0;
    while (IS_NAME_BYTE[bytes[end] as number] === 1) hash = (hash * 31 + (bytes[end++] as number)) & (CACHE_SIZE - 1);
    const known = this.recent[hash];
    if (known?.size === end - start && startsWith(piece.view, start, known)) return known;
    const written = piece.markup(start, end);
    if (end === piece.length || !isName(written)) return undefined;
    const spelling = this.names.spelling(written);
    if (spelling.size === 0) encode(spelling);
    this.recent[hash] = spelling;
    return spelling;
  }
}
