// Tests of four bytes at once. A subtraction sets the top bit of a byte that was too small for it.

export const hasControl = (word: number): boolean => ((word - 0x20202020) & ~word & 0x80808080) !== 0;

/** `bytes` is one byte of ASCII, four times. */
export const hasByte = (word: number, bytes: number): boolean =>
  (((word ^ bytes) - 0x01010101) & ~word & 0x80808080) !== 0;
