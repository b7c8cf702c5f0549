import { checkMemory } from '../../base/limits.js';
import { columnName } from '../../sources/columns.js';
import { isValue } from './lines.js';

/**
 * A part of a line, after the blanks and marks that lead to it. A label is fixed, a word is fixed until another line
 * differs there, a value is one word of data, and a phrase is data that may hold blanks.
 */
export interface Piece {
  lead: string;
  text: string;
  role: 'label' | 'word' | 'value' | 'phrase';
  /** A plural that other lines have in the singular. */
  isCounted?: boolean;
}

export const isHole = ({ role }: Piece): boolean => role === 'value' || role === 'phrase';

export const LEADERS = '{*:dots}';

/** A hole's name has at most so many of the words before it. A judgement. */
const MOST_WORDS_BEFORE = 5;
/** Or so many of those after it. A judgement. */
const MOST_WORDS_AFTER = 3;
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*';
const DAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*';
export const DATE_WORD = new RegExp(`^(?:${DAY}|${MONTH}),?$`);
const TIME = '\\d\\d?:\\d\\d[\\d:.+]*(?: [A-Z]{2,4}\\b)?';
const DATE =
  `(?:${DAY},? )?(?:${MONTH} +\\d\\d?\\b|\\d\\d? ${MONTH})(?:,? \\d{4})?(?: ${TIME})?(?: \\d{4})?` +
  `|\\d+[-/]\\d+[-/]\\d+ ${TIME}`;
/** A comma in a number such as `1,253` or `0,5` parts no words. */
const GROUPED = '[^\\s,;()[\\]<>"\\d]*(?<!\\d,)(?:\\d{1,3}(?:,\\d{3})+|\\d+,\\d+)(?:\\.\\d+)?(?!,?\\d)[\\w%]*';
const WORDS = new RegExp(`(${DATE})|${GROUPED}|[^\\s,;()[\\]<>"]*[^\\s,;()[\\]<>":.]`, 'g');
const COMMAS = new RegExp(`${DATE}|([,;]\\s+)`, 'g');
const NAME = '\\p{L}[\\p{L}\\d_/()#.-]*';
/** What parts a value from the label of another pair. */
const NEXT_PAIR = new RegExp(
  `(?:[,;]\\s+|\\s{2,}|\\t)(?=${NAME}(?: ${NAME}){0,4}\\s*(?::(?:\\s|$)|=))|[,;]?\\s+(?=\\p{L}[\\w.-]*=[^\\s=])` +
    `|[,;]\\s+(?!${DATE})(?=(?:\\p{L}+ ){1,5}(?:\\d|is ))`,
  'u',
);
const PAIR =
  /^((?:[^\s,;=]| (?! )){1,70}?)(\s?\.(?: ?\.){2,}[ .]*:?\s*|\s*(?<!:):(?:\s+|$)|\s+:(?!:)|\s*=\s*|(?<=^[\p{L} ]*\p{L}{3}):(?![:/\\]))(.*)$/u;
const SPACED_PAIR = /^(\p{L}(?:\S| (?![ |]))*)(\s+\| |\s{2,}|\t)((?:\S| (?! ))+)$/u;
/** A member of a printed object, as in `  rss: 41172992,`. The comma is no part of its value. */
const MEMBER = /^\s+[^\s:=]+(?::| ?=) ?(?:"[^"]*"|'[^']*'|[^\s,]+),\s*$/;

class Pieces {
  readonly list: Piece[] = [];
  private lead = '';

  mark(text: string): void {
    this.lead += text;
  }

  add(text: string, role: Piece['role']): void {
    checkMemory();
    this.list.push({ lead: this.lead.replace(/\s+/g, ' '), text, role });
    this.lead = '';
  }

  words(text: string, role: 'label' | 'word'): void {
    let at = 0;
    for (const { 0: word, 1: date, index } of text.matchAll(WORDS)) {
      this.mark(text.slice(at, index));
      this.add(word, date ? 'phrase' : isValue(word) || (role === 'word' && /^[A-Z]\w*_/.test(word)) ? 'value' : role);
      at = index + word.length;
    }
    this.mark(text.slice(at));
  }

  /** Words with no mark between a name and its value. */
  clause(text: string, isWholeLine: boolean): void {
    const [, subject, state] = /^(.+? (?:is|are) )(\D+)$/.exec(text) ?? [];
    // As in a configuration file: keywords in lower case, then what they set.
    const [, keywords, setting] =
      (isWholeLine && /^((?:[a-z][a-z_-]* +){1,4}?)([^\sa-z\d]\D*|[^\s\d]*[^\s\d.!:])$/.exec(text)) || [];
    const [name, value] = [subject ?? keywords, state ?? setting];
    this.words(name ?? text, 'word');
    if (value !== undefined) this.add(value, 'phrase');
  }

  prose(text: string, isWholeLine: boolean): void {
    const comma = [...text.matchAll(COMMAS)].find((match) => match[1]);
    if (!comma) {
      this.clause(text, isWholeLine);
      return;
    }
    this.clause(text.slice(0, comma.index), false);
    this.mark(comma[0]);
    this.read(text.slice(comma.index + comma[0].length), false);
  }

  read(text: string, isWholeLine: boolean): void {
    const [, label, separator = '', rest = ''] = PAIR.exec(text) ?? (isWholeLine ? SPACED_PAIR.exec(text) : null) ?? [];
    if (label === undefined) {
      const gap = /(?<![,;\s])\s{2,}(?=[^\s:=].*(?:: |=))/.exec(text);
      this.prose(text.slice(0, gap?.index), isWholeLine && !gap);
      if (!gap) return;
      this.mark(' ');
      this.read(text.slice(gap.index + gap[0].length), false);
      return;
    }
    this.words(label, 'label');
    this.mark(
      separator.includes('.') ? LEADERS : rest === '' && /:$| =$/.test(separator) ? `${separator} ` : separator,
    );
    const quoted = /^"([^"]*)"(?=$|[\s,;])/.exec(rest);
    const from = quoted?.[0].length ?? 0;
    const next = NEXT_PAIR.exec(rest.slice(from));
    const value = next ? rest.slice(0, from + next.index) : rest;
    const isQuoted = quoted?.[0] === value;
    if (isQuoted) this.mark('"');
    const isBracketed = /\([^)]*$/.test(label) && /^[^(]*\)$/.test(value);
    this.add(isQuoted ? value.slice(1, -1) : isBracketed ? value.slice(0, -1) : value, 'phrase');
    if (isBracketed && !isQuoted) this.mark(')');
    if (isQuoted) this.mark('"');
    if (!next) return;
    this.mark(next[0]);
    this.read(rest.slice(value.length + next[0].length), false);
  }

  end(): Piece[] {
    if (this.lead !== '') this.add('', 'label');
    return this.list;
  }
}

export function piecesOf(line: string): Piece[] {
  const [, section] = /^\s*\[([^[\]]+)\]\s*$/.exec(line) ?? [];
  if (section)
    return [
      { lead: '[', text: section, role: 'phrase' },
      { lead: ']', text: '', role: 'label' },
    ];
  const pieces = new Pieces();
  const text = line.trim();
  const stop = MEMBER.test(line) || (text.endsWith(';') && !/: |;./.test(text)) ? text.slice(-1) : '';
  pieces.read(text.slice(0, text.length - stop.length), true);
  pieces.mark(stop);
  return pieces.end();
}

/** A hole is named by the words before it in its clause, or else by those after it. */
export function nameOf(pieces: Piece[], index: number): string {
  const opens = (at: number): boolean => at === 0 || /[,;]/.test(pieces[at]?.lead ?? ',');
  const isText = (at: number): boolean => pieces[at] !== undefined && !isHole(pieces[at] as Piece);
  const name = (from: number, to: number): string =>
    columnName(
      pieces
        .slice(from, to)
        .map(({ text }) => text)
        .filter((text) => !/^(?:is|are|the)$/i.test(text))
        .slice(-MOST_WORDS_BEFORE)
        .join(' '),
    );
  let [from, to] = [index, index + 1];
  while (!opens(from) && isText(from - 1)) from--;
  while (!opens(to) && isText(to) && pieces[to]?.role !== 'label' && to <= index + MOST_WORDS_AFTER) to++;
  return name(from, index) || name(index + 1, to) || (index === 0 ? 'name' : 'value');
}
