import type { Value, ValueObject } from '../../base/value.js';
import { snakeCase } from '../../sources/text/columns.js';
import { detectLayout } from '../../sources/text/csv/layout.js';
import { readRow } from '../../sources/text/csv/rows.js';
import { type Field, objectTemplate, Samples } from './fields.js';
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
    for (const [name, cell] of Object.entries(row)) {
      if (!columns.has(name)) columns.set(name, new Samples());
      columns.get(name)?.add(String(cell ?? ''));
    }
  }
  return columns;
}

export function rowTemplate(columns: Map<string, Samples>, keys: string[] = []): Value {
  return objectTemplate(
    [...columns].map(
      ([name, samples], index): Field => [
        keys[index] || snakeCase(name) || name,
        samples.typed(attributeOf(name, index)),
      ],
    ),
  );
}

function rowsOf(options: ValueObject, texts: string[]): ValueObject[] | undefined {
  const trials = texts.map((text) => tryOut([{ $csv: options }], text));
  return trials.includes(undefined) ? undefined : trials.flatMap((trial) => trial?.result as ValueObject[]);
}

/** Undefined if the samples are not CSV. */
export function inferCsv(texts: string[], warn: (message: string) => void): Value | undefined {
  const [text = ''] = texts;
  const { delimiter, start } = detectLayout(text, true) ?? { delimiter: ',', start: 0 };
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
    const options = { delimiter, columns: header.cells.map((_, index) => `column_${index + 1}`) };
    const all = rowsOf(options, texts);
    if (all) {
      warn('the first row looks like data, so the columns are numbered. If it is the header, remove "columns".');
      return [{ $csv: options }, rowTemplate(columnsOf(all))];
    }
  }
  if (!isTitle.includes(true))
    warn('the first row is taken for the header, but could be data. If it is, name the columns in "columns".');
  const columns = columnsOf(rows);
  return columns.size > 1 ? [{ $csv: {} }, rowTemplate(columns)] : undefined;
}
