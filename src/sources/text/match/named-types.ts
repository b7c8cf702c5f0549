import { isBackreference, Regex, regexFault, regexTokens, uncaptured } from '../../../base/regex/regex.js';
import { regexParts } from '../../../template/check/selector.js';
import { fault, type Syntax } from '../../../template/read/syntax.js';
import { HOLE_TYPES } from './hole-types.js';

/** An atom that cannot take a line end, as a pattern stays within a line. */
function withinLine(token: string): string {
  if (token === '\\s') return '[^\\S\\n]';
  if (!/^(?:\[|\\[DWnxuc0]|\n)/.test(token)) return token;
  if (!new RegExp(token).test('\n')) return token;
  return /^\[\^[^-]/.test(token) ? `[^\\n${token.slice(2)}` : `(?:(?!\\n)${token})`;
}

const sources = new WeakMap<Syntax, string>();

/** The source of a type in `$types`, to stand inside a pattern's regex. Its groups capture nothing. */
export function typeSource(syntax: Syntax): string {
  const source = sources.get(syntax) ?? compileType(syntax);
  sources.set(syntax, source);
  return source;
}

function compileType(syntax: Syntax): string {
  const parts = syntax.kind === 'regex' ? syntax : syntax.kind === 'string' ? regexParts(syntax.value) : undefined;
  if (!parts) throw fault(syntax, 'each of $types must be a regex', 'Write it as "/regex/".');
  if (parts.flags !== '') throw fault(syntax, 'a type takes no flags', 'For either case, write [Aa].');
  let tokens: string[];
  try {
    tokens = regexTokens(new Regex(parts.source, ''));
  } catch (error) {
    throw fault(syntax, regexFault(error));
  }
  if (tokens.some(isBackreference))
    throw fault(syntax, 'a type cannot hold a backreference', 'Write the whole selector as a regex.');
  if (tokens[0] === '^' && tokens.at(-1) === '$') tokens = tokens.slice(1, -1);
  return tokens.map((token) => withinLine(uncaptured(token))).join('');
}

export function checkTypes(types: ReadonlyMap<string, Syntax>): void {
  for (const [name, syntax] of types) {
    if (HOLE_TYPES.has(name) || !/^\w+$/.test(name))
      throw fault(
        syntax,
        `a type cannot be called "${name}"`,
        'Use letters, digits and _, and no name of a built-in type.',
      );
    typeSource(syntax);
  }
}
