import { filterGuarded, Habit } from '../../../base/regex/guard.js';
import type { Regex } from '../../../base/regex/regex.js';
import { describe } from '../../../base/value.js';
import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Syntax } from '../../../template/read/syntax.js';
import { type Notes, unreadLine } from '../../../template/run/audit.js';
import { ALL, parseAttribute, spellAttribute } from '../../columns.js';
import { optionMatcher } from '../match/matcher.js';
import { locate, type TextRecord } from '../records/record.js';
import { spanOfLast } from '../records/spots.js';
import type { ReadCoverage } from './read-coverage.js';

/** Finds the lines and columns that nothing read, less those that `$ignore` allows. */
export class Leftovers {
  private readonly ignoredLines: Regex[] = [];
  private readonly habit = new Habit(true);
  private readonly ignoredColumns: string[] = [];

  constructor(ignore: readonly Syntax[], types: Selector['types']) {
    for (const entry of ignore) {
      const column = entry.kind === 'string' ? parseAttribute(entry.value) : undefined;
      if (column) this.ignoredColumns.push(column.name);
      else {
        const owner: Selector = { id: -1, text: '$ignore', isRegex: false, types, path: '', place: entry.place };
        this.ignoredLines.push(optionMatcher(owner, entry, 'an item of $ignore').regex);
      }
    }
  }

  /** Nothing more will be read of the lines that end by `offset`. */
  closeLines(coverage: ReadCoverage | undefined, offset: number, notes: Notes): void {
    const { ignoredLines } = this;
    coverage?.close(offset, (unread) => {
      const lines =
        ignoredLines.length === 0
          ? unread
          : filterGuarded(unread, ({ text }) => !ignoredLines.some((regex) => regex.test(text)), this.habit);
      for (const { text, line } of lines) {
        notes.add('line', () =>
          unreadLine(text, line, 'Add a selector for it, or list its form in "$ignore" in the header.'),
        );
      }
    });
  }

  /** A check for the rows of `selector`, once they have been used. `asked` has the attributes that selectors name. */
  columnCheck(selector: Selector, asked: ReadonlySet<string>): (row: TextRecord, notes: Notes) => void {
    let lastColumns: TextRecord['columns'];
    let suspects: { index: number; name: string; key: string }[] = [];
    return (row, notes) => {
      const { columns = [], slots, values, passage } = row;
      if (columns !== lastColumns) {
        const named = new Set([...asked, ...this.ignoredColumns].map((name) => slots.get(name)));
        suspects = columns.flatMap((name, index) =>
          named.has(index) || this.ignoredColumns.includes(ALL) ? [] : { index, name, key: `${selector.id} ${name}` },
        );
        lastColumns = columns;
      }
      const { coverage } = passage;
      if (!coverage) return;
      for (const { index, name, key } of suspects) {
        if (coverage.seenColumns.has(key)) continue;
        const value = String(values[index] ?? '').trim();
        if (value === '') continue;
        // A cell that is not there as it stands, for its quotes, is put after the one before.
        const within = Math.min(spanOfLast(row.text, values.slice(0, index + 1)).from, row.text.length - 1);
        const from = passage.at + row.offset + within;
        if (!coverage.isTouched(from, from + value.length)) {
          notes.add('column', () => ({
            message: `nothing reads the column ${spellAttribute(name)}, which holds ${describe(value)}`,
            hint: 'Add a selector for it, or list it in "$ignore" in the header.',
            location: locate(row, within),
            ...usedAt(selector),
          }));
        }
        coverage.seenColumns.add(key);
      }
    };
  }
}
