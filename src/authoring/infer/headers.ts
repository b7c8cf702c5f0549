import { type Word, wordsOf } from '../../sources/text/table/words.js';
import { HALF, isLabelled, isValue, type Line, lookOf, MOST, share } from './lines.js';

/** A table as it stands in a sample. */
export interface Found {
  /** The line that the draft takes for the header, and all the lines of titles. */
  header: Line;
  heads: Line[];
  titles: Word[];
  rows: Line[];
  /** The line after the rows. */
  next: Line | undefined;
  /** Nothing shows that its titles are not data. */
  isDoubtful: boolean;
  /** A line right after the rows has the shape of one. */
  mayGoOn: boolean;
}

/** A header is judged by so many rows, which bounds the time. A judgement. */
const ROWS_JUDGED = 100;
/** The share of words with digits that titles may have, as in `1K-blocks`. A judgement. */
const MOST_VALUES_IN_TITLES = 0.4;
/** The `alignment` at which a row lines up with the titles. A judgement. */
const LEAST_FLUSH = 0.5;
/** The `alignment` that shows a table although only single blanks part its titles. A judgement. */
const SURELY_FLUSH = 0.7;
const BAR = /\s[|│┃║]\s/;
export const BARS = '[|│┃║]';
export const ANY_BAR = new RegExp(BARS);
const TOTAL = /^[\s*]*(?:(?:grand|report|page) )?totals?\b/i;
/** How far past its end a table is searched for more rows. A judgement. */
const LINES_PAST_END = 3;

export const overlaps = (a: Word, b: Word): boolean => a.start < b.end && b.start < a.end;
export const hasGaps = ({ text }: Line): boolean => /\S(?: {2,}|\t)\S/.test(text) || BAR.test(text);
const isCapitalised = ({ texts }: Line): boolean => share(texts, (text) => /^\p{Ll}/u.test(text)) < HALF;
export const hasValues = ({ texts }: Line): boolean => texts.some(isValue);

const isProse = (line: Line): boolean =>
  / (?:is|are|was) /.test(line.text) || (!hasGaps(line) && /, |[.?!]$| (?:the|for|to|of|in|on) /.test(line.text));

export function mayBeTitles(line: Line): boolean {
  const { text, texts } = line;
  return (
    !(isLabelled(line) && !/^\S+(?: \S+)?:\s{2,}.*\S\s{2,}\S/.test(text.trim())) &&
    !/\w: \S|\w=\w|\s:\s|\w, \w.*\w, \w/.test(text) &&
    !isProse(line) &&
    share(texts, (word) => word === '-') < HALF &&
    share(texts, isValue) <= MOST_VALUES_IN_TITLES &&
    !texts.some(
      (word) => /^[\d.:,-]*\d[.,]?$|^\/\w|\d[:/]\d|\d\.\d+\.\d/.test(word) && !(line.rule && /^\d\d?$/.test(word)),
    )
  );
}

/** Two words with one blank between are one title, unless the rule or the rows part them. */
function titlesOf(header: Line, rule: string | undefined, rows: Line[]): Word[] {
  const dashes = wordsOf(rule?.replaceAll('+', ' ') ?? '');
  const titles: Word[] = [];
  for (const word of header.words) {
    const last = titles.at(-1);
    const hasOwnCell = ({ words }: Line): boolean =>
      words.some(({ start, end }) => start >= word.start - 1 && start < word.end && end > word.start);
    const spansBoth = ({ words }: Line): boolean =>
      words.some(({ start, end }) => start < word.start - 1 && end > word.start);
    const dash = dashes.length > 2 || dashes.length === header.text.trim().split(/\s{2,}/).length ? dashes : [];
    const under = dash.length > 1 ? dash.find((each) => overlaps(each, word)) : undefined;
    // As `ON HAND` over short figures, which leave its first word with nothing under it.
    const isSetRight = (before: Word): boolean =>
      hasGaps(header) &&
      rows.length > 0 &&
      rows.every(
        ({ words }) => words.some(({ end }) => end === word.end) && !words.some((cell) => overlaps(cell, before)),
      );
    // As `Mary Jane` and `Ann` under `First Name`, where wider gaps part the columns.
    const isSecondWord = (): boolean =>
      / {3}/.test(header.text.trim()) &&
      !rows.every(hasOwnCell) &&
      rows.every(({ words }) =>
        words.every(
          (cell, at) => !overlaps(cell, word) || cell.start < word.start - 1 || words[at - 1]?.end === cell.start - 1,
        ),
      );
    const isJoined = (before: Word): boolean =>
      under
        ? overlaps(under, before)
        : share(rows, hasOwnCell) <= share(rows, spansBoth) || isSetRight(before) || isSecondWord();
    if (last && word.start === last.end + 1 && isJoined(last))
      titles[titles.length - 1] = { ...last, to: word.to, end: word.end };
    else titles.push(word);
  }
  return titles;
}

/** The share of a row's cells that are flush with a title. The first column is left out, as even prose has that. */
function alignment(titles: Word[], { words }: Line): number {
  const flush = titles
    .slice(1)
    .filter((title) => words.some(({ start, end }) => start === title.start || end === title.end));
  return flush.length / Math.max(1, Math.min(words.length, titles.length) - 1);
}

function rowsUnder(header: Line, lines: Line[], from: number, most: number): Line[] {
  const cells = titlesOf(header, undefined, []);
  const rows: Line[] = [];
  for (let at = from; at < lines.length && rows.length < most; at++) {
    const [line, last] = [lines[at] as Line, rows.at(-1)];
    if (line.startsPage || line.texts.join(' ') === header.texts.join(' ')) break;
    const isFlush = Math.max(alignment(cells, line), alignment(header.words, line)) >= LEAST_FLUSH;
    const opensAlike =
      last !== undefined && lookOf(last.texts[0] ?? '') === lookOf(line.texts[0] ?? '') && isValue(line.texts[0] ?? '');
    const isApart = line.afterBlank || (line.afterRule && last !== undefined);
    const isWide = hasGaps(line) && line.words.length >= Math.max(cells.length, 3);
    const isTitles = !hasValues(line) && mayBeTitles(line) && last !== undefined && hasValues(last);
    if (isTitles && (isApart || (line.rule && lines[at + 1]?.afterBlank === false && !last.afterRule))) break;
    if (isApart && !(isWide && (isFlush || !last || (opensAlike && last.words.length === line.words.length)))) break;
    if (isLabelled(line) && !(isWide && (isFlush || opensAlike) && !/\s:\s/.test(line.text))) {
      if (!(isFlush && line.indent < header.indent)) break;
    }
    const isSentence = !hasGaps(line) && line.words.length > 1 && line.indent <= (last ?? header).indent;
    if (isSentence && hasGaps(last ?? header) && !isFlush && line.words.length !== header.words.length) {
      if (!opensAlike || line.words.length < cells.length) break;
    }
    rows.push(line);
  }
  return rows;
}

/** The lines of titles that start here: up to three above a rule, or two above rows of figures. */
function headsAt(lines: Line[], at: number): Line[] {
  const heads = [lines[at] as Line];
  for (const line of lines.slice(at + 1, at + 3)) {
    if (heads.at(-1)?.rule || line.afterBlank || line.afterRule || !mayBeTitles(line)) break;
    heads.push(line);
  }
  if (heads.at(-1)?.rule && lines[at + heads.length]?.afterBlank === false) return heads;
  const [upper, lower] = heads as [Line, Line?];
  const below = lines.slice(at + 2, at + 5);
  const isSecond = lower && !hasValues(lower) && isCapitalised(lower) && below.length > 0 && below.every(hasValues);
  return isSecond && hasGaps(lower) ? [upper, lower] : [upper];
}

/** Whether each row has a word for each word of a tightly set header, but perhaps for the last. */
function isRagged(header: Line, titles: Word[], rows: Line[]): boolean {
  const tight = titles.filter(({ start }, at) => start - 1 === titles[at - 1]?.end);
  const lacks = ({ words }: Line): number => header.words.length - words.length;
  return tight.length > 1 && !/ \p{Ll}/u.test(header.text) && rows.every((row) => [0, 1].includes(lacks(row)));
}

export function tableAt(lines: Line[], at: number): Found | undefined {
  const top = lines[at] as Line;
  if (!mayBeTitles(top)) return undefined;
  const heads = headsAt(lines, at);
  if (heads.length > 1 && !hasGaps(top) && (top.words.length > 2 || top.indent <= (heads[1] as Line).indent))
    return undefined;
  const width = (line: Line): number => titlesOf(line, undefined, []).length;
  const header = heads.reduce((best, line) => (width(line) >= width(best) ? line : best));
  if (header.words.length < 2) return undefined;
  const { rule } = heads.at(-1) as Line;
  const judged = rowsUnder(header, lines, at + heads.length, ROWS_JUDGED);
  if (judged.length === 0) return undefined;

  const cellsUnder = (title: Word): string[] =>
    judged.flatMap(({ words, texts }) => texts.filter((_, index) => overlaps(words[index] as Word, title)).slice(0, 1));
  const isData = header.words.some((word, index) => {
    const text = header.texts[index] as string;
    return isValue(text) && share(cellsUnder(word), (cell) => lookOf(cell) === lookOf(text)) >= HALF;
  });
  // A title does not come again beside other words, as the first label of a block does.
  const isLabel = lines
    .slice(at + 1, at + ROWS_JUDGED)
    .some(({ texts }) => texts[0] === header.texts[0] && texts.at(-1) !== header.texts.at(-1));
  if ((isData || (isLabel && header.text.trim().split(/\s*[\t|]\s*/).length === 2)) && !rule) return undefined;

  let titles = titlesOf(header, rule, judged);
  const fit = judged.reduce((sum, row) => sum + alignment(titles, row), 0) / judged.length;
  const isCounted =
    judged.every(({ words }) => words.length === header.words.length) ||
    (fit < LEAST_FLUSH && isRagged(header, titles, judged));
  if (fit < LEAST_FLUSH && isCounted) titles = header.words;
  const isUpper = !/\p{Ll}/u.test(header.text);
  const overValues = titles.filter(
    (title) => !isValue(header.text.slice(title.from, title.to)) && share(cellsUnder(title), isValue) > MOST,
  ).length;
  const isRuled = rule !== undefined && (hasGaps(header) || /\S\s+\S/.test(rule));
  const isSpaced = hasGaps(header) && titles.length > 2 && share(judged, hasGaps) > MOST && overValues > 1;
  const isPlain =
    hasGaps(header) ||
    isUpper ||
    (at === 0 && isCounted && overValues > 0) ||
    (titles.length > 3 && fit > SURELY_FLUSH && isCapitalised(header));
  const isTable =
    isRuled ||
    (BAR.test(header.text) && judged.every(({ text }) => ANY_BAR.test(text))) ||
    (isPlain &&
      (fit >= LEAST_FLUSH || isCounted || isSpaced) &&
      (titles.length > 2 || isUpper || at === 0 || overValues > 1));
  if (!isTable || titles.length < 2) return undefined;
  const standsOut = overValues > 0 || (isUpper && judged.some(({ text }) => /\p{Ll}/u.test(text)));
  if (!rule && !standsOut && !isCapitalised(header) && !BAR.test(header.text)) return undefined;
  const isWeak = overValues < 2 && (hasValues(header) || !isCapitalised(header));
  const overLowerCase = titles.filter((title) => {
    const cells = cellsUnder(title);
    return (
      /\p{Lu}/u.test(header.text[title.from] ?? '') &&
      cells.length > 2 &&
      cells.every((cell) => /^[\p{Ll}\d]/u.test(cell))
    );
  }).length;
  const isDoubtful = !rule && (heads.length > 1 || (!standsOut && overLowerCase < 2) || isWeak);
  const rows = rowsUnder(header, lines, at + heads.length, Number.POSITIVE_INFINITY);
  const last = rows.at(-1) as Line;
  if (rows.length > 1 && (last.afterBlank || last.afterRule) && TOTAL.test(last.text)) rows.pop();
  const end = at + heads.length + rows.length;
  const after = lines.slice(end, end + LINES_PAST_END);
  const isRow = (line: Line, index: number): boolean =>
    line.number === (rows.at(-1) as Line).number + index + 1 &&
    line.words.length >= titles.length &&
    hasGaps(line) &&
    alignment(titles, line) === 1 &&
    line.texts.join() !== header.texts.join();
  return { header, heads, titles, rows, next: after[0], isDoubtful, mayGoOn: after.some(isRow) };
}
