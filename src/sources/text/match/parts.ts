// A pattern as it is written: literals, holes and optional parts.
import { suggest } from '../../../base/suggest.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import { HOLE_TYPES } from './hole-types.js';
import { typeSource } from './named-types.js';

export interface Hole {
  name: string | undefined;
  type: string;
  /** For a type from `$types`. */
  source?: string;
  /** `{*}` matches, and gives nothing. */
  isMute: boolean;
}

/** A literal, a hole, or the parts of an optional part. */
export type Part = string | Hole | Part[];

const MAX_DEPTH = 20;
/** `?}}` is a question mark and a brace, and `?}}}` an end and a brace. */
const TOKEN = /\{\{|\}\}|\{\?|\?\}(?=(?:\}\})*(?!\}))|\{([A-Za-z_][\w-]*|\*)?(?::(\w+))?\}|[{}?]|[^{}?]+/g;

export function hasHole(text: string): boolean {
  if (!text.includes('{')) return false;
  const tokens = Array.from(text.matchAll(TOKEN), ([token]) => token);
  const opener = tokens.indexOf('{?');
  return (
    tokens.some((token) => token[0] === '{' && token.endsWith('}')) || (opener !== -1 && tokens.includes('?}', opener))
  );
}

/** The holes that give a value, in order. */
export function holesIn(parts: Part[]): Hole[] {
  return parts.flatMap((part) =>
    typeof part === 'string' ? [] : Array.isArray(part) ? holesIn(part) : part.isMute ? [] : part,
  );
}

export function partsOf(selector: Selector, from: number, to: number): Part[] {
  const open: { outer: Part[]; at: number }[] = [];
  const names = new Set<string>();
  let parts: Part[] = [];
  for (const { 0: token, 1: name, 2: type = 'word', index } of selector.text.slice(from, to).matchAll(TOKEN)) {
    const fail = (message: string, hint: string): never => {
      throw selectorFault(selector, message, hint, from + index);
    };
    const closed = token === '?}' ? open.pop() : undefined;
    if (closed) {
      if (parts.length === 0) fail('this optional part is empty', 'For optional blanks, write {? ?}.');
      closed.outer.push(parts);
      parts = closed.outer;
    } else if (token === '{?') {
      if (open.push({ outer: parts, at: index }) > MAX_DEPTH)
        fail(`optional parts pass the nesting limit of ${MAX_DEPTH} levels`, 'List the forms in $any.');
      parts = [];
    } else if (token === '{' || token === '}' || token === '?}') {
      const brace = token.slice(-1);
      const hint = 'A hole is {}, {name}, {:type} or {name:type}, and an optional part is {? … ?}.';
      fail(`this ${brace} is not part of a hole`, `${hint} For the brace itself, write ${brace}${brace}.`);
    } else if (token[0] === '{' && token !== '{{') {
      const own = selector.types?.get(type);
      if (!own && !HOLE_TYPES.has(type))
        fail(`unknown hole type "${type}"`, suggest(type, [...HOLE_TYPES.keys(), ...(selector.types?.keys() ?? [])]));
      const isMute = name === '*';
      if (name && !isMute && names.size === names.add(name).size) fail(`two holes are named ${name}`, 'Rename one.');
      parts.push({ name, type, isMute, source: own && typeSource(own) });
    } else {
      if (token.includes('\n')) fail('a pattern stays within a line', 'Use a pattern for each line, or a regex.');
      const literal = token === '{{' || token === '}}' ? token.slice(1) : token;
      parts.push(typeof parts.at(-1) === 'string' ? `${parts.pop()}${literal}` : literal);
    }
  }
  const unclosed = open.pop();
  if (unclosed)
    throw selectorFault(
      selector,
      'this optional part is not closed',
      'End it with ?}. For the brace itself, write {{.',
      from + unclosed.at,
    );
  return parts;
}

/** Where in a pattern's text each hole that gives a value starts and ends. */
export function holeSpans(text: string): [from: number, to: number][] {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: token, 1: name, index }): [number, number][] =>
    token[0] === '{' && token.endsWith('}') && name !== '*' ? [[index, index + token.length]] : [],
  );
}
