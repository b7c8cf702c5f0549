// What the tokens of a regex tell of its matches, so that it can be run with less work.

export const QUANTIFIER = /^(?:[*+?]|\{(\d+)(,?)(\d*)\})\??$/;

/** The tokens outside any group, with `(` for each group. */
function outermost(tokens: string[]): string[] {
  let depth = 0;
  return tokens.flatMap((token) => {
    if (token[0] === '(') return depth++ === 0 ? '(' : [];
    return (token === ')' ? depth-- : depth) === 0 ? token : [];
  });
}

/** The `^` or `$` that every match starts at. */
export function anchorOf(tokens: string[]): string | undefined {
  return (tokens[0] === '^' || tokens[0] === '$') && !outermost(tokens).includes('|') ? tokens[0] : undefined;
}

/** The longest run of plain characters that every match must hold, if letter case counts. */
export function requiredText(tokens: string[]): string {
  const outer = outermost(tokens);
  if (outer.includes('|')) return '';
  let [longest, run] = ['', ''];
  for (const [index, token] of outer.entries()) {
    const char = token === '\\n' ? '\n' : /^(?:[\w ,:;=<>@%#&'"!~-]|\\[^\w])$/.test(token) ? token.slice(-1) : '';
    run = char && !QUANTIFIER.test(outer[index + 1] ?? '') ? run + char : '';
    if (run.length > longest.length) longest = run;
  }
  return longest;
}
