import { escapeRegex } from '../../base/regex/regex.js';
import type { Value, ValueObject } from '../../base/value.js';
import { columnName } from '../../sources/columns.js';
import type { Word } from '../../sources/text/table/words.js';
import { ANY_BAR, BARS, type Found, overlaps } from './headers.js';
import { isValue, type Line, literal, share } from './lines.js';
import { pageNumberIn } from './pages.js';
import { DATE_WORD } from './pieces.js';
import { columnsOf, listOf, rowTemplate } from './rows.js';
import { tryOut } from './trial.js';

/** `cells` is tried only for a few rows in doubt: more show a table that needs a person's eye. A judgement. */
const MOST_SETTLED = 5;

/** The share of rows that must start left of the first title, for a column with none. A judgement. */
const LEAST_UNTITLED = 0.8;
/** The share of rows that must go on past the last title, for a `rest`. A judgement. */
const LEAST_GOING_ON = 0.3;
/** The wrapped part of a row has at most one cell for so many titles. A judgement. */
const TITLES_PER_WRAPPED_CELL = 3;
/** A longer line is a row of its own, however it is indented. A judgement. */
const MOST_WRAPPED_WORDS = 7;

/** A line of a page header is known by so many words, since a later row may share the first. A judgement. */
const PAGE_WORDS = 3;

/** Words with no bar, such as `2 rows in set`. They are no row, but must part a table from the next. */
const NO_BARS = `(?!.*${BARS}).*\\w`;

const hasBar = ({ text }: Line): boolean => ANY_BAR.test(text);

/** The source of a regex for a line's first words, whatever its figures. */
function openingOf({ texts }: Line, length: number): string {
  const source = (word: string, at: number): string => {
    if (isValue(word)) return /^\d+$/.test(word) ? '\\d+' : '\\S*\\d\\S*';
    const isInDate = DATE_WORD.test(word) && texts.slice(Math.max(at - 1, 0), at + 3).some(isValue);
    return isInDate ? '[A-Za-z]+,?' : escapeRegex(word).replace(/(?<!\\)\//g, '\\/');
  };
  return texts.slice(0, length).map(source).join('\\s+');
}

/** The shortest opening that no row shares. */
function telltale(line: Line, rows: Line[], least = isValue(line.texts[0] ?? '') ? 2 : 1): string {
  for (let length = least; length < line.texts.length; length++) {
    const regex = new RegExp(`^\\s*${openingOf(line, length)}`);
    if (!rows.some(({ text }) => regex.test(text))) return openingOf(line, length);
  }
  return `${openingOf(line, line.texts.length)}\\s*$`;
}

/** The sources of regexes that tell the lines of a page header from the rows. */
export function pageOpenings(pageLines: Line[], rows: Line[]): string[] {
  const distinct = new Map(pageLines.map((line) => [openingOf(line, line.texts.length), line]));
  const sources = [...distinct.values()].map((line) => {
    const number = pageNumberIn(line);
    const regex = number && new RegExp(`^${number}`);
    return number && regex && !rows.some(({ text }) => regex.test(text)) ? number : telltale(line, rows, PAGE_WORDS);
  });
  return [...new Set(sources)];
}

/** A condition that leaves out the lines with these openings. */
export const without = (openings: string[]): ValueObject | undefined =>
  openings.length > 0 ? { $where: `/^(?!\\s*(?:${openings.join('|')}))./` } : undefined;

function endOf(tables: Found[], rows: Line[], all: Line[], pageEnds: string[]): ValueObject {
  const hasBlanks = rows.some((row) => row.afterBlank || row.afterPage);
  const ends = tables.flatMap(({ header, next }) => {
    if (next === undefined || (next.afterPage && pageEnds.length > 0) || next.texts.join() === header.texts.join())
      return [];
    if (ANY_BAR.test(header.text) && !next.afterBlank && !ANY_BAR.test(next.text) && rows.every(hasBar))
      return all.some((line) => line.number > next.number && hasBar(line)) ? [NO_BARS] : [];
    return [next.afterBlank && !hasBlanks ? '$' : telltale(next, rows)];
  });
  const [end, ...more] = new Set([...pageEnds, ...ends]);
  return end === undefined ? {} : { end: `/^\\s*${more.length > 0 ? `(?:${[end, ...more].join('|')})` : end}/` };
}

function headerOf({ header }: Found, all: Line[]): string {
  const wording = header.texts.join(' ');
  const others = all.map(({ texts }) => texts.join(' ')).filter((other) => other !== wording);
  let length = 2;
  const opening = (): string => header.texts.slice(0, length).join(' ');
  while (
    length < header.texts.length &&
    (!/\w.* .*\w/.test(opening()) || others.some((other) => other.startsWith(opening())))
  )
    length++;
  return `^${header.indent > 0 ? ' ' : ''}${literal(opening())}`;
}

/** Each column's key, from its titles on all the lines. */
function keysOf({ heads, titles }: Found): string[] {
  const columnOf = (word: Word): number => {
    const over = titles.findIndex((title) => overlaps(title, word));
    return over === -1 ? titles.findLastIndex((title) => title.start <= word.start) : over;
  };
  return titles.map((_, column) =>
    columnName(
      heads.flatMap(({ words, texts }) => texts.filter((_, at) => columnOf(words[at] as Word) === column)).join(' '),
    ),
  );
}

function shapeOf({ header, titles }: Found, rows: Line[]): ValueObject {
  const [first, second] = titles as [Word, Word];
  const names = titles.map(({ from, to }) => header.text.slice(from, to));
  const hasUntitled = share(rows, ({ words: [word] }) => word && word.end < first.start) > LEAST_UNTITLED;
  const spaced = [...(hasUntitled ? [''] : []), ...new Set(names.filter((name) => name.includes(' ')))];
  const hasWideGaps =
    spaced.length > 1 && !hasUntitled && names.join('\n') === header.text.trim().replace(/ {2,}/g, '\n');
  const hanging = rows.filter(({ indent }) => indent >= second.start);
  const cellCount = ({ text }: Line): number => text.trim().split(/\s{2,}/).length;
  const wraps =
    hanging.length > 0 &&
    hanging[0] !== rows[0] &&
    hanging.every(
      (row) =>
        cellCount(row) <= Math.max(1, titles.length / TITLES_PER_WRAPPED_CELL) &&
        row.words.length <= MOST_WRAPPED_WORDS,
    );
  const last = titles.at(-1) as Word;
  const goesOn = ({ words }: Line): boolean =>
    words.some(
      (word, at) =>
        at > 0 &&
        word.start > last.end &&
        overlaps(words[at - 1] as Word, last) &&
        word.start > (words[at - 1] as Word).end + 1,
    );
  return {
    ...(spaced.length > 0 && (hasWideGaps ? { gap: 2 } : { titles: spaced })),
    ...(wraps && { wrap: true }),
    ...(share(rows, goesOn) > LEAST_GOING_ON && { rest: 'rest' }),
  };
}

/** One list for the tables that have the same titles. Undefined if it cannot read them. */
export function draftTable(tables: Found[], all: Line[], pageLines: Line[]): Value | undefined {
  const table = tables.reduce((best, other) => (other.rows.length > best.rows.length ? other : best));
  const rows = tables.flatMap((each) => each.rows);
  const isBordered = ANY_BAR.test(table.header.text);
  const shape = isBordered ? {} : shapeOf(table, rows);
  const paging = pageOpenings(pageLines, rows);
  // A page header may end the table only if the titles come again after it.
  const goesOn = rows.some((row) => row.afterPage);
  const end = endOf(tables, rows, all, goesOn ? [] : paging);
  const options: ValueObject = { header: headerOf(table, all), ...shape, ...end };
  const lower = table.heads.slice(table.heads.indexOf(table.header) + 1);
  const where = without([...lower.map((line) => telltale(line, rows)), ...(goesOn ? paging : [])]);
  const text = tables
    .flatMap(({ header, heads, rows }) => [...heads.slice(heads.indexOf(header)), ...rows])
    .flatMap(({ text, rule }) => (rule ? [text, rule] : [text]))
    .join('\n');
  const read = (more: ValueObject) => tryOut({ $each: { $table: { ...options, ...more } }, ...where }, text);
  const trial = read({});
  const columns = columnsOf((trial?.result ?? []) as ValueObject[]);
  if (!trial || columns.size < (isBordered ? 1 : 2)) return undefined;
  if (trial.guesses.length > 0 && trial.guesses.length <= MOST_SETTLED) {
    const cells = Object.fromEntries([...columns].flatMap(([name, { type }]) => (type ? [[name, type]] : [])));
    const steered = read({ cells });
    const isSame = JSON.stringify(steered?.result) === JSON.stringify(trial.result);
    if (steered && isSame && steered.guesses.length < trial.guesses.length) options.cells = cells;
  }
  const isStacked = table.heads.length > 1 && !isBordered && columns.size === table.titles.length;
  const row = rowTemplate(columns, isStacked ? keysOf(table) : []);
  return where ? { $each: { $table: options }, ...where, $value: row } : listOf({ $table: options }, row);
}
