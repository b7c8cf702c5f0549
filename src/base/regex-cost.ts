// An upper bound on the work of a match, from the regex alone. Within it, a match needs no guard.

/** Steps that take well under a second, even if the bound is met. */
const MOST_STEPS = 1e8;
const LENGTHS = [1024, 256, 64, 32, 16];

/** How many ways there are to go through the tokens, on a text of `length`. It consumes them up to a group's end. */
function waysThrough(tokens: Iterator<string>, length: number): number {
  let [alternatives, sequence, last] = [0, 1, 1];
  for (let { value: token } = tokens.next(); token !== undefined && token !== ')'; token = tokens.next().value) {
    const [quantifier, least = '0', comma = ',', most = ''] = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})\??$/.exec(token) ?? [];
    if (quantifier) {
      const limit =
        token[0] === '?' ? 1 : Math.min(Number(comma ? most || length : least), Math.max(length, Number(least)));
      last = (Math.max(limit - Number(least), 0) + 1) * last ** limit;
      continue;
    }
    sequence *= last;
    last = token[0] === '(' ? waysThrough(tokens, length) : 1;
    if (token === '|') [alternatives, sequence] = [alternatives + sequence, 1];
  }
  return alternatives + sequence * last;
}

/** The length of text on which a regex is sure to end soon; -1 if there is none. */
export function safeLength(tokens: string[]): number {
  // Each way may pass over the text, from each place in it.
  return LENGTHS.find((length) => waysThrough(tokens.values(), length) * length ** 2 <= MOST_STEPS) ?? -1;
}
