// Tables whose cells stand between bars, as psql, mysql and Markdown print them.
import { displayWidth } from '../../../base/width.js';
import type { Doubt } from './doubts.js';
import type { Cells } from './layout.js';

const EXTRA_BARS: Doubt = {
  message: 'this row has more cells than there are titles, and the last column takes the rest',
  hint: 'If a cell holds a bar, write it as \\|, or have the command print CSV.',
};
const MISSING_BARS: Doubt = {
  message: "this row lacks some of the header's bars, so its cells may be under the wrong titles",
  hint: 'If it is no row, stop before it with "end". Otherwise have the command print CSV.',
};
const GOES_ON: Doubt = {
  message: 'a + at the edge of a cell marks a line break, so the cell is not read as it was stored',
  hint: 'Have the command print CSV.',
};

const DRAWN = /[│┃║]/g;
const TYPED = /\|/g;

const offsetsOf = (line: string, bar: RegExp): number[] => Array.from(line.matchAll(bar), ({ index }) => index);

/** Cuts rows at the bars of one header. */
export class Bars {
  readonly titles: string[];
  private readonly bar: RegExp;
  /** Where the header's bars are, in characters and on a terminal. Programs pad by either. */
  private readonly offsets: number[];
  private readonly columns: number[];
  /** Whether the first bar and the last are a frame, with no cell outside. */
  private readonly opens: boolean;
  private readonly closes: boolean;
  private readonly isPadded: boolean;
  /** Markdown writes a bar inside a cell as `\|`. */
  private hasEscapes: boolean;
  /** In psql, a cell stops one short of the rule's end. */
  private ruleWidth = -1;

  constructor(header: string) {
    this.bar = offsetsOf(header, DRAWN).length > 0 ? DRAWN : TYPED;
    this.hasEscapes = this.bar === TYPED;
    this.offsets = this.barsIn(header);
    this.columns = this.offsets.map((offset) => displayWidth(header.slice(0, offset)));
    this.closes = this.offsets.at(-1) === header.trimEnd().length - 1;
    // Blanks before a bar that has no partner are the empty title of a first column.
    this.opens = this.offsets[0] === (this.closes ? header.search(/\S/) : 0);
    this.isPadded = /\S +[|│┃║] /.test(header);
    this.titles = this.between(header, this.offsets, this.opens, this.closes);
  }

  /** A rule with crosses is no Markdown. */
  noteRule(rule: string): void {
    if (!rule.includes('+')) return;
    this.hasEscapes = false;
    this.ruleWidth = displayWidth(rule);
  }

  /** Undefined for a line with no bar, such as the count under a table, which is no row. */
  cut(line: string): { cells: Cells; doubt: Doubt } | undefined {
    const bars = this.barsIn(line);
    if (bars.length === 0) return undefined;
    const [start, end] = [line.search(/\S/), line.trimEnd().length - 1];
    const fitsFrame = (chosen: number[]): boolean =>
      chosen.length === this.offsets.length &&
      (!this.opens || chosen[0] === start) &&
      (!this.closes || chosen.at(-1) === end);
    const own = [bars, ...(bars.length > this.offsets.length ? this.linedUp(line, bars) : [])].find(fitsFrame);
    if (own) return this.row(this.between(line, own, this.opens, this.closes), this.goesOn(line, own));

    // In Markdown each row may leave out its frame and its last cells.
    const [opens, closes] = [bars[0] === start && (this.opens || start === 0), bars.at(-1) === end];
    const cells = this.between(line, bars, opens, closes);
    const { length } = this.titles;
    if (cells.slice(length).some(Boolean))
      return this.row([...cells.slice(0, length - 1), cells.slice(length - 1).join(' | ')], EXTRA_BARS);
    const spans = closes && displayWidth(line.slice(0, end)) === this.columns.at(-1);
    const isShort = cells.length < length && (spans || !opens || !closes || !this.hasEscapes);
    return this.row(cells.slice(0, length), isShort ? MISSING_BARS : undefined);
  }

  private barsIn(line: string): number[] {
    const bars = offsetsOf(line, this.bar);
    return this.hasEscapes ? bars.filter((offset) => line[offset - 1] !== '\\') : bars;
  }

  /** The bars that stand under the header's, by each way of measuring. */
  private linedUp(line: string, bars: number[]): number[][] {
    return [
      bars.filter((offset) => this.columns.includes(displayWidth(line.slice(0, offset)))),
      bars.filter((offset) => this.offsets.includes(offset)),
    ];
  }

  private between(line: string, bars: number[], opens: boolean, closes: boolean): string[] {
    const cells = [-1, ...bars].map((bar, index) => line.slice(bar + 1, bars[index]).trim());
    const inner = cells.slice(Number(opens), closes ? -1 : undefined);
    return this.hasEscapes ? inner.map((cell) => cell.replaceAll('\\|', '|')) : inner;
  }

  /** psql marks a line break in a cell by a sign in its padding. */
  private goesOn(line: string, bars: number[]): Doubt {
    if (!this.isPadded || !/[+↵]/.test(line)) return undefined;
    const isMarked = bars.some((bar) => /[+↵]/.test(line[bar - 1] ?? '') && (line[bar + 1] ?? ' ') === ' ');
    const endsInMark = /(?:↵| {2}\+)$/.test(line) || (line.endsWith('+') && displayWidth(line) === this.ruleWidth);
    return isMarked || (!this.closes && endsInMark) ? GOES_ON : undefined;
  }

  private row(cells: string[], doubt: Doubt): { cells: Cells; doubt: Doubt } {
    return { cells: cells.map((cell) => cell || undefined), doubt };
  }
}

const FRAME = /^(\s*)[|│┃║]([^|│┃║]*)[|│┃║]\s*$/;

/** Whether a header has only a frame, around titles that blanks part. */
export const isOnlyFramed = (header: string): boolean => /\S {2,}\S/.test(FRAME.exec(header)?.[2] ?? '');

/** A line with blanks in place of its frame; undefined if it has none. */
export function unframed(line: string): string | undefined {
  const [, before, inside] = /^(\s*)[|│┃║](.*)[|│┃║]\s*$/.exec(line) ?? [];
  return inside === undefined ? undefined : `${before} ${inside}`;
}

/** Whether bars part a header's titles, where one such as `R|W` only holds a bar. */
export const hasBars = (header: string): boolean => /\s[|│┃║]\s|^\s*[|│┃║].*[|│┃║]\s*$|^\S+[|│┃║]\S+\s*$/.test(header);
