import { tagOf } from '../base/value.js';

export type Chunk = Uint8Array | string;

export const NO_BYTES: Uint8Array = new Uint8Array();

export const isChunk = (input: unknown): input is Chunk => typeof input === 'string' || tagOf(input) === 'Uint8Array';

/** Always a copy. */
export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** A character for each code point. */
export function fromCodes(codes: Uint8Array | readonly number[]): string {
  let text = '';
  for (let at = 0; at < codes.length; at += 8192) {
    text += String.fromCodePoint.apply(undefined, codes.slice(at, at + 8192) as number[]);
  }
  return text;
}

/** Bytes that can be read in any order. */
export interface ByteSource {
  size: number;
  /** Gives fewer bytes only at the end. They stay valid, and must not be changed. */
  read(at: number, length: number): Uint8Array;
}

export function sourceOf(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) };
}
