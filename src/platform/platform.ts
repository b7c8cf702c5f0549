interface Decoded {
  text: string;
  /** The bytes that follow `text` are not valid in this encoding. */
  invalid?: boolean;
}

/** Decodes one input a piece at a time, holding back a character that is split between pieces. */
export type Charset = (bytes: Uint8Array, last: boolean) => Decoded;

/** Each stops at a zero byte where a member could start, and gives the bytes that it did not take. */
export interface Gzip {
  /** Throws a RangeError if there would be more than `limit` bytes. */
  unpack(bytes: Uint8Array, limit: number): { data: Uint8Array; rest: Uint8Array };
  /** Takes a piece at a time, and no piece at the end. */
  unpacker(): (bytes?: Uint8Array) => AsyncGenerator<Uint8Array, Uint8Array | undefined>;
}

/** All that differs between Node and a browser. `#platform` is the side that the build was made for. */
export interface Platform {
  /** Whether `work` finished in time. If not, it was cut off wherever it stood, with no `finally` run. */
  finishesWithin(milliseconds: number, work: () => void): boolean;
  /** Runs `work`, which loads a package that may require Node's own modules. */
  withRequire<T>(work: () => T): T;
  /** Undefined where code may not be made from text. */
  makeFunction(parameters: string[], body: string): ((...values: unknown[]) => unknown) | undefined;
  /** The bytes of the heap that last, and how many there may be. Undefined where that cannot be known. */
  heap(): { used: number; limit: number } | undefined;
  /** Frees all garbage at once, which is slow. */
  collectGarbage(): void;
  /** Undefined if the bytes are not valid UTF-8. A byte-order mark is kept. */
  fromUtf8(bytes: Uint8Array): string | undefined;
  isUtf8(bytes: Uint8Array): boolean;
  /** A character for each byte. Only those of ASCII can be relied on. */
  fromAscii(bytes: Uint8Array): string;
  /** Decodes stretches of `bytes`, which must be valid UTF-8 when they are asked for. */
  utf8Reader(bytes: Uint8Array): (start: number, end: number) => string;
  /** Puts a text's code units at the start of an array that has room for them. */
  copyCodes(text: string, codes: Uint16Array): void;
  /** An encoding that is better read this way than by TextDecoder. */
  charset(label: string): Charset | undefined;
  gzip: Gzip | undefined;
  /** Unpacks deflate data of about `size` bytes natively, if the runtime can. Each chunk stays valid. */
  inflate(pieces: Iterable<Uint8Array>, size: number): Iterable<Uint8Array> | undefined;
}
