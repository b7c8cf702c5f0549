import type { ErrorDetails } from './errors.js';
import { isAnchored, requiredText, safeLength } from './regex-facts.js';
import { guardedCall, repeat } from './regex-guard.js';

/** After so many searches it pays to work out how to make them quicker. */
const HOT = 40;

/** A regex that a user wrote, or that was made from what a user wrote. No match of it can run away. */
export class Regex {
  #native?: RegExp;
  #searches = 0;
  #misses = 0;
  #safeLength = -1;
  #searcher: RegExp;
  /** On a text of one line, a regex that starts with `^` need only be tried at the start. */
  #starter?: RegExp;
  /** A text that every match holds. Looking for it is far quicker than a search that fails. */
  #needle = '';

  readonly #search = (text: string, from: number): RegExpExecArray | null => {
    const starter = from === 0 && this.#starter && !text.includes('\n') ? this.#starter : undefined;
    if (starter) {
      starter.lastIndex = 0;
      const match = starter.exec(text);
      if (match || !(text.includes('\r') || text.includes('\u2028') || text.includes('\u2029'))) return match;
    }
    this.#searcher.lastIndex = from;
    return this.#searcher.exec(text);
  };

  /** Throws a SyntaxError. */
  constructor(
    readonly source: string,
    readonly flags: string,
    readonly label = `the regex /${source}/`,
    readonly details?: () => ErrorDetails,
  ) {
    this.#searcher = new RegExp(source, this.global ? flags : `${flags}g`);
  }

  get global(): boolean {
    return this.flags.includes('g');
  }

  /** The first match at or after `from`. */
  find(text: string, from = 0): RegExpExecArray | null {
    if (from === 0 && this.#cannotMatch(text)) return null;
    const match = this.#isSafeOn(text) ? this.#search(text, from) : guardedCall(this, this.#search, text, from);
    if (!match && this.#searches < HOT) this.#misses++;
    return match;
  }

  test(text: string): boolean {
    if (this.#starter || !this.#isSafeOn(text)) return this.find(text) !== null;
    this.#searcher.lastIndex = 0;
    return this.#searcher.test(text);
  }

  needsGuard(text: string): boolean {
    return text.length > this.#safeLength;
  }

  #cannotMatch(text: string): boolean {
    return this.#needle !== '' && !text.includes(this.#needle);
  }

  #isSafeOn(text: string): boolean {
    if (text.length <= this.#safeLength) return true;
    // Classes may nest under the flag v, which the tokens do not show.
    if (++this.#searches === HOT && !this.flags.includes('v')) this.#optimise();
    return false;
  }

  /** None of this changes what it matches. */
  #optimise(): void {
    const tokens = regexTokens(this);
    const { names } = this.groups();
    // Groups are read by number, and the engine is slow to make an object of the named ones.
    const needsNames = tokens.some(isBackreference) || new Set(names).size < names.length;
    const source = needsNames ? this.source : tokens.map((token) => (opensGroup(token) ? '(' : token)).join('');
    const flags = this.flags.replace(/[gy]/g, '');
    if (source !== this.source) this.#searcher = new RegExp(source, `${flags}g`);
    if (flags.includes('m') && isAnchored(tokens)) this.#starter = new RegExp(source, `${flags}y`);
    // Where most searches succeed, it would only add to them.
    if (!flags.includes('i') && this.#misses > HOT / 2) this.#needle = requiredText(tokens);
    this.#safeLength = safeLength(tokens, !flags.includes('m') && isAnchored(tokens));
  }

  findAll(text: string): RegExpExecArray[] {
    const matches: RegExpExecArray[] = [];
    if (this.#cannotMatch(text)) return matches;
    repeat((index) => {
      const match = this.find(text, index === 0 ? 0 : resumeAfter(matches[index - 1] as RegExpExecArray));
      if (match) matches[index] = match;
      return match !== null;
    });
    return matches;
  }

  replacer(replacement: string): (text: string) => string {
    this.#native ??= new RegExp(this.source, this.flags);
    const native = this.#native;
    const replace = (text: string): string => {
      native.lastIndex = 0;
      return text.replace(native, replacement);
    };
    return (text) => {
      if (this.#cannotMatch(text)) return text;
      const replaced = this.#isSafeOn(text) ? replace(text) : guardedCall(this, replace, text);
      if (this.#searches < HOT && replaced === text) this.#misses++;
      return replaced;
    };
  }

  split(text: string): string[] {
    const parts: string[] = [];
    let from = 0;
    for (const match of this.findAll(text)) {
      if (match[0] === '' && (match.index === from || match.index === text.length)) continue;
      parts.push(text.slice(from, match.index));
      from = match.index + match[0].length;
    }
    parts.push(text.slice(from));
    return parts;
  }

  /** How many groups it has, and the name and number of each named one. */
  groups(): { count: number; names: string[]; numbers: number[] } {
    const openers = regexTokens(this).filter(opensGroup);
    const numbers = openers.flatMap((token, index) => (token === '(' ? [] : [index + 1]));
    return {
      count: openers.length,
      names: numbers.map((number) => (openers[number - 1] as string).slice(3, -1)),
      numbers,
    };
  }
}

const ESCAPE = String.raw`\\(?:k<[^>]+>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|\d+|.)`;
const REST = String.raw`\[(?:[^\\\]]|\\.)*\]|\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?|(?:[*+?]|\{\d+,?\d*\})\??|.`;

/** The atoms, group openers, quantifiers and other marks of a valid regex. */
export function regexTokens({ source, flags }: Regex): string[] {
  const unicode = /[uv]/.test(flags);
  const braced = unicode ? String.raw`\\[upP]\{[^}]*\}|\\ud[89ab]..\\ud[c-f]..|` : '';
  return source.match(new RegExp(`${braced}${ESCAPE}|${REST}`, unicode ? 'gsu' : 'gs')) ?? [];
}

/** Whether a token opens a group that captures. */
function opensGroup(token: string): boolean {
  return /^\((?:$|\?<[^=!])/.test(token);
}

export function uncaptured(token: string): string {
  return opensGroup(token) ? '(?:' : token;
}

export function isBackreference(token: string): boolean {
  return /^\\(?:[1-9]|k<)/.test(token);
}

/** Where to look for the next match. After an empty one that is a character further, or it would be found again. */
export function resumeAfter(match: RegExpExecArray): number {
  if (match[0] !== '') return match.index + match[0].length;
  return match.index + ((match.input.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1);
}

/** What is wrong with a regex, from the SyntaxError that it threw. */
export function regexFault(error: unknown): string {
  if (!(error instanceof SyntaxError)) throw error;
  return `invalid regex: ${error.message.replace(/^.*: /s, '').toLowerCase()}`;
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
