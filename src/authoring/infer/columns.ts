import { Samples } from './fields.js';
import { skeletonOf } from './forms.js';
import { HALF, isLabelled, isValue, type Line, lookOf, MOST, share } from './lines.js';
import { isHole, type Piece, piecesOf } from './pieces.js';

/** The last of so many holes takes the rest, so that the pattern stays short enough to edit. A judgement. */
const MOST_COLUMNS = 16;
/** So many first words must be flush in a grid. Later ones may be a name with blanks. A judgement. */
const GRID_WORDS = 5;
/** So many first words show what kind of line it is. A judgement. */
const EARLY_WORDS = 3;
/** So many rows are cut into pieces, which bounds the time. A judgement. */
const ROWS_CUT = 50;
/** So much of each row is cut into pieces, for the same reason. A judgement. */
const CHARACTERS_CUT = 400;

/** Words that join the columns, as in `A on B type C`. */
const LINK = /^(?:on|to|from|via|at|in|for|type|dev)$/;

const FILE_MODE = /^[-bcdlps](?:[-r][-w][-xsStT]){3}[.+@]?$/;

/** Whether the lines have their first words flush with each other on the left or the right. */
function isGrid(run: Line[]): boolean {
  const [{ words }] = run as [Line];
  const isFlush = (edge: 'start' | 'end', at: number): boolean =>
    run.every((line) => line.words[at]?.[edge] === words[at]?.[edge]);
  return words.slice(0, GRID_WORDS).every((_, at) => isFlush('start', at) || isFlush('end', at));
}

/** Whether two lines have data of one look at the same early place, or the same gaps. */
function areAlike(a: Line, b: Line): boolean {
  if (Math.min(a.words.length, b.words.length) < 3 && Math.abs(a.words.length - b.words.length) > 3) return false;
  const hasLike = a.texts
    .slice(0, EARLY_WORDS)
    .some((text, at) => isValue(text) && lookOf(text) === lookOf(b.texts[at] ?? ''));
  const isFlush =
    a.words.length > 2 &&
    / {2}/.test(a.text.trim()) &&
    a.words.slice(0, EARLY_WORDS).every(({ start }, at) => start === b.words[at]?.start);
  return (
    hasLike || isFlush || (isValue(a.texts[0] ?? '') && isValue(b.texts[0] ?? '') && a.words.length === b.words.length)
  );
}

function isColumns(run: Line[], total: number): boolean {
  const isAll = run.length === total;
  if (run.length > 1 && run.every(({ texts }) => texts.slice(0, EARLY_WORDS).some((text) => FILE_MODE.test(text))))
    return true;
  if (run.length < (isAll ? 2 : 3)) return false;
  const pieces = run.slice(0, ROWS_CUT).map(({ text }) => piecesOf(text.slice(0, CHARACTERS_CUT)));
  const [first = []] = pieces;
  // Lines with the same words around their data are better named by those words.
  if (new Set(pieces.map(skeletonOf)).size === 1 && !first.every(isHole)) return false;
  const opensWithPairs = (line: Piece[]): boolean => line.slice(0, 4).map(isHole).join() === 'false,true,false,true';
  if (pieces.every(opensWithPairs) && new Set(pieces.map((line) => skeletonOf(line.slice(0, 4)))).size === 1)
    return false;
  // So are counters, where the words say what each figure is.
  const isCounter = ({ text }: Line): boolean => /^\s*\d+ \p{L}[\p{L}-]*(?: \D|,|$)/u.test(text);
  if (isAll || share(run, isCounter) < MOST) return true;
  // But the words are data too in a listing: under a lone total, beside a column of figures, or where one has digits.
  const hasFigures = [2, 3, 4].some((at) => run.every(({ texts }) => /^\d+$/.test(texts[at] ?? '')));
  const isListing = run.length === total - 1 || hasFigures || pieces.some((line) => line.every(isHole));
  return (
    (isListing && isGrid(run)) || (run.length === total - 1 && share(run, ({ words }) => words.length === 2) > HALF)
  );
}

/** Each run of lines that are the rows of a table with no header. */
export function findColumns(lines: Line[], total: number): Line[][] {
  const linksAll = (text: string, at: number): boolean =>
    LINK.test(text) && lines.every(({ texts }) => texts[at] === text);
  const isLinked = lines.length === total && lines[0]?.texts.some(linksAll) && !lines.some(isLabelled);
  if (isLinked && isColumns(lines, total)) return [lines];
  const runs: Line[][] = [];
  for (const line of lines) {
    if (line.words.length < 2 || (isLabelled(line) && !/\d:\d\d.*: /.test(line.text))) continue;
    // One bar parts a label from its value, as in psql's expanded records.
    if (line.texts.lastIndexOf('|') === 1) continue;
    const last = runs.at(-1)?.at(-1);
    if (last && (line.number === last.number + 1 || line.afterPage) && areAlike(last, line)) runs.at(-1)?.push(line);
    else runs.push([line]);
  }
  // Statements such as `starts 3 10:00;` have a keyword each, however well they line up.
  return runs.filter((run) => isColumns(run, total) && !run.every(({ text }) => /^\s+[a-z].*;\s*$/.test(text)));
}

/** A hole for each word that all the rows have. The last takes the rest of the line. */
export function columnsPattern(rows: Line[]): string {
  let count = rows.reduce((least, { words }) => Math.min(least, words.length), MOST_COLUMNS);
  const cellsAt = (at: number): string[] => rows.map(({ texts }) => texts[at] as string);
  // As in a log, where a message follows the name of its sender.
  for (let at = 1; at < count - 1; at++) if (cellsAt(at).every((cell) => cell.endsWith(':'))) count = at + 2;
  let isNarrowed = false;
  let column = 0;
  const holes = Array.from({ length: count }, (_, at) => {
    const [word = '', other] = new Set(cellsAt(at));
    if (other === undefined && LINK.test(word) && at < count - 1) return word;
    const samples = new Samples();
    for (const cell of cellsAt(at)) samples.add(cell);
    const isRest = at === count - 1 && (!samples.type || rows.some(({ words }) => words.length > count));
    const isId = !isNarrowed && cellsAt(at).every((cell) => /\d/.test(cell));
    const type = isRest ? 'rest' : (samples.type ?? (isId ? 'id' : undefined));
    isNarrowed ||= type !== undefined;
    return `{column_${++column}${type ? `:${type}` : ''}}`;
  });
  const indented = share(rows, ({ indent }) => indent > 0);
  const body = holes.join(' ');
  return `${indented === 0 ? '^' : indented === 1 ? '^ ' : '^{*:blanks}'}${body}${body.endsWith(':rest}') ? '' : '$'}`;
}
