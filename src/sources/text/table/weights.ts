// The weights of a row's readings. Every cost is the negative logarithm of a chance, so costs add, and 2.3 more is ten
// times less likely. The chances are judgements of how programs print. None is measured on its own: together with the
// costs in align.ts and placing.ts they are held to the rates of `node bench/tables.js`, so run that after any change.

/** The chance of each thing before any row has shown it. */
export const CHANCE = {
  filled: 0.9,
  empty: 0.08,
  emptyFirstCell: 0.03,
  blanks: 0.12,
  blanksInLastCell: 0.4,
  /** Of a word after the second, in an inner cell and in the last. */
  furtherWord: { inner: 0.25, last: 0.5 },
  /** Of several blanks in a row, in a cell that has blanks. */
  wideBlank: { inner: 0.002, last: 0.01 },
  overflow: 0.03,
  /** Of a cell that is flush with nothing. */
  loose: 0.08,
};

/** How many rows a prior chance counts for: in one column, and among all of a table's cells. */
export const PRIOR_ROWS = { column: 2.5, table: 10 };

/** Costs on top of those that come from chances. */
export const EXTRA = {
  /** A template that gives a column a type expects values in it. */
  emptyTyped: 1.2,
  /** Text is seldom flush right, and less so in a column that has had no blanks. */
  rightText: { withBlanks: 0.5, without: 2 },
  wideBlank: 1.5,
  loose: 1.5,
  /** A separator wider than one that the table has shown. */
  wideSeparator: 2.5,
  /** An empty cell among those that were pushed: with no separator of its own, and with one. */
  skipped: { bare: 1, separated: 0.3 },
};

/** A number with a word after it is so many times rarer than a text of two words. */
export const NUMBER_AND_WORD_RARITY = 3;
/** A cell that is flush speaks so many times as much against loose ones. */
export const FLUSH_VOTES = 3;
/** Widening a column costs more with the logarithm of the cells that fitted it. */
export const STRETCH = { growth: 0.6, most: 2.5 };
/** So does a narrower separator than any so far, with that of the rows. No program prints one over `widest`. */
export const CROWDING = { least: 0.3, most: 3.5, widest: 3 };
/** With so many cells, the votes against an edge count half. */
export const EDGE_TOLERANCE = 20;
/** An edge that is not the title's needs so many cells before rows are cut by it with no weighing. */
export const LEAST_FLUSH_CELLS = 3;
/** Beyond these, a longer overflow or a greater distance is no less likely. */
export const FARTHEST = { overflow: 25, adrift: 20 };
