import type { Value } from '../../base/value.js';
import { compilePattern } from '../../sources/text/match/pattern.js';
import { syntaxOf } from '../../template/read/syntax.js';
import { freeName, Samples } from './fields.js';
import { type Line, literal } from './lines.js';
import { isHole, LEADERS, nameOf, type Piece } from './pieces.js';

/** The hole types that a draft may need. `id` keeps a hole that opens a line from taking any word. */
export const TYPES: Record<string, string> = { id: '/\\S*\\d\\S*/', blanks: '/[ \\t]*/', dots: '/ ?\\.[. ]*:?/' };

export function regexOf(pattern: string): RegExp {
  const types = new Map(Object.entries(TYPES).map(([name, regex]) => [name, syntaxOf(regex)]));
  return new RegExp(
    compilePattern({ id: 0, text: pattern, isRegex: false, types, path: '', place: syntaxOf(pattern).place }).source,
  );
}

/** The lines that have the same words around their data. */
export class Form {
  readonly lines = new Map<Line, Piece[]>();
  /** Where some lines stop: for the index of a piece, how much of its lead they still have. */
  readonly stops = new Map<number, number>();

  constructor(
    readonly pieces: Piece[],
    readonly first: Line,
  ) {}

  get holes(): number[] {
    return this.pieces.flatMap((piece, index) => (isHole(piece) ? [index] : []));
  }

  /** `label: value`, and nothing else. */
  get isPair(): boolean {
    return this.holes.length === 1 && this.pieces[0]?.role === 'label' && this.pieces.at(-1)?.role === 'phrase';
  }

  get isEmpty(): boolean {
    return this.holes.every((index) => this.valuesAt(index).every((value) => value === ''));
  }

  get names(): string[] {
    const names = new Set<string>();
    for (const index of this.holes) {
      const base = nameOf(this.pieces, index)
        .replace(/\W/g, '')
        .replace(/^(?=\d|$)/, '_');
      names.add(freeName(base, names));
    }
    return [...names];
  }

  get key(): string {
    const [first = 0] = this.holes;
    const word = this.pieces.findIndex((piece) => !isHole(piece));
    const isCounted = first === 0 && this.holes.length > 1 && this.pieces[1]?.role === 'label';
    return nameOf(this.pieces, isCounted && word > 0 ? (this.holes[1] as number) : first);
  }

  valuesIn(line: Line): string[] {
    return this.holes.map((index) => this.lines.get(line)?.[index]?.text ?? '');
  }

  private valuesAt(index: number): string[] {
    return [...this.lines.values()].flatMap((pieces) => pieces[index]?.text ?? []);
  }

  samplesAt(index: number): Samples {
    const samples = new Samples();
    for (const value of this.valuesAt(index)) samples.add(value);
    return samples;
  }

  private typeAt(index: number): string {
    const values = this.valuesAt(index);
    const { type } = this.samplesAt(index);
    const isPhrase = [...this.lines.values()].some((pieces) => pieces[index]?.role === 'phrase');
    if (type && !values.includes('') && !this.isPair) return `:${type}`;
    if (isPhrase) return index === this.pieces.length - 1 ? ':rest' : ':text';
    return index === 0 && this.pieces[0]?.lead === '' && values.every((value) => /\d/.test(value)) ? ':id' : '';
  }

  /** With a `length`, only the opening of the line. */
  pattern(isNamed: boolean, length?: number): string {
    const names = isNamed ? this.names : [];
    const spelled = (lead: string): string => lead.split(LEADERS).map(literal).join(LEADERS);
    const shown = length === undefined ? this.pieces : this.pieces.slice(0, Math.min(length, ...this.stops.keys()));
    const parts = shown.map((piece, index) => {
      const stop = this.stops.get(index);
      const lead =
        stop === undefined
          ? spelled(piece.lead)
          : `${spelled(piece.lead.slice(0, stop))}{?${spelled(piece.lead.slice(stop))}`;
      if (isHole(piece)) return `${lead}{${names.shift() ?? ''}${this.typeAt(index)}}`;
      return lead + (piece.isCounted ? `${literal(piece.text.slice(0, -1))}{?s?}` : literal(piece.text));
    });
    const body = parts.join('') + (length === undefined ? '?}'.repeat(this.stops.size) : '');
    return `^${this.first.indent > 0 ? ' ' : ''}${body}${length !== undefined || body.endsWith(':rest}') ? '' : '$'}`;
  }

  /** The selector of a line's one value, or of an object of its several. */
  selector(isNamed: boolean): Value {
    const pattern = this.pattern(isNamed);
    const takesFilter = !isNamed && this.isPair && !/['"[\]]|\([^)]*$|^[^(]*\)/.test(pattern);
    return takesFilter ? this.samplesAt(this.holes[0] as number).typed(pattern) : pattern;
  }

  /** Nothing follows the colon of a heading such as `Port 1:`. */
  closeHeading(): void {
    const index = this.pieces.length - 1;
    const last = this.pieces[index] as Piece;
    if (this.holes.length > 1 && last.lead.endsWith(': ') && this.valuesAt(index).every((value) => value === ''))
      this.pieces[index] = { lead: last.lead.trimEnd(), text: '', role: 'label' };
  }
}

export const skeletonOf = (pieces: Piece[]): string =>
  pieces.map((piece) => piece.lead + (isHole(piece) ? '\0' : piece.text)).join('');
