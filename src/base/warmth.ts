// Some parts of a template get a quicker form once they prove to be used often. Each count is about where the time saved
// has paid for making that form. None may change a result, so the tests also run with all of them at 1.

export const USES_BEFORE = {
  /** A regex loses its groups' names, and is skipped on texts that lack a word it needs. */
  simplifying: 40,
  /** A regex is proved to need no guard, which costs more the longer its source is. */
  proving: (source: string): number => 200 + 2 * source.length,
  /** A template loses the parts that records of one kind cannot match. */
  narrowing: 40,
  /** The making of an object is spelt out as a function of its own. */
  unrolling: 200,
};
