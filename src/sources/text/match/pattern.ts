import { numberOfValue } from '../../../base/number.js';
import { escapeRegex } from '../../../base/regex.js';
import { suggest } from '../../../base/suggest.js';
import type { Value } from '../../../base/value.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import { readInteger } from '../../../template/filters/conversions.js';
import { insideQuotes } from '../../../template/filters/decoding.js';
import { fault, type Syntax } from '../../../template/read/syntax.js';
import type { Doubt } from '../records/record.js';
import { typeSource } from './named-types.js';
import { isUnit, signDoubt } from './signs.js';

interface Hole {
  name: string | undefined;
  type: string;
  /** For a type from `$types`. */
  source?: string;
  /** `{*}` matches, and gives nothing. */
  isMute: boolean;
  convert?: (text: string) => Value;
}

type Part = string | Hole;

/** Letters of the scripts that put blanks between words. A `\p` class would need the slower `u` flag. */
const WORD = '[\\w\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u06ff]';
const WORD_START = new RegExp(`^${WORD}`);
const NOT_IN_WORD = `(?!(?<=${WORD})${WORD})`;
const NO_BREAK = '\\xa0\\u2007\\u202f';
/** A no-break space that parts the digits of a number, as in French, is no blank. */
const GROUP_MARK = `[${NO_BREAK}](?<=(?<!\\w|\\d[.:/])\\d{1,3}.)(?=\\d{3}(?!\\d))`;
const BLANK = `[ \\t\\f${NO_BREAK}]`;
const BLANKS = `(?!${GROUP_MARK})${BLANK}+`;
const BLANK_RUN = new RegExp(`${BLANK}+`, 'g');
const BLANK_START = new RegExp(`^${BLANK}`);
const NOT_BLANK = `[^ \\t\\f\\n${NO_BREAK}]`;
const OCTET = '(?:25[0-5]|2[0-4]\\d|[01]?\\d\\d?)';
const IPV4 = `(?<!\\d\\.?)${OCTET}(?:\\.${OCTET}){3}(?!\\.?\\d)`;
const HEX = '[\\da-fA-F]';
const GROUPS = `${HEX}{1,4}(?::${HEX}{1,4}){0,6}`;
const IPV6 =
  `(?:(?:${HEX}{1,4}:){7}${HEX}{1,4}|(?:${HEX}{1,4}:){6}${IPV4}|` +
  `(?:${GROUPS})?::(?:(?:${HEX}{1,4}:){0,5}${IPV4}|${GROUPS})?)(?!${HEX})`;
/** `1,234,567` or `0,5`, as against the list `1,2,3`. */
const COMMA_NUMBER = '(?<!\\d,?)(?:\\d{1,3}(?:,\\d{2,3})*,\\d{3}|\\d+,\\d+)(?!,?\\d)';

const signed = (text: string): Value => numberOfValue(text[0] === '−' ? `-${text.slice(1)}` : text);

const TYPES: Record<string, { source?: string; convert?: Hole['convert'] }> = {
  word: {},
  text: { convert: (text) => text.trim() },
  rest: { convert: (text) => text.trim() },
  int: { source: '[-+−]?\\d+', convert: signed },
  number: { source: '[-+−]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?', convert: signed },
  hex: { source: `(?:0[xX])?${HEX}+`, convert: (text) => readInteger(text, 16) ?? null },
  ipv4: { source: IPV4 },
  ipv6: { source: IPV6 },
  ip: { source: `${IPV6}|${IPV4}` },
  mac: {
    source: `${HEX}{1,2}(?::${HEX}{1,2}){5}(?!:?${HEX})|${HEX}{2}(?:-${HEX}{2}){5}(?!-?${HEX})|${HEX}{4}(?:\\.${HEX}{4}){2}(?!${HEX})`,
  },
  quoted: {
    source: `"[^"\\\\\\n]*(?:\\\\.[^"\\\\\\n]*)*"|'[^'\\\\\\n]*(?:\\\\.[^'\\\\\\n]*)*'`,
    convert: insideQuotes,
  },
};

const TOKEN = /\{\{|\}\}|\{([A-Za-z_][\w-]*|\*)?(?::(\w+))?\}|[{}]|[^{}]+/g;

export const HOLE_TYPES = Object.keys(TYPES);

const isBuiltIn = (type: string): boolean => Object.hasOwn(TYPES, type);

export function checkTypes(types: ReadonlyMap<string, Syntax>): void {
  for (const [name, syntax] of types) {
    if (isBuiltIn(name) || !/^\w+$/.test(name))
      throw fault(
        syntax,
        `a type cannot be called "${name}"`,
        'Use letters, digits and _, and no name of a built-in type.',
      );
    typeSource(syntax);
  }
}

export function hasHole(text: string): boolean {
  return [...text.matchAll(TOKEN)].some(([token]) => token[0] === '{' && token.endsWith('}'));
}

function partsOf(selector: Selector, from: number, to: number): Part[] {
  const parts: Part[] = [];
  for (const match of selector.text.slice(from, to).matchAll(TOKEN)) {
    const [token, name, type = 'word'] = match;
    const fail = (message: string, hint: string): never => {
      throw selectorFault(selector, message, hint, from + match.index);
    };
    if (token === '{' || token === '}')
      fail(
        `this ${token} is not part of a hole`,
        `A hole is {}, {name}, {:type} or {name:type}. For the brace itself, write ${token}${token}.`,
      );
    if (token[0] === '{' && token !== '{{') {
      const own = selector.types?.get(type);
      if (!own && !isBuiltIn(type))
        fail(`unknown hole type "${type}"`, suggest(type, [...HOLE_TYPES, ...(selector.types?.keys() ?? [])]));
      const isMute = name === '*';
      if (name && !isMute && parts.some((part) => typeof part !== 'string' && part.name === name))
        fail(`two holes are named ${name}`, 'Rename one.');
      parts.push(
        own ? { name, type, isMute, source: typeSource(own) } : { name, type, isMute, convert: TYPES[type]?.convert },
      );
    } else {
      if (token.includes('\n')) fail('a pattern stays within a line', 'Use a pattern for each line, or a regex.');
      const literal = token === '{{' || token === '}}' ? token.slice(1) : token;
      parts.push(typeof parts.at(-1) === 'string' ? `${parts.pop()}${literal}` : literal);
    }
  }
  return parts;
}

/** A number may stop at a point, a comma or a letter only where the pattern spells that mark between two values. */
function numberSource(group: string, type: string, before: Part | undefined, [after, beyond]: Part[]): string {
  const previous = typeof before === 'string' ? before : '';
  const next =
    typeof after === 'string' && (after.length > 1 ? /^.\d/.test(after) : beyond) ? (after[0] as string) : '';
  const start = `(?<!\\d${previous.endsWith('.') ? '' : '\\.?'})${previous ? '' : `(?<!(?=${GROUP_MARK}).)`}`;
  const digitsOnly = typeof after === 'string' && WORD_START.test(after) ? `(?!${HEX})` : '(?!\\w)';
  const ends = [
    type === 'hex' ? digitsOnly : '(?!\\d)',
    `(?!${GROUP_MARK})`,
    next === '.' ? '' : '(?!\\.\\d)',
    next === ',' || previous.endsWith(',') ? '' : `(?<!(?=${COMMA_NUMBER})[\\d,]{1,40})`,
    /[ex]/i.test(next) ? '' : `(?![eE][-+]?\\d|(?<=(?<!\\d)0)[xX]${HEX})`,
  ];
  return `${start}${group}${ends.join('')}`;
}

function holeSource({ type, source, isMute }: Hole, before: Part | undefined, following: Part[]): string {
  const group = (inner = ''): string => `(${isMute ? '?:' : ''}${inner})`;
  if (source !== undefined) return group(source) + (following.length === 0 ? NOT_IN_WORD : '');
  const [after] = following;
  if (type === 'int' || type === 'number' || type === 'hex')
    return numberSource(group(TYPES[type]?.source), type, before, following);
  if (type === 'rest' || (type === 'text' && after === undefined)) return group('[^\\n]*');
  if (type === 'text') return group('[^\\n]*?');
  if (type !== 'word') return group(TYPES[type]?.source);
  const lazy = after === undefined || (typeof after === 'string' && BLANK_START.test(after)) ? '' : '?';
  return group(`${NOT_BLANK}+${lazy}(?:${GROUP_MARK}${NOT_BLANK}+${lazy})*${lazy}`);
}

function literalSource(literal: string, [after, beyond]: Part[]): string {
  const source = escapeRegex(literal).replace(BLANK_RUN, BLANKS);
  if (after === undefined) return /\d$/.test(literal) ? `${source}(?!\\.?\\d)` : source;
  // `Label: {:rest}` fits a line that ends at the colon.
  const mayEnd =
    typeof after !== 'string' && (after.type === 'rest' || (after.type === 'text' && beyond === undefined));
  return mayEnd && source.endsWith(BLANKS) ? `${source.slice(0, -BLANKS.length)}(?:${BLANKS}|$)` : source;
}

function startSource(first: Part | undefined): string {
  // A type of the template's own may start with a mark.
  if (typeof first === 'object' && first.source !== undefined) return NOT_IN_WORD;
  if (typeof first === 'string') return WORD_START.test(first) ? `(?<!${WORD})` : '';
  // These may be empty, but the end of a line that has been read is not another text.
  return `(?<!${WORD})${first?.type === 'text' || first?.type === 'rest' ? '(?:(?=[^\\n])|(?<![^\\n]))' : ''}`;
}

/** Whether the parts start with a number hole, or with a unit and one. */
function opensWithAmount([first, second]: Part[]): boolean {
  const part = typeof first === 'string' && isUnit(first) ? second : first;
  return typeof part === 'object' && !part.isMute && (part.type === 'int' || part.type === 'number');
}

/** The source of a regex, for the `m` flag, with one group for each hole. */
export function compilePattern(selector: Selector): {
  source: string;
  holes: Hole[];
  doubt?: (match: RegExpExecArray) => Doubt | undefined;
} {
  const { text } = selector;
  const atStart = text.startsWith('^');
  const atEnd = text.endsWith('$');
  const parts = partsOf(selector, Number(atStart), text.length - Number(atEnd));
  const body = parts.map((part, index) =>
    typeof part === 'string'
      ? literalSource(part, parts.slice(index + 1))
      : holeSource(part, parts[index - 1], parts.slice(index + 1)),
  );
  return {
    source: (atStart ? '^\\f*' : startSource(parts[0])) + body.join('') + (atEnd ? `${BLANK}*$` : ''),
    doubt: signDoubt(!atStart && opensWithAmount(parts), !atEnd && opensWithAmount(parts.toReversed())),
    holes: parts.filter((part) => typeof part !== 'string').filter(({ isMute }) => !isMute),
  };
}
