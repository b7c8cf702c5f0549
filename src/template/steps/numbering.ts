import { compareNumbers, ExactNumber, isNumeric, numberKey } from '../../base/number.js';
import { detached, isObject, type Value } from '../../base/value.js';
import { RecentTexts } from './recent-texts.js';

/** After so many texts it pays to set up a quicker way to find them. */
const MANY_TEXTS = 5000;

/** One number for each pair, and a small one for small ones (Szudzik's pairing). */
const paired = (a: number, b: number): number => (a >= b ? a * a + a + b : a + b * b);

/** The same text for equal values. */
function keyOf(value: Value): string {
  if (isNumeric(value)) return numberKey(value);
  if (Array.isArray(value)) return `[${value.map(keyOf)}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{${Object.entries(value).map(keyOf).sort()}}`;
}

/** Numbers distinct values from 0, in the order that they are met. `1.0` and `1` are one number, and `"1"` is another thing. */
export class Numbering {
  private readonly scalars = new Map<Value, number>();
  private readonly others = new Map<Value, number>();
  /** For each place in a list after the first: its values, and their pairs with all that stands before them. */
  private readonly later: { values: Numbering; pairs: Numbering }[] = [];
  private textsToGo: number;
  private recent: RecentTexts | undefined = undefined;

  /** The quicker way to find texts takes a megabyte, which is too much if each group has a numbering. */
  constructor({ isOneOfMany = false } = {}) {
    this.textsToGo = isOneOfMany ? -1 : MANY_TEXTS;
  }

  get size(): number {
    return this.scalars.size + this.others.size;
  }

  /** Numbers lists of one length, in place of single values. */
  ofAll(values: Value[]): number {
    let number = values.length === 0 ? 0 : this.of(values[0] as Value);
    for (let at = 1; at < values.length; at++) {
      if (at > this.later.length) this.later.push({ values: new Numbering(), pairs: new Numbering() });
      const place = this.later[at - 1] as Numbering['later'][number];
      number = place.pairs.of(paired(number, place.values.of(values[at] as Value)));
    }
    return number;
  }

  of(value: Value): number {
    if (typeof value === 'string') {
      if (this.recent) return this.recent.of(value);
      if (--this.textsToGo === 0) this.recent = new RecentTexts((text) => this.enter(this.scalars, text));
    }
    if (typeof value !== 'object' || value === null) return this.enter(this.scalars, value);
    const near = value instanceof ExactNumber ? Number(value.digits) : Number.NaN;
    const isDouble = Number.isFinite(near) && compareNumbers(near, value as ExactNumber) === 0;
    return isDouble ? this.enter(this.scalars, near) : this.enter(this.others, keyOf(value));
  }

  private enter(known: Map<Value, number>, key: Value): number {
    let number = known.get(key);
    if (number === undefined) {
      number = this.size;
      known.set(detached(key), number);
    }
    return number;
  }
}
