import type { Value, ValueObject } from '../../base/value.js';
import { columnName } from '../../sources/columns.js';
import { detectLayout } from '../../sources/text/csv/layout.js';
import { readRow } from '../../sources/text/csv/rows.js';
import { type DraftField, entryOf, objectTemplate, Samples } from './fields.js';
import { countValues, reportKept, valuesIn } from './kept.js';
import { HALF, isDecoration, isValue, lookOf, MOST, share } from './lines.js';
import { warnOfUnread } from './losses.js';
import { type TextSample, type Trial, tryOut } from './trial.js';

/** With a blank after each comma, a greater share of short rows shows prose. A judgement. */
const MOST_SHORT_ROWS = 0.2;
/** A line with fewer fields between colons may be a time, or a label and its value. A judgement. */
const FEWEST_COLON_FIELDS = 4;

/** Fewer columns are as quick to read when each is named. A judgement. */
const FEWEST_FOR_ALL = 4;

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

/** A row's fields. Where most columns stay as they are, `@*` stands for those. */
export function rowTemplate(columns: Map<string, Samples>, keys: string[] = []): Value {
  const names = [...columns.keys()];
  const fields = [...columns].map(
    ([name, samples], index): DraftField => [
      keys[index] || columnName(name) || name,
      samples.typed(attributeOf(name, index)) +
        (samples.isPadded && !samples.type && name !== name.trim() ? ' => trim' : ''),
    ],
  );
  const changed = fields.filter(([key, selector]) => selector !== `@${key}`);
  const keepsNames = fields.every(([key], index) => key === names[index]);
  if (!keepsNames || fields.length < FEWEST_FOR_ALL || changed.length > fields.length * HALF)
    return objectTemplate(fields);
  return changed.length === 0 ? '@*' : { $merge: ['@*', objectTemplate(changed)] };
}

export const listOf = (selector: Value, row: Value): Value => (row === '@*' ? [selector] : [selector, row]);

/** One trial for each sample, or none if any fails. */
function trialsOf(template: Value, samples: TextSample[]): Trial[] {
  const trials = samples.flatMap(({ text }) => tryOut(template, text) ?? []);
  return trials.length === samples.length ? trials : [];
}

const rowsIn = (trials: Trial[]): ValueObject[] => trials.flatMap(({ result }) => result as ValueObject[]);

/** A row keeps all its cells, so only the lines that are no rows can be lost. */
function reportUnread(samples: TextSample[], trials: Trial[]): void {
  for (const [index, sample] of samples.entries()) {
    const { unread, result } = trials[index] as Trial;
    const texts = unread.length > 0 ? sample.text.split('\n') : [];
    const lines = unread
      .map((number) => ({ number, text: texts[number - 1] ?? '' }))
      .filter(({ text }) => !isDecoration(text));
    warnOfUnread(lines, sample.warn);
    reportKept({ kept: countValues(result), lost: lines.flatMap(({ text }) => valuesIn(text)).length }, sample);
  }
}

function numbered(samples: TextSample[], delimiter: string, length: number): Value | undefined {
  const options = { delimiter, columns: Array.from({ length }, (_, index) => `column_${index + 1}`) };
  const trials = trialsOf([{ $csv: options }], samples);
  if (trials.length === 0) return undefined;
  samples[0]?.warn(
    'the first row looks like data, so the columns are numbered. If it is the header, remove "columns".',
  );
  reportUnread(samples, trials);
  return listOf({ $csv: options }, rowTemplate(columnsOf(rowsIn(trials))));
}

const filledLines = (samples: TextSample[]): string[] =>
  samples.flatMap(({ text }) => text.split('\n')).filter((line) => /\S/.test(line));

/** For lines of fields between colons, as in `/etc/passwd`, or between bare bars, as `sqlite3` writes them. */
export function inferFields(samples: TextSample[]): Value | undefined {
  const lines = filledLines(samples);
  const between = (delimiter: string, least: number, isFields: (line: string) => boolean): Value | undefined => {
    const length = lines[0]?.split(delimiter).length ?? 0;
    const fits = (line: string): boolean => line.split(delimiter).length === length && isFields(line);
    return length >= least && lines.length > 1 && lines.every(fits) ? numbered(samples, delimiter, length) : undefined;
  };
  return (
    between('|', 2, (line) => !/^\|.*\|$|\s\||\|\s|^[-:|]+$/.test(line) && !/[,;\t]/.test(lines[0] ?? '')) ??
    between(
      ':',
      FEWEST_COLON_FIELDS,
      (line) => /^[\w.$-]+:/.test(line) && !/: |^[\da-f]{1,4}:[\da-f]{0,4}:/i.test(line),
    )
  );
}

const PAIR = /([\w.-]+)=("(?:[^"\\]|\\.)*"|\S*)/g;

/** For lines of nothing but `key=value`, several to a line, as in a structured log. */
export function inferPairLines(samples: TextSample[]): Value | undefined {
  const lines = filledLines(samples);
  const fits = (line: string): boolean => /^[\w.-]+=/.test(line) && /^\0(?: +\0)+ *$/.test(line.replace(PAIR, '\0'));
  if (lines.length < 2 || !lines.every(fits)) return undefined;
  const pairs = { $each: `/${PAIR.source}/`, $key: '@1', $value: '@2 => unquote => auto' };
  for (const line of [pairs, { ...pairs, $duplicates: 'list' }]) {
    const trials = trialsOf(['\n', line], samples);
    if (trials.length === 0) continue;
    reportUnread(samples, trials);
    return ['\n', line];
  }
  return undefined;
}

/** Whether the second paragraph repeats a label of the first, or has titles of its own over its figures. */
function isInBlocks(text: string): boolean {
  const [first = [], second = []] = text.split(/\n\s*\n/, 2).map((block) => block.trim().split('\n'));
  const labelOf = (line = ''): string | undefined => line.split('\t')[0];
  const isHeading = (line = ''): boolean => line !== '' && !isValue(line) && line !== first[0];
  const sharesLabel = first.length > 1 && labelOf(first[1]) === labelOf(second[1]) && second[0] !== first[0];
  return (
    second.length > 1 &&
    (sharesLabel || (isHeading(second[0]) && [...first.slice(1), ...second.slice(1)].every(isValue)))
  );
}

/** Undefined if the samples are not CSV. */
export function inferCsv(samples: TextSample[]): Value | undefined {
  const [{ text }] = samples as [TextSample];
  const { delimiter, start, isShifted } = detectLayout(text, true) ?? { delimiter: ',', start: 0 };
  // Such tabs line up the columns of a table.
  if (isShifted && delimiter === '\t') return undefined;
  const header = readRow(text, start, delimiter);
  if ('fault' in header || header.cells.length < 2) return undefined;
  if (header.cells.some((cell) => /\S {3,}\S|: |\w=|\w is \w/.test(cell))) return undefined;
  const lines = text.slice(start).split('\n').filter(Boolean);
  if (delimiter === '\t' && (/^\S[^\t]*:\s/.test(text) || share(lines, (line) => line[0] === '\t') > HALF))
    return undefined;
  const trials = trialsOf([{ $csv: {} }], samples);
  const rows = rowsIn(trials);
  const cells = rows.map((row) => Object.values(row));
  if (rows.length === 0 || share(cells, (row) => row[1] !== null) < MOST) return undefined;
  if (
    header.cells.slice(1).every((cell) => cell[0] === ' ') &&
    share(cells, (row) => row.includes(null)) > MOST_SHORT_ROWS
  )
    return undefined;

  // The first cell is a label if it comes again beside another value.
  const isLabel =
    header.cells.length === 2 &&
    cells.some(([first, second]) => first === header.cells[0] && second !== header.cells[1]);
  if (delimiter === '\t' && (isLabel || isInBlocks(text.slice(start)))) return undefined;
  return draftOfRows(samples, trials, header.cells, delimiter, 2);
}

/** For the CSV of a workbook's sheets, which is rows whatever it looks like. */
export function inferSheets(samples: TextSample[]): Value {
  const [{ text }] = samples as [TextSample];
  const delimiter = ',';
  const header = readRow(text, detectLayout(text, true, { delimiter })?.start ?? 0, delimiter);
  const trials = trialsOf([{ $csv: { delimiter } }], samples);
  const draft = 'cells' in header && trials.length > 0 && draftOfRows(samples, trials, header.cells, delimiter, 1);
  return draft || [{ $csv: {} }];
}

/** Undefined if there are fewer columns than `least`. `first` has the cells of what may be the header. */
function draftOfRows(
  samples: TextSample[],
  trials: Trial[],
  first: string[],
  delimiter: string,
  least: number,
): Value | undefined {
  const [{ warn }] = samples as [TextSample];
  const rows = rowsIn(trials);
  const cells = rows.map((row) => Object.values(row));
  const below = (index: number): string[] => cells.map((row) => String(row[index] ?? '').trim());
  const isData = first.map(
    (cell, index) => isValue(cell) && share(below(index), (other) => lookOf(other) === lookOf(cell.trim())) >= HALF,
  );
  const isTitle = first.map((cell, index) => !isValue(cell) && share(below(index), isValue) > MOST);
  if (isData.includes(true) && !isTitle.includes(true)) {
    const template = numbered(samples, delimiter, first.length);
    if (template) return template;
  }
  const columns = columnsOf(rows);
  if (columns.size < least) return undefined;
  if (!isTitle.includes(true))
    warn('the first row is taken for the header, but could be data. If it is, name the columns in "columns".');
  reportUnread(samples, trials);
  return listOf({ $csv: {} }, rowTemplate(columns));
}
