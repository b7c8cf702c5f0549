// What a scan tells of a run of bytes.
// The bundler writes a constant into the code that uses it only if its file imports nothing.

/** What is here is cut short, faulty or unusual. The general reader has to judge it. */
export const UNSURE = -1;

/** A span's form is a sum of these, and says what its bytes need to become text. With none, they are the text in ASCII. */
export const NOT_ASCII = 1;
export const HAS_REFERENCES = 2;
export const HAS_RETURNS = 4;
/** It is an attribute's value with tabs or line ends, which become blanks. */
export const HAS_BREAKS = 8;
export const FORM_BITS = 4;
export const FORM_MASK = 15;
