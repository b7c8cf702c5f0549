import { nearest } from '../../../base/suggest.js';
import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { isNews } from '../../../template/run/findings.js';
import { ALL, spellAttribute } from '../records/attribute.js';
import { locate, type TextRecord } from '../records/record.js';

const withoutDigits = (name: string): string => name.replace(/\d/g, '');

/** A check for the rows of `selector`: a column that is asked for and absent, beside an unread one spelt much like it. */
export function slipCheck(selector: Selector, asked: ReadonlySet<string>): (row: TextRecord, notes: Notes) => void {
  let checked: { columns: TextRecord['columns']; notes?: Notes } = { columns: undefined };
  return (row, notes) => {
    const { columns = [], slots } = row;
    if (checked.columns === columns && checked.notes === notes) return;
    checked = { columns, notes };
    const read = new Set([...asked].map((name) => slots.get(name)));
    const unread = columns.filter((_, index) => !read.has(index));
    for (const name of [...asked].filter((each) => each.length > 1 && each !== ALL && !slots.has(each))) {
      const near = nearest(name, unread).find(
        (other) => Math.abs(other.length - name.length) < 3 && withoutDigits(other) !== withoutDigits(name),
      );
      if (near === undefined || !isNews(notes, asked, name)) continue;
      notes.add('guess', () => ({
        message: `there is no column ${spellAttribute(name)}. Did you mean ${spellAttribute(near)}?`,
        hint: 'Spell it as the header does.',
        location: locate(row),
        ...usedAt(selector),
      }));
    }
  };
}
