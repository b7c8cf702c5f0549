import { JtxError } from '../../base/errors.js';
import type { Value, ValueObject } from '../../base/value.js';
import { prepare } from '../../sources/prepare.js';
import { snakeCase } from '../../sources/text/columns.js';
import { detectLayout } from '../../sources/text/csv/layout.js';
import { readRow } from '../../sources/text/csv/rows.js';
import { isRule } from '../../sources/text/table/table.js';
import { type Word, wordsOf } from '../../sources/text/words.js';
import { resultsOf } from '../../template/run.js';
import { syntaxOf } from '../../template/syntax.js';
import { objectTemplate, Samples } from './fields.js';

const HEADER_CANDIDATES = 6;
const ROWS_JUDGED = 200;
const LEAST_FIT = 0.5;

function attributeOf(name: string, index: number): string {
  if (/^\w[\w-]*$/.test(name)) return `@${name}`;
  return /['\n]/.test(name) ? `@${index + 1}` : `@'${name}'`;
}

/** Reads the sample with a record selector, and drafts a field for each column. Undefined if it gives no rows. */
function draftRows(selector: Value, text: string): Value | undefined {
  let rows: ValueObject[];
  try {
    rows = resultsOf(prepare(syntaxOf([selector]), {}), [text], { warn() {} })[0] as ValueObject[];
  } catch (error) {
    if (error instanceof JtxError) return undefined;
    throw error;
  }
  const fields = Object.keys(rows[0] ?? {}).map((name, index): [string, Value] => {
    const samples = new Samples();
    for (const row of rows) samples.add(String(row[name] ?? ''));
    return [snakeCase(name) || name, samples.typed(attributeOf(name, index))];
  });
  return fields.length > 1 ? [selector, objectTemplate(fields)] : undefined;
}

export function inferCsv(text: string): Value | undefined {
  const { delimiter, start } = detectLayout(text, true) ?? { delimiter: ',', start: 0 };
  const header = readRow(text, start, delimiter);
  const isProse =
    'fault' in header ||
    header.cells.some((cell) => /\S {3,}\S|: /.test(cell)) ||
    (delimiter === '\t' && /^\S[^\t]*:\s/.test(text));
  return isProse ? undefined : draftRows({ $csv: {} }, text);
}

/** Two words with one blank between are one title, unless more rows have a cell under the second than across both. */
function titlesOf(header: string, rows: Word[][]): Word[] {
  const titles: Word[] = [];
  for (const word of wordsOf(header)) {
    const last = titles.at(-1);
    const hasOwnCell = (row: Word[]): boolean => row.some(({ start }) => start >= word.start && start < word.end);
    const spansBoth = (row: Word[]): boolean =>
      row.some(({ start, end }) => start < word.start - 1 && end > word.start);
    if (last && word.start === last.end + 1 && rows.filter(hasOwnCell).length <= rows.filter(spansBoth).length)
      titles[titles.length - 1] = { ...last, to: word.to, end: word.end };
    else titles.push(word);
  }
  return titles;
}

/** The share of cells that are flush with their title. The first column is left out, as even prose has that. */
function alignment(titles: Word[], rows: Word[][]): number {
  const flush = rows.flatMap((row) =>
    titles.slice(1).filter((title) => row.some(({ start, end }) => start === title.start || end === title.end)),
  );
  return flush.length / rows.reduce((cells, row) => cells + Math.min(row.length, titles.length) - 1, 0.1);
}

/** Rows that are out of line are still a table if each has a word for each of the header's. */
function layoutOf(header: string, rows: Word[][]): { spans: Word[]; fit: number } {
  const [spans, words] = [titlesOf(header, rows), wordsOf(header)];
  const fit = alignment(spans, rows);
  return fit < LEAST_FIT && rows.every((row) => row.length === words.length)
    ? { spans: words, fit: LEAST_FIT }
    : { spans, fit };
}

export function inferTable(text: string): Value | undefined {
  const lines = text.split('\n').filter((line) => /\S/.test(line) && !isRule(line));
  let best: { score: number; options: ValueObject } | undefined;
  for (const [index, header] of lines.slice(0, Math.min(HEADER_CANDIDATES, lines.length - 1)).entries()) {
    if (/\s[|│]\s/.test(header)) return draftRows({ $table: index === 0 ? {} : { header: '/[|│]/' } }, text);
    const stride = Math.ceil(lines.length / ROWS_JUDGED);
    const rows = lines
      .slice(index + 1)
      .filter((_, at) => at % stride === 0)
      .map((line) => wordsOf(line));
    const { spans, fit } = layoutOf(header, rows);
    const names = spans.map(({ from, to }) => header.slice(from, to));
    if (
      names.length < 2 ||
      fit < LEAST_FIT ||
      names.some((name) => /^[\d.:,-]+$|^\/|---|\d:\d\d|\d\.\d+\.\d/.test(name)) ||
      (best && fit * names.length <= best.score * 1.3)
    )
      continue;
    const hasUntitled = rows.every(([first]) => first?.start === 0 && first.end < (spans[0] as Word).start);
    const titles = [...(hasUntitled ? [''] : []), ...names.filter((name) => name.includes(' '))];
    const opening = names.slice(0, 2).join(' ').replace(/[{}]/g, '$&$&');
    best = {
      score: fit * names.length,
      options: { header: /^\s/.test(header) ? opening : `^${opening}`, ...(titles.length > 0 && { titles }) },
    };
  }
  return best && draftRows({ $table: best.options }, text);
}
