import type { Token } from './tokens.js';

const isPlain = ([type]: Token): boolean => type === 'text' || type === '!' || type === '=';

/** Whether a token inside a section over the root leaves the root alone. Only `length` and an index can reach it. */
function staysInItem(token: Token): boolean {
  const [type, name, , , inner] = token;
  if (isPlain(token)) return true;
  if (type === '>' || /^(?:length|\d+)(?:\.|@exists$|$)/.test(name)) return false;
  return !Array.isArray(inner) || inner.every(staysInItem);
}

/** The names that make a table of a list. */
export const TABLE_NAME = /@(?:columns|rows|aligned)/;

/** Whether a template writes something once for a whole root list, such as a header. */
export function framesList(tokens: Token[]): boolean {
  if (tokens.some(([type, name]) => type === '#' && name.search(TABLE_NAME) === 0)) return true;
  return (
    tokens.some(([type, name]) => type === '#' && name === '.') &&
    tokens.some(([type, text]) => type === 'text' && text.trim() !== '')
  );
}

/** The parts of a template that goes over its root once, and asks nothing else of it. */
export function onePassParts(tokens: Token[]): [before: Token[], each: Token[], after: Token[]] | undefined {
  const [section, ...others] = tokens.filter(
    (token) => !isPlain(token) && !(token[0] === 'name' && token[1].startsWith('@var.')),
  );
  if (!section || others.length > 0 || section[0] !== '#' || section[1] !== '.' || !staysInItem(section))
    return undefined;
  const at = tokens.indexOf(section);
  return [tokens.slice(0, at), section[4] as Token[], tokens.slice(at + 1)];
}
