const EACH_BYTE = 0x01010101;
const TOP_BITS = ~0x7f7f7f7f;

/**
 * The offset of the next `<`, `&`, `mark`, control character or byte past ASCII. It tries four bytes at a time: each
 * subtraction sets the top bit of a byte that is sought, and of none before it.
 */
export function nextMark(view: DataView, from: number, mark: number): number {
  const marks = Math.imul(mark, EACH_BYTE);
  for (let at = from; ; at += 4) {
    const word = view.getInt32(at, true);
    const signs = ((word ^ 0x3c3c3c3c) - EACH_BYTE) | ((word ^ 0x26262626) - EACH_BYTE) | ((word ^ marks) - EACH_BYTE);
    const found = (signs | word | (word - 0x20202020)) & TOP_BITS;
    if (found !== 0) return at + 3 - (Math.clz32(found ^ (found - 1)) >> 3);
  }
}
