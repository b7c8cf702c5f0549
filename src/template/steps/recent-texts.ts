const SLOTS = 1 << 14;
/** Code units in a slot, which is then one line of the processor's cache: a number in two, a length, and a text. */
const SLOT = 32;
const TEXT_AT = 3;

/** A number for each of some short texts. A Map is several times slower to find a text that was just cut from the input. */
export class RecentTexts {
  private readonly slots = new Uint16Array(SLOTS * SLOT);
  private readonly codes = new Uint16Array(SLOT);

  /** `numberOf` is asked if the text is not here. It then takes the place of any other with its hash. */
  constructor(private readonly numberOf: (text: string) => number) {}

  of(text: string): number {
    const { slots, codes } = this;
    const { length } = text;
    if (length === 0 || length > SLOT - TEXT_AT) return this.numberOf(text);
    let hash = 0x811c9dc5 | 0;
    for (let at = 0; at < length; at++) {
      const code = text.charCodeAt(at);
      codes[at] = code;
      hash = Math.imul(hash ^ code, 0x01000193);
    }
    const slot = ((hash ^ (hash >>> 16)) & (SLOTS - 1)) * SLOT;
    let same = 0;
    while (same < length && slots[slot + TEXT_AT + same] === codes[same]) same++;
    if (same === length && slots[slot + 2] === length)
      return (slots[slot] as number) | ((slots[slot + 1] as number) << 16);
    const number = this.numberOf(text);
    slots[slot] = number & 0xffff;
    slots[slot + 1] = number >>> 16;
    slots[slot + 2] = length;
    for (let at = 0; at < length; at++) slots[slot + TEXT_AT + at] = codes[at] as number;
    return number;
  }
}
