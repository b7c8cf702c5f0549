import type { Value } from '../../base/value.js';
import { compilePattern } from '../../sources/text/match/pattern.js';
import { syntaxOf } from '../../template/read/syntax.js';
import { entryOf, freeName, Samples } from './fields.js';
import { type Line, literal } from './lines.js';
import { isHole, LEADERS, nameOf, type Piece, piecesOf } from './pieces.js';

/** The hole types that a draft may need. `id` keeps a hole that opens a line from taking any word. */
export const TYPES: Record<string, string> = { id: '/\\S*\\d\\S*/', blanks: '/[ \\t]*/', dots: '/ ?\\.[. ]*:?/' };

/** Past so many forms, none is merged: each new one is compared with all before it. A judgement. */
const MOST_COMPARED = 400;
/** A longer line gets no form, since its pattern would be too long to edit. A judgement. */
const LONGEST_LINE = 400;
/** Forms that first come within so many lines may be twins. A judgement. */
const TWIN_DISTANCE = 3;
/** Two forms are one if no more than one in so many pieces differs. A judgement. */
const PIECES_PER_DIFFERENCE = 3;
const PROMPT = /^(?:[\w.@:~/()-]+ ?[#>$] ?[a-z]|[<[][\w.@ ~-]+[>\]][#$]? ?[a-z]|[#$] )/;

export function regexOf(pattern: string): RegExp {
  const types = new Map(Object.entries(TYPES).map(([name, regex]) => [name, syntaxOf(regex)]));
  return new RegExp(
    compilePattern({ id: 0, text: pattern, isRegex: false, types, path: '', place: syntaxOf(pattern).place }).source,
  );
}

/** The lines that have the same words around their data. */
export class Form {
  readonly lines = new Map<Line, Piece[]>();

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
    return [...this.lines.values()].map((pieces) => pieces[index]?.text ?? '');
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
    const parts = this.pieces.slice(0, length).map((piece, index) => {
      const lead = piece.lead.split(LEADERS).map(literal).join(LEADERS);
      return lead + (isHole(piece) ? `{${names.shift() ?? ''}${this.typeAt(index)}}` : literal(piece.text));
    });
    const body = parts.join('');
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

  /** Takes in a form that differs only in a few words, which are then data. */
  absorb(other: Form): boolean {
    const { pieces, first, lines } = this;
    if (pieces.length !== other.pieces.length || first.indent !== other.first.indent) return false;
    // Twins, as for input and output, come together and equally often.
    if (
      lines.size === other.lines.size &&
      Math.abs(first.number - other.first.number) <= TWIN_DISTANCE &&
      first.indent > 0
    )
      return false;
    const differing: Piece[] = [];
    for (const [index, piece] of pieces.entries()) {
      const twin = other.pieces[index] as Piece;
      if (piece.lead !== twin.lead) return false;
      if (isHole(piece) ? isHole(twin) : !isHole(twin) && piece.text === twin.text) continue;
      const isFixed = index === 0 ? !isHole(piece) && !isHole(twin) : piece.role === 'label' || twin.role === 'label';
      if (isFixed || piece.role === 'phrase' || twin.role === 'phrase') return false;
      differing.push(piece);
    }
    const kept = pieces.filter((piece) => !isHole(piece) && piece.text !== '' && !differing.includes(piece));
    if (
      differing.length > Math.max(1, pieces.length / PIECES_PER_DIFFERENCE) ||
      kept.length < (differing[0] === pieces[0] ? 2 : 1)
    )
      return false;
    for (const piece of differing) piece.role = 'value';
    for (const [line, own] of other.lines) lines.set(line, own);
    return true;
  }
}

export const skeletonOf = (pieces: Piece[]): string =>
  pieces.map((piece) => piece.lead + (isHole(piece) ? '\0' : piece.text)).join('');

/** The form of each line that has one: a prompt has none, nor has a line of nothing but data. */
export function formsOf(lines: Line[]): Map<Line, Form> {
  const alike = new Map<string, Form>();
  for (const line of lines) {
    const { text, indent, texts } = line;
    if (text.length > LONGEST_LINE || PROMPT.test(text) || /=>|[^\P{Cc}\t]/u.test(text)) continue;
    const pieces = piecesOf(text);
    const isHeading = text[0] === '[' ? pieces.length === 2 : texts.length === 1 && pieces.some(isHole);
    if (pieces.every((piece) => isHole(piece) || piece.text === '') && !isHeading) continue;
    const key = `${indent > 0} ${skeletonOf(pieces)}`;
    entryOf(alike, key, () => new Form(structuredClone(pieces), line)).lines.set(line, pieces);
  }
  const forms: Form[] = [];
  for (const form of alike.values())
    if (forms.length > MOST_COMPARED || !forms.some((earlier) => earlier.absorb(form))) forms.push(form);
  for (const form of forms) form.closeHeading();
  return new Map(forms.flatMap((form) => [...form.lines.keys()].map((line) => [line, form] as const)));
}
