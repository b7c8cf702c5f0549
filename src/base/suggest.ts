/** Edits that turn one word into another; swapping two neighbours counts as one. */
function distance(from: string, to: string): number {
  const width = to.length + 1;
  const costs = new Uint16Array((from.length + 1) * width);
  const cost = (i: number, j: number): number => costs[i * width + j] as number;
  for (let i = 0; i <= from.length; i++) {
    for (let j = 0; j <= to.length; j++) {
      let best = i + j;
      if (i > 0 && j > 0) {
        best = Math.min(cost(i - 1, j) + 1, cost(i, j - 1) + 1, cost(i - 1, j - 1) + Number(from[i - 1] !== to[j - 1]));
        if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]) {
          best = Math.min(best, cost(i - 2, j - 2) + 1);
        }
      }
      costs[i * width + j] = best;
    }
  }
  return cost(from.length, to.length);
}

/** The names that `word` could be a misspelling of, nearest first. */
export function nearest(word: string, names: Iterable<string>): string[] {
  const wanted = word.toLowerCase().slice(0, 100);
  const allowed = Math.max(1, Math.floor(wanted.length / 3));
  const found: { name: string; cost: number }[] = [];
  for (const name of new Set(names)) {
    const other = name.toLowerCase().slice(0, 100);
    const cost = distance(wanted, other);
    const contained = Math.min(wanted.length, other.length) > 2 && (other.includes(wanted) || wanted.includes(other));
    if (cost <= allowed || contained) found.push({ name, cost });
  }
  return found.sort((a, b) => a.cost - b.cost).map(({ name }) => name);
}

/** A hint for an unknown name: the nearest known one, or else all of them. */
export function suggest(word: string, names: readonly string[]): string {
  const [best] = nearest(word, names);
  if (best !== undefined) return `Did you mean ${best}?`;
  return names.length > 0 ? `Use one of: ${names.join(', ')}.` : 'None is defined here.';
}
