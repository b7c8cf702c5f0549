import { LOCAL_NAME } from '../read/grammar.js';

export interface Token {
  kind: 'string' | 'number' | 'variable' | 'name' | 'mark' | 'end';
  text: string;
  at: number;
}

const QUALIFIED = `${LOCAL_NAME}(?::(?:${LOCAL_NAME}|\\*))?`;
const TOKEN = new RegExp(
  `("[^"]*"|'[^']*')|(\\d+\\.?\\d*|\\.\\d+)|(\\$${QUALIFIED})|(${QUALIFIED}|\\*:${LOCAL_NAME})|//|::|\\.\\.|[!<>]=|\\S`,
  'g',
);

/** Whether `*` or `div` is an operator depends on where it stands, which the parser knows. */
export function tokenize(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(
    ({ 0: all, 1: string, 2: number, 3: variable, 4: name, index }): Token => ({
      kind: string ? 'string' : number ? 'number' : variable ? 'variable' : name ? 'name' : 'mark',
      text: all,
      at: index,
    }),
  );
  return [...tokens, { kind: 'end', text: '', at: text.length }];
}
