// Sorts lines into forms, and makes one of those that are nearly the same.
import { entryOf } from './fields.js';
import { Form, skeletonOf } from './forms.js';
import type { Line } from './lines.js';
import { isHole, type Piece, piecesOf } from './pieces.js';

/** Past so many forms, none is merged: each new one is compared with all before it. A judgement. */
const MOST_COMPARED = 400;
/** A longer line gets no form, since its pattern would be too long to edit. A judgement. */
const LONGEST_LINE = 400;
/** Forms that first come within so many lines may be twins. A judgement. */
const TWIN_DISTANCE = 3;
/** Two forms are one if no more than one in so many pieces differs. A judgement. */
const PIECES_PER_DIFFERENCE = 3;
const PROMPT = /^(?:[\w.@:~/()-]+ ?[#>$] ?[a-z]|[<[][\w.@ ~-]+[>\]][#$]? ?[a-z]|[#$] )/;

/** Twins, as for input and output, come together and equally often. */
const areTwins = (a: Form, b: Form): boolean =>
  a.lines.size === b.lines.size && Math.abs(a.first.number - b.first.number) <= TWIN_DISTANCE && a.first.indent > 0;

/** Takes in a form whose lines are its own without their last values, which are then an optional part. */
function absorbShorter(form: Form, other: Form): boolean {
  const last = other.pieces.at(-1) as Piece;
  const marks = !isHole(last) && last.text === '' ? last.lead : '';
  const count = other.pieces.length - (marks === '' ? 0 : 1);
  const [shared, rest] = [form.pieces.slice(0, count), form.pieces.slice(count)];
  const lead = rest[0]?.lead ?? '';
  const agrees = (piece: Piece, index: number): boolean => {
    const twin = other.pieces[index] as Piece;
    const isSame = isHole(piece) ? isHole(twin) : !isHole(twin) && piece.text === twin.text;
    return (
      piece.lead === twin.lead && (isSame || (index > 0 && [piece.role, twin.role].sort().join() === 'value,word'))
    );
  };
  // With only a blank after it, a phrase would give up its own last word.
  const parting = shared.at(-1)?.role === 'phrase' || last.role === 'phrase' ? /^[,;]/ : /^[ ,;]/;
  const fits =
    form.first.indent === other.first.indent &&
    !other.isEmpty &&
    !form.stops.has(count) &&
    rest.some(isHole) &&
    shared.some((piece) => !isHole(piece)) &&
    lead.startsWith(marks) &&
    parting.test(lead.slice(marks.length)) &&
    shared.every(agrees);
  if (!fits || areTwins(form, other)) return false;
  for (const [index, piece] of shared.entries())
    if (!isHole(piece) && isHole(other.pieces[index] as Piece)) piece.role = 'value';
  form.stops.set(count, marks.length);
  for (const [line, own] of other.lines) form.lines.set(line, own.slice(0, count));
  return true;
}

/** Takes in a form that differs only in a few words, which are then data. */
function absorb(form: Form, other: Form): boolean {
  const { pieces, first, lines } = form;
  if (pieces.length !== other.pieces.length || first.indent !== other.first.indent) return false;
  if (areTwins(form, other)) return false;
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

/** Gives `1 file` the form of `2 files`. */
function markPlurals(lines: Piece[][]): void {
  const nouns = lines.flatMap((pieces) =>
    pieces.filter(({ role }, at) => role === 'word' && /^\d+$/.test(pieces[at - 1]?.text ?? '')),
  );
  const words = new Set(nouns.map(({ text }) => text));
  for (const noun of nouns) {
    if (words.has(`${noun.text}s`)) noun.text += 's';
    noun.isCounted = noun.text.endsWith('s') && words.has(noun.text.slice(0, -1));
  }
}

/** The form of each line that has one: a prompt has none, nor has a line of nothing but data. */
export function formsOf(lines: Line[]): Map<Line, Form> {
  const alike = new Map<string, Form>();
  const cut = new Map<Line, Piece[]>();
  for (const line of lines) {
    const { text, texts } = line;
    if (text.length > LONGEST_LINE || PROMPT.test(text) || /=>|[^\P{Cc}\t\f]/u.test(text)) continue;
    const pieces = piecesOf(text);
    const isHeading = text[0] === '[' ? pieces.length === 2 : texts.length === 1 && pieces.some(isHole);
    if (pieces.every((piece) => isHole(piece) || piece.text === '') && !isHeading) continue;
    cut.set(line, pieces);
  }
  markPlurals([...cut.values()]);
  for (const [line, pieces] of cut) {
    const key = `${line.indent > 0} ${skeletonOf(pieces)}`;
    entryOf(alike, key, () => new Form(structuredClone(pieces), line)).lines.set(line, pieces);
  }
  const forms: Form[] = [];
  for (const form of alike.values())
    if (forms.length > MOST_COMPARED || !forms.some((earlier) => absorb(earlier, form))) forms.push(form);
  const longest: Form[] = [];
  for (const form of forms.toSorted((a, b) => b.pieces.length - a.pieces.length))
    if (forms.length > MOST_COMPARED || !longest.some((longer) => absorbShorter(longer, form))) longest.push(form);
  for (const form of longest) form.closeHeading();
  return new Map(longest.flatMap((form) => [...form.lines.keys()].map((line) => [line, form] as const)));
}
