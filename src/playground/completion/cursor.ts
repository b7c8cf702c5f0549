// Where a cursor stands in a template that may be unfinished, and so cannot be parsed.
import { REGEX_LITERAL } from '../../template/read/parse.js';
import type { Range } from '../setup.js';

/** An object or a list. */
export interface Container {
  closer: '}' | ']';
  /** Each member whose key is not at the cursor, with its value if that is a container. */
  members: Map<string, Container | undefined>;
  /** A list that starts with null. */
  isFixed?: boolean;
}

/** A container around the cursor, and the key or index that the cursor is under. No key means that one is due. */
export interface Step {
  container: Container;
  key?: string | number;
}

export interface Cursor {
  /** Outermost first. */
  path: Step[];
  /** The string or word at the cursor, with its quotes. It is empty if there is none. */
  token: Range;
  quote?: string;
  /** The token up to the cursor, without its quote. */
  typed: string;
}

const COMMENT = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/;
const STRING = /(?<quote>["'])(?<inside>(?:\\.?|(?!\k<quote>)[^\\\n])*)(?<end>\k<quote>)?/;
const WORD = /[\w$\u00c0-\uffef]+/;
const TOKEN = new RegExp(`${COMMENT.source}|${REGEX_LITERAL.source}|${STRING.source}|(?<word>${WORD.source})|\\S`, 'g');

/** Undefined in a comment or a regex. */
export function cursorAt(text: string, at: number): Cursor | undefined {
  const open: Step[] = [];
  const here = (from: number, to: number, quote?: string): Cursor => ({
    path: open.map((step) => ({ ...step })),
    token: { from, to },
    quote,
    typed: text.slice(from + (quote?.length ?? 0), at),
  });
  let cursor: Cursor | undefined;
  /** The latest string or word, which a colon makes a key. */
  let name: string | undefined;
  for (const { 0: token, index: from, groups: { quote, inside, end, word } = {} } of text.matchAll(TOKEN)) {
    const to = from + token.length;
    const step = open.at(-1);
    const isOpenEnded = word !== undefined || token.startsWith('//') || (quote !== undefined && !end);
    const holdsCursor = from < at && (at < to || (at === to && isOpenEnded));
    if (holdsCursor && !quote && !word) return undefined;
    if (holdsCursor) cursor = here(from, to, quote);
    else if (from >= at) cursor ??= here(at, at);

    if (token === '{' || token === '[') {
      const container: Container = { closer: token === '{' ? '}' : ']', members: new Map() };
      if (typeof step?.key === 'string') step.container.members.set(step.key, container);
      open.push({ container, key: token === '[' ? 0 : undefined });
    } else if (token === '}' || token === ']') open.pop();
    else if (step && token === ',') step.key = typeof step.key === 'number' ? step.key + 1 : undefined;
    else if (step?.container.closer === '}' && token === ':') {
      step.key = name ?? '';
      if (name !== undefined) step.container.members.set(name, undefined);
    } else if (step?.key === 0 && word === 'null') step.container.isFixed = true;
    if (quote || word) name = holdsCursor ? undefined : (inside ?? word);
  }
  return cursor ?? here(at, at);
}
