// The cells of a table for a terminal.
import { isNumeric } from '../../base/number.js';
import { printable } from '../../base/printable.js';
import { stringify } from '../../base/stringify.js';
import type { Value } from '../../base/value.js';
import { displayWidth } from '../../base/width.js';
import { LongList } from './long-list.js';

/** What `fixed` writes. */
const DECIMAL = /^-?(?:\d+|\d{1,3}(?:[., '’]\d{3})+)[.,]\d+$/;

function shown(value: Value): string {
  if (value === null) return '';
  const text = typeof value === 'string' ? value : stringify(value);
  return /[^ -~]/.test(text) ? printable(text.replaceAll('\t', '\\t')) : text;
}

/** The titles and then the rows, as cells of even width. It goes over the rows twice, and holds none. */
export function aligned(titles: string[], rows: LongList): LongList | Value[] {
  if (titles.length === 0) return [];
  const columns = titles.map((title) => ({ width: displayWidth(shown(title)), hasNumber: false, hasText: false }));
  for (const batch of rows.batches()) {
    for (const row of batch as Value[][]) {
      columns.forEach((column, at) => {
        const value = row[at] as Value;
        const text = shown(value);
        column.width = Math.max(column.width, displayWidth(text));
        if (isNumeric(value) || DECIMAL.test(text)) column.hasNumber = true;
        else if (text !== '') column.hasText = true;
      });
    }
  }
  const padded = (row: Value[]): string[] => {
    // No line ends in padding.
    const last = row.findLastIndex((value) => value !== null && value !== '');
    return columns.slice(0, last + 1).map(({ width, hasNumber, hasText }, at) => {
      const value = row[at] as Value;
      const text = shown(value);
      const padding = ' '.repeat(width - displayWidth(text));
      if (isNumeric(value) || (hasNumber && !hasText)) return padding + text;
      return at === last ? text : text + padding;
    });
  };
  return new LongList(rows.length + 1, function* () {
    yield [padded(titles)];
    yield* rows.map((row) => padded(row as Value[])).batches();
  });
}
