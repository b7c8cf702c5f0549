// Compact JSON as UTF-8. Records repeat their keys and are often mostly null, so each stretch between two values is
// encoded once and then copied, where `JSON.stringify` would escape every key anew.
import { Buffer } from 'node:buffer';
import { tooLarge } from '../base/limits.js';
import { ExactNumber } from '../base/number.js';
import { stringify } from '../base/stringify.js';
import type { Value, ValueObject } from '../base/value.js';
import { hasByte, hasControl } from '../base/words.js';
import type { Encoded, JsonOut } from '../template/run/sink.js';

const CAPACITY = 1 << 18;
/** Node cannot write text into a buffer of 2 GB or more. */
const MAX_WAITING = 2e9;
/** Keys that come from the input may never come again, so only so many are remembered, and only short ones. */
const MAX_KEYS = 5000;
const MAX_KEY_LENGTH = 200;
/** A double keeps this many digits as they are. */
const MAX_NUMERAL = 15;
const MAX_NULLS = 32;
/** From this length a text is copied sooner by Node than a character at a time. */
const LONG_TEXT = 16;
/** For most texts V8 knows at once that this cannot match. */
const BEYOND_LATIN_1 = /[^\0-\xff]/;
const needsCare = (word: number): boolean =>
  (word & 0x80808080) !== 0 || hasControl(word) || hasByte(word, 0x22222222) || hasByte(word, 0x5c5c5c5c);
const CARE = new Uint8Array(128).fill(1, 0, 32).fill(1, 34, 35).fill(1, 92, 93);

/** Amounts below this are written by their hundredths, which fit 31 bits. */
const MAX_AMOUNT = 2e7;

/** No eight bytes of UTF-8 are a NaN, so a double carries them unchanged. */
function encode(text: string): Encoded {
  const bytes = Buffer.from(text + ' '.repeat(7));
  const words = [bytes.length - 7];
  for (let at = 0; at + 8 <= bytes.length; at += 8) words.push(bytes.readDoubleLE(at));
  return words;
}

const NULL = encode('null');

/** A key, as it follows the keys before it in an object. */
class Key {
  /** The one that followed it the last time, and all that ever did. */
  next: Key | undefined = undefined;
  readonly followers = new Map<string, Key>();
  /** What stands before the first key of its value. */
  inner: Key | undefined = undefined;
  /** By how many nulls come just before it: their text and its own. */
  private readonly stretches: Encoded[] = [];

  constructor(
    readonly name = '',
    private readonly before?: Key,
  ) {}

  stretch(nulls: number): Encoded {
    return this.stretches[nulls] ?? this.encode(nulls);
  }

  private text(nulls: number): string {
    const own = `${this.before?.before ? ',' : '{'}${JSON.stringify(this.name)}:`;
    return nulls === 0 ? own : `${this.before?.text(nulls - 1)}null${own}`;
  }

  private encode(nulls: number): Encoded {
    const stretch = encode(this.text(nulls));
    this.stretches[nulls] = stretch;
    return stretch;
  }
}

export class JsonBytes implements JsonOut {
  length = 0;
  readonly encode = encode;
  private capacity = CAPACITY;
  private bytes = Buffer.allocUnsafeSlow(CAPACITY);
  private view = new DataView(this.bytes.buffer, this.bytes.byteOffset, CAPACITY);
  private readonly root = new Key();
  private keyCount = 0;

  /** What `write` is given is valid only until it returns. With `waits`, it is called only by `flush`. */
  constructor(
    private readonly write: (data: string | Uint8Array) => void,
    private readonly waits = false,
  ) {}

  get isFull(): boolean {
    return this.length > CAPACITY / 2;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.write(this.bytes.subarray(0, length));
  }

  mark(code: number): void {
    this.makeRoom(1);
    this.bytes[this.length++] = code;
  }

  text(text: string): void {
    const room = text.length > CAPACITY ? Buffer.byteLength(text) : 3 * text.length;
    this.makeRoom(room);
    if (room > this.capacity) this.write(text);
    else this.length += this.bytes.write(text, this.length);
  }

  value(value: Value, owner = this.root): void {
    if (typeof value === 'string') this.string(value);
    else if (typeof value === 'number' && value >>> 0 === value) this.count(value);
    else if (typeof value === 'number') this.number(value);
    else if (value === null) this.copy(NULL);
    else if (typeof value !== 'object') this.word(`${value}`);
    else if (Array.isArray(value)) {
      this.mark(91);
      for (let index = 0; index < value.length; index++) {
        if (index > 0) this.mark(44);
        this.value(value[index] as Value, owner);
      }
      this.mark(93);
    } else if (value instanceof ExactNumber) this.text(value.digits);
    else this.object(value, owner);
  }

  reopen(start: number): number {
    this.length = this.length === start + 2 ? start : this.length - 1;
    return this.length;
  }

  join(start: number, seam: number): void {
    const { bytes } = this;
    const hasMembers = bytes[seam] === 123 && this.length > seam + 2;
    if (seam > start) bytes[seam] = 44;
    if (hasMembers) return;
    this.length = seam;
    if (seam === start) this.mark(123);
    this.mark(125);
  }

  utf8(source: DataView, start: number, end: number): void {
    this.makeRoom(2 * (end - start) + 2);
    const { bytes, view } = this;
    let { length } = this;
    bytes[length++] = 34;
    for (let at = start; at < end; ) {
      const word = at + 4 <= end ? source.getInt32(at, true) : 0;
      if (!hasControl(word) && !hasByte(word, 0x22222222) && !hasByte(word, 0x5c5c5c5c)) {
        view.setInt32(length, word, true);
        length += 4;
        at += 4;
        continue;
      }
      const byte = source.getUint8(at++);
      if (byte < 32 || byte === 34 || byte === 92) bytes[length++] = 92;
      bytes[length++] = byte >= 32 ? byte : byte === 10 ? 110 : byte === 9 ? 116 : 114;
    }
    bytes[length] = 34;
    this.length = length + 1;
  }

  numeral(source: DataView, start: number, end: number, takesPoint: boolean): boolean {
    if (end - start > MAX_NUMERAL) return false;
    this.makeRoom(MAX_NUMERAL);
    const { bytes } = this;
    let { length } = this;
    let at = start;
    if (source.getUint8(at) === 45) bytes[length++] = source.getUint8(at++);
    // A zero in front may have to go, and a tiny number is written with an exponent.
    if (at >= end || source.getUint8(at) <= 48) return false;
    let kept = length;
    for (let isFraction = false; at < end; at++) {
      const byte = source.getUint8(at);
      bytes[length++] = byte;
      if (byte === 46 && takesPoint && !isFraction && at + 1 < end) isFraction = true;
      else if (byte < 48 || byte > 57) return false;
      else if (!isFraction || byte !== 48) kept = length;
    }
    this.length = kept;
    return true;
  }

  private object(object: ValueObject, owner: Key): void {
    owner.inner ??= new Key();
    let key: Key | undefined = owner.inner;
    let nulls = 0;
    let isEmpty = true;
    for (const name in object) {
      const value = object[name] as Value;
      const next: Key | undefined = key?.next?.name === name ? key.next : key && this.follower(key, name);
      if (!next || nulls === MAX_NULLS) nulls = this.endNulls(key, nulls);
      key = next;
      if (!key) {
        this.mark(isEmpty ? 123 : 44);
        this.string(name);
        this.mark(58);
        this.value(value, owner);
      } else if (value === null) nulls++;
      else {
        this.copy(key.stretch(nulls));
        nulls = 0;
        this.value(value, key);
      }
      isEmpty = false;
    }
    if (isEmpty) this.mark(123);
    this.endNulls(key, nulls);
    this.mark(125);
  }

  /** Writes the nulls that wait, of which `key` has the last. */
  private endNulls(key: Key | undefined, nulls: number): 0 {
    if (key && nulls > 0) {
      this.copy(key.stretch(nulls - 1));
      this.copy(NULL);
    }
    return 0;
  }

  private follower(key: Key, name: string): Key | undefined {
    key.next = key.followers.get(name);
    if (!key.next && this.keyCount < MAX_KEYS && name.length <= MAX_KEY_LENGTH) {
      this.keyCount++;
      key.next = new Key(name, key);
      key.followers.set(name, key.next);
    }
    return key.next;
  }

  copy(stretch: Encoded): void {
    this.makeRoom(8 * stretch.length);
    const { view, length } = this;
    for (let at = 1; at < stretch.length; at++) view.setFloat64(length + 8 * at - 8, stretch[at] as number, true);
    this.length = length + ((stretch[0] as number) | 0);
  }

  /** Most fractions are amounts of money, whose digits are found far sooner than those of any double. */
  private number(value: number): void {
    const size = Math.abs(value);
    const hundredths = size < MAX_AMOUNT ? (size * 100 + 0.5) | 0 : 0;
    if (hundredths / 100 !== size) {
      this.word(`${value}`);
      return;
    }
    if (value < 0) this.mark(45);
    this.count((hundredths / 100) | 0);
    const rest = hundredths % 100;
    if (rest === 0) return;
    this.mark(46);
    this.mark(48 + ((rest / 10) | 0));
    if (rest % 10 > 0) this.mark(48 + (rest % 10));
  }

  private count(value: number): void {
    this.makeRoom(10);
    const { bytes, length } = this;
    let end = length + 1;
    for (let rest = value; rest > 9; rest = (rest / 10) >>> 0) end++;
    for (let at = end - 1, rest = value; at >= length; at--, rest = (rest / 10) >>> 0) bytes[at] = 48 + (rest % 10);
    this.length = end;
  }

  private word(text: string): void {
    this.makeRoom(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length = length + text.length;
  }

  private string(text: string): void {
    const size = text.length;
    if (size + 2 > CAPACITY || !this.plainString(text, size)) this.text(stringify(text));
  }

  /** Writes a text, unless it has a character that is not ASCII or must be escaped. */
  private plainString(text: string, size: number): boolean {
    this.makeRoom(size + 2);
    const { bytes, length } = this;
    if (size >= LONG_TEXT) {
      if (BEYOND_LATIN_1.test(text)) return false;
      const { view } = this;
      const last = length + bytes.write(text, length + 1, 'latin1') - 3;
      for (let at = length + 1; at < last; at += 4) if (needsCare(view.getInt32(at, true))) return false;
      if (needsCare(view.getInt32(last, true))) return false;
    } else {
      let care = 0;
      for (let at = 0; at < size; at++) {
        const code = text.charCodeAt(at);
        care |= (CARE[code & 127] as number) | (code >> 7);
        bytes[length + 1 + at] = code;
      }
      if (care !== 0) return false;
    }
    bytes[length] = bytes[length + size + 1] = 34;
    this.length = length + size + 2;
    return true;
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.capacity) return;
    if (this.waits) this.grow(this.length + count);
    else this.flush();
  }

  private grow(needed: number): void {
    if (needed > MAX_WAITING) throw tooLarge('the result for one record', MAX_WAITING);
    const capacity = Math.min(2 * needed, MAX_WAITING);
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    const view = new DataView(bytes.buffer, bytes.byteOffset, capacity);
    // With no call among these, the regex guard cannot cut in between.
    this.bytes = bytes;
    this.view = view;
    this.capacity = capacity;
  }
}
