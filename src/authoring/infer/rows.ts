import type { Warn } from '../../base/errors.js';
import type { Value, ValueObject } from '../../base/value.js';
import { columnName } from '../../sources/text/columns.js';
import { detectLayout } from '../../sources/text/csv/layout.js';
import { readRow } from '../../sources/text/csv/rows.js';
import { entryOf, type Field, objectTemplate, Samples } from './fields.js';
import { isValue, lookOf, share } from './lines.js';
import { tryOut } from './trial.js';

function attributeOf(name: string, index: number): string {
  if (/^\w[\w-]*$/.test(name)) return `@${name}`;
  return /['\n]/.test(name) ? `@${index + 1}` : `@'${name}'`;
}

/** The values of each column. */
export function columnsOf(rows: ValueObject[]): Map<string, Samples> {
  const columns = new Map<string, Samples>();
  for (const row of rows) {
    for (const [name, cell] of Object.entries(row)) entryOf(columns, name, () => new Samples()).add(String(cell ?? ''));
  }
  return columns;
}

export function rowTemplate(columns: Map<string, Samples>, keys: string[] = []): Value {
  return objectTemplate(
    [...columns].map(
      ([name, samples], index): Field => [
        keys[index] || columnName(name) || name,
        samples.typed(attributeOf(name, index)),
      ],
    ),
  );
}

function rowsOf(options: ValueObject, texts: string[]): ValueObject[] | undefined {
  const trials = texts.map((text) => tryOut([{ $csv: options }], text));
  return trials.includes(undefined) ? undefined : trials.flatMap((trial) => trial?.result as ValueObject[]);
}

function numbered(texts: string[], delimiter: string, length: number, warn: Warn): Value | undefined {
  const options = { delimiter, columns: Array.from({ length }, (_, index) => `column_${index + 1}`) };
  const rows = rowsOf(options, texts);
  if (!rows) return undefined;
  warn('the first row looks like data, so the columns are numbered. If it is the header, remove "columns".');
  return [{ $csv: options }, rowTemplate(columnsOf(rows))];
}

const filledLines = (texts: string[]): string[] =>
  texts.flatMap((text) => text.split('\n')).filter((line) => /\S/.test(line));

/** For lines of fields between colons, as in `/etc/passwd`. */
export function inferFields(texts: string[], warn: Warn): Value | undefined {
  const lines = filledLines(texts);
  const length = lines[0]?.split(':').length ?? 0;
  const fits = (line: string): boolean =>
    line.split(':').length === length && /^[\w.$-]+:/.test(line) && !/: |^[\da-f]{1,4}:[\da-f]{0,4}:/i.test(line);
  return length > 3 && lines.length > 1 && lines.every(fits) ? numbered(texts, ':', length, warn) : undefined;
}

const PAIR = /([\w.-]+)=("(?:[^"\\]|\\.)*"|\S*)/g;

/** For lines of nothing but `key=value`, several to a line, as in a structured log. */
export function inferPairLines(texts: string[]): Value | undefined {
  const lines = filledLines(texts);
  const fits = (line: string): boolean => /^[\w.-]+=/.test(line) && /^\0(?: +\0)+ *$/.test(line.replace(PAIR, '\0'));
  if (lines.length < 2 || !lines.every(fits)) return undefined;
  const pairs = { $each: `/${PAIR.source}/`, $key: '@1', $value: '@2 => unquote => auto' };
  return texts.every((text) => tryOut(['\n', pairs], text)) ? ['\n', pairs] : undefined;
}

/** Undefined if the samples are not CSV. */
export function inferCsv(texts: string[], warn: Warn): Value | undefined {
  const [text = ''] = texts;
  const { delimiter, start, isShifted } = detectLayout(text, true) ?? { delimiter: ',', start: 0 };
  // Such tabs line up the columns of a table.
  if (isShifted && delimiter === '\t') return undefined;
  const header = readRow(text, start, delimiter);
  if ('fault' in header || header.cells.length < 2) return undefined;
  if (header.cells.some((cell) => /\S {3,}\S|: |\w=|\w is \w/.test(cell))) return undefined;
  const lines = text.slice(start).split('\n').filter(Boolean);
  if (delimiter === '\t' && (/^\S[^\t]*:\s/.test(text) || share(lines, (line) => line[0] === '\t') > 0.5))
    return undefined;
  const rows = rowsOf({}, texts) ?? [];
  const cells = rows.map((row) => Object.values(row));
  if (rows.length === 0 || share(cells, (row) => row[1] !== null) < 0.7) return undefined;
  if (header.cells.slice(1).every((cell) => cell[0] === ' ') && share(cells, (row) => row.includes(null)) > 0.2)
    return undefined;

  const below = (index: number): string[] => cells.map((row) => String(row[index] ?? '').trim());
  const isData = header.cells.map(
    (cell, index) => isValue(cell) && share(below(index), (other) => lookOf(other) === lookOf(cell.trim())) >= 0.5,
  );
  const isTitle = header.cells.map((cell, index) => !isValue(cell) && share(below(index), isValue) > 0.7);
  if (isData.includes(true) && !isTitle.includes(true)) {
    const template = numbered(texts, delimiter, header.cells.length, warn);
    if (template) return template;
  }
  if (!isTitle.includes(true))
    warn('the first row is taken for the header, but could be data. If it is, name the columns in "columns".');
  const columns = columnsOf(rows);
  return columns.size > 1 ? [{ $csv: {} }, rowTemplate(columns)] : undefined;
}
