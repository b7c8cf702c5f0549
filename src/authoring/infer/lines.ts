import { isRule } from '../../sources/text/table/table.js';
import { type Word, wordsOf } from '../../sources/text/table/words.js';

/** A line of a sample that holds more than blanks and rules. */
export interface Line {
  text: string;
  number: number;
  indent: number;
  words: Word[];
  texts: string[];
  afterBlank: boolean;
  afterRule: boolean;
  /** A page header stands between it and the line before. */
  afterPage?: boolean;
  /** It opens a page that has titles of its own, so it is no row of the page before. */
  startsPage?: boolean;
  /** The rule right under it. */
  rule?: string;
  /** The lines under it that only close something, such as `}`. */
  closers?: string[];
}

/** The share at which a sign is as often there as not. A judgement. */
export const HALF = 0.5;
/** The share of lines or cells at which a sign holds for them all, less a few odd ones. A judgement. */
export const MOST = 0.7;

/** Names of standards, which have a digit but are no data. */
const TERM = /^(?:ipv[46]|v[46]|l[23]|layer-?[23]|md5|sha-?\d+|802\.1\w*|inet6|[a-z]+v[2346])$/i;

/** Markdown needs only one dash to a column, as in `|-|:-:|`. */
const MARKDOWN_RULE = /^(?=.*\|)(?=.*-)[-:| ]+$/;

export const isValue = (word: string): boolean =>
  /\d|^\/\w|\w@\w|^[a-f]{2,4}(?:[-.:][a-f]{2,4}){2,}$/i.test(word) && !TERM.test(word);

/** `eth0` and `wlan12` look alike, and so do any two checksums. */
export const lookOf = (word: string): string =>
  /^[\da-f]{7,}$/i.test(word) ? '0' : word.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');

export const isLabelled = ({ text }: Line): boolean =>
  /^\s*\p{L}(?:\S| (?! ))*?\s*(?:(?<!:):(?:\s|$)|\s=\s|\.{3}|(?:\. ){3})/u.test(text) || /^\s*[\w.-]+=/.test(text);

export const isDecoration = (text: string): boolean => isRule(text) || !/[\p{L}\p{N}]/u.test(text);

export const isCloser = (text: string): boolean =>
  /^\s*(?:[}\])]+[;,]?|!|(?:end|exit|next|quit|done)|END(?:[: _-][A-Z]+)?|(?:end|exit)-[a-z-]+|End[A-Z]\w+|-+END [A-Z ]+-+)\s*$/.test(
    text,
  );

export const share = <T>(items: T[], test: (item: T) => unknown): number =>
  items.filter(test).length / Math.max(items.length, 1);

export const literal = (text: string): string => text.replace(/[{}]/g, '$&$&');

export function linesOf(sample: string): Line[] {
  const lines: Line[] = [];
  let [afterBlank, afterRule] = [false, false];
  for (const [index, text] of sample.split('\n').entries()) {
    const words = wordsOf(text);
    const last = lines.at(-1);
    if (words[0] === undefined) afterBlank = true;
    else if (isDecoration(text)) {
      if (last?.number === index && (isRule(text) || MARKDOWN_RULE.test(text))) last.rule = text;
      if (last && isCloser(text)) {
        last.closers ??= [];
        last.closers.push(text);
      }
      afterRule = true;
    } else {
      const texts = words.map(({ from, to }) => text.slice(from, to));
      lines.push({ text, number: index + 1, indent: words[0].start, words, texts, afterBlank, afterRule });
      [afterBlank, afterRule] = [false, false];
    }
  }
  return lines;
}
