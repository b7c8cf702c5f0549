import type { ErrorDetails } from '../errors.js';
import { USES_BEFORE } from '../warmth.js';
import { firstCharacters, safeLengths } from './cost.js';
import { anchorOf, requiredText } from './facts.js';
import { arming, guardedCall, repeat } from './guard.js';
import { type Anchored, findAtLines, MAX_INDEXED } from './lines.js';
import { latin1In, regexTree } from './tree.js';

const HOT = USES_BEFORE.simplifying;
/** Each arming of the guard counts as so many searches: few until a first proof shows that the input is long. */
const ARMING = { atFirst: 40, later: 150 };
let hasProved = false;
const FEW_STARTS = 4;

/** A regex that a user wrote, or that was made from what a user wrote. No match of it can run away. */
export class Regex {
  #native?: RegExp;
  #searches = 0;
  #misses = 0;
  #untilProof: number;
  #arming = 0;
  #safeLength = -1;
  #searcher: RegExp;
  #anchored?: Anchored;
  /** A text that every match holds. Looking for it is far quicker than a search that fails. */
  #needle = '';
  #plain?: Regex;

  readonly #search = (text: string, from: number): RegExpExecArray | null => {
    this.#searcher.lastIndex = from;
    return this.#searcher.exec(text);
  };

  /** Throws a SyntaxError. */
  constructor(
    readonly source: string,
    readonly flags: string,
    readonly label = `the regex /${source}/`,
    readonly details?: () => ErrorDetails,
    private readonly plainSource?: (source: string) => string,
    searcher = new RegExp(source, flags.includes('g') ? flags : `${flags}g`),
  ) {
    this.#searcher = searcher;
    // Classes may nest under the flag v, which the tokens do not show.
    this.#untilProof = flags.includes('v') ? 0 : USES_BEFORE.proving(source);
  }

  get global(): boolean {
    return this.flags.includes('g');
  }

  /** A quicker one, for texts of which `isPlainText` holds. */
  get plain(): Regex {
    if (this.#plain) return this.#plain;
    const source = this.plainSource?.(this.source) ?? this.source;
    const searcher = source === this.source ? this.#searcher : undefined;
    const plain = new Regex(source, this.flags, this.label, this.details, undefined, searcher);
    plain.#plain = plain;
    this.#plain = plain;
    return plain;
  }

  /** The first match at or after `from`. */
  find(text: string, from = 0): RegExpExecArray | null {
    const anchored = this.#anchored;
    const isChoosy = anchored?.isChoosy === true && text.length <= Math.min(anchored.safeLength, MAX_INDEXED);
    if (from === 0 && !isChoosy && this.cannotMatch(text)) return null;
    const found = anchored ? findAtLines(anchored, text, from) : from;
    return typeof found === 'number' ? this.#findAnywhere(text, found) : found;
  }

  #findAnywhere(text: string, from: number): RegExpExecArray | null {
    const match = this.#isSafeOn(text) ? this.#search(text, from) : guardedCall(this, this.#search, text, from);
    if (!match && this.#searches < HOT) this.#misses++;
    return match;
  }

  test(text: string): boolean {
    if (this.#anchored || !this.#isSafeOn(text)) return this.find(text) !== null;
    this.#searcher.lastIndex = 0;
    return this.#searcher.test(text);
  }

  /** Whether it is known at a glance to match in no part of this text. */
  cannotMatch(text: string): boolean {
    return this.#needle !== '' && !text.includes(this.#needle);
  }

  needsGuard(text: string): boolean {
    return text.length > this.#safeLength;
  }

  #isSafeOn(text: string): boolean {
    if (text.length <= this.#safeLength) return true;
    if (this.#untilProof <= 0) return false;
    this.#untilProof -= this.#arming === arming() ? 1 : hasProved ? ARMING.later : ARMING.atFirst;
    this.#arming = arming();
    if (this.#searches < HOT && (++this.#searches === HOT || this.#untilProof <= 0)) this.#simplify();
    if (this.#untilProof <= 0) this.#analyse();
    return false;
  }

  /** None of this changes what it matches. */
  #simplify(): void {
    const tokens = regexTokens(this);
    const { names } = this.groups();
    // Groups are read by number, and the engine is slow to make an object of the named ones.
    const keepsNames = tokens.some(isBackreference) || new Set(names).size < names.length;
    const source = spellOut(keepsNames ? tokens : tokens.map((token) => (opensGroup(token) ? '(' : token)), this.flags);
    if (source !== this.source) this.#searcher = new RegExp(source, this.#searcher.flags);
    // Where most searches succeed, it would only add to them.
    if (!this.flags.includes('i') && this.#misses > this.#searches / 2) this.#needle = requiredText(tokens);
    this.#searches = HOT;
  }

  #analyse(): void {
    hasProved = true;
    const tokens = regexTokens(this);
    const { source, flags, multiline } = this.#searcher;
    const { root, takesLineFeed } = regexTree(tokens, flags);
    const safe = safeLengths(root);
    const anchor = anchorOf(tokens);
    this.#safeLength = anchor === '^' && !multiline ? safe.atOnePlace : safe.anywhere;
    if (!anchor || !multiline) return;
    const starts = latin1In(firstCharacters(root));
    this.#anchored = {
      isAtEnd: anchor === '$',
      sticky: new RegExp(source, `${flags.replace(/[gy]/g, '')}y`),
      starts,
      isChoosy: anchor === '^' && starts.reduce((sum, one) => sum + one) <= FEW_STARTS,
      safeLength: safe.atOnePlace,
      takesLineFeed,
      isForPlain: this.#plain === this,
    };
  }

  findAll(text: string): RegExpExecArray[] {
    const matches: RegExpExecArray[] = [];
    const first = this.find(text);
    if (!first) return matches;
    matches.push(first);
    repeat((index) => {
      const match = this.find(text, resumeAfter(matches[index] as RegExpExecArray));
      if (match) matches[index + 1] = match;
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
      if (this.cannotMatch(text)) return text;
      const replaced = this.#isSafeOn(text) ? replace(text) : guardedCall(this, replace, text);
      if (this.#searches < HOT && replaced === text) this.#misses++;
      return replaced;
    };
  }

  /** A native regex that matches only at its `lastIndex`, and says where each group is. It has no guard. */
  placing(): RegExp {
    return new RegExp(this.source, `${this.flags.replace(/[dgy]/g, '')}dy`);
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
    const openers = this.source.match(ESCAPE_CLASS_OR_GROUP)?.filter((token) => token[0] === '(') ?? [];
    const numbers = openers.flatMap((token, index) => (token === '(' ? [] : [index + 1]));
    return {
      count: openers.length,
      names: numbers.map((number) => (openers[number - 1] as string).slice(3, -1)),
      numbers,
    };
  }
}

const ESCAPE_CLASS_OR_GROUP = /\\.|\[(?:[^\\\]]|\\.)*\]|\((?:(?!\?)|\?<[^=!][^>]*>)/gs;
const ESCAPE = String.raw`\\(?:k<[^>]+>|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[A-Za-z]|\d+|.)`;
const REST = String.raw`\[(?:[^\\\]]|\\.)*\]|\((?:\?(?:<?[=!]|<[^>]+>|[a-z-]*:))?|(?:[*+?]|\{\d+,?\d*\})\??|.`;

/** The atoms, group openers, quantifiers and other marks of a valid regex. */
export function regexTokens({ source, flags }: Regex): string[] {
  const unicode = /[uv]/.test(flags);
  const braced = unicode ? String.raw`\\[upP]\{[^}]*\}|\\ud[89ab]..\\ud[c-f]..|` : '';
  return source.match(new RegExp(`${braced}${ESCAPE}|${REST}`, unicode ? 'gsu' : 'gs')) ?? [];
}

/** The tokens joined, with the likes of `\d{8}` written out. The engine is slow to count. */
function spellOut(tokens: string[], flags: string): string {
  const spelt = tokens.map((token, at) => {
    const [, least, comma, most, lazy] = /^\{([4-9]|1[0-6])(,?)(\d*)\}(\??)$/.exec(token) ?? [];
    const atom = tokens[at - 1] ?? '';
    if (!least || (!comma && most) || flags.includes('v') || !/^(?:\[.*\]|\\[dswDSW]|[. ])$/s.test(atom)) return token;
    const more = most ? `${atom}{0,${Number(most) - Number(least)}}${lazy}` : comma && `${atom}*${lazy}`;
    return atom.repeat(Number(least) - 1) + more;
  });
  return spelt.join('');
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
