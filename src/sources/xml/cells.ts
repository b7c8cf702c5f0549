// The kinds of node, and the cells that each has in a tree.
// The bundler writes a constant into the code that uses it only if its file imports nothing.

export const ROOT = 0;
export const ELEMENT = 1;
export const TEXT = 2;
export const COMMENT = 3;
export const INSTRUCTION = 4;
/** The kinds from here on belong to an element without being its children. */
export const ATTRIBUTE = 5;
export const NAMESPACE = 6;
/** An `xmlns` attribute, which XPath does not see but `outer-xml` writes. */
export const DECLARATION = 7;

export const NONE = -1;

export const OPEN = 0x7fffffff;
export const WIDTH = 5;
export const PARENT = 1;
export const END = 2;
export const LINE = 3;
export const COLUMN = 4;
/** A text or an attribute has no position. It may have a span of the piece there instead: its start and form, and its end. */
export const SPAN_START = 3;
export const SPAN_END = 4;
