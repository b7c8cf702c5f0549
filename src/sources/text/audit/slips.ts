import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { isNews } from '../../../template/run/findings.js';
import { misspeltColumns } from '../../columns.js';
import { locate, type TextRecord } from '../records/record.js';

/** A check for the rows of `selector`: a column that is asked for and absent, beside an unread one spelt much like it. */
export function slipCheck(selector: Selector, asked: ReadonlySet<string>): (row: TextRecord, notes: Notes) => void {
  let checked: { columns: TextRecord['columns']; notes?: Notes } = { columns: undefined };
  return (row, notes) => {
    const { columns = [], slots } = row;
    if (checked.columns === columns && checked.notes === notes) return;
    checked = { columns, notes };
    for (const { name, message } of misspeltColumns(asked, columns, slots)) {
      if (!isNews(notes, asked, name)) continue;
      notes.add('guess', () => ({
        message,
        hint: 'Spell it as the header does.',
        location: locate(row),
        ...usedAt(selector),
      }));
    }
  };
}
