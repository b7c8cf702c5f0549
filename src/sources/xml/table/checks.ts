// What is said about the rows of a table: columns that nothing reads, and rows that may be no records.
import { describe } from '../../../base/value.js';
import { type Selector, usedAt } from '../../../template/check/selector.js';
import type { Notes } from '../../../template/run/audit.js';
import { doubt } from '../../../template/run/doubt.js';
import { isNews } from '../../../template/run/findings.js';
import { ALL, type ColumnNames, misspeltColumns, spellAttribute, TOTAL_ALONE } from '../../columns.js';
import type { GridRow, Page } from './grid.js';
import type { Item } from './items.js';
import { isBanner } from './table.js';

export interface Reading {
  selector: Selector;
  /** The columns that the template names, by the time that any input is read. */
  asked: ReadonlySet<string>;
  /** The columns that `$ignore` lists; undefined if no leftovers are sought. */
  ignored: readonly string[] | undefined;
  isAddedUp(): boolean;
}

/** In a table of two columns, a cell across both is too common to doubt. */
const LEAST_BANNER_WIDTH = 3;

export function rowText({ places }: GridRow<unknown>): string {
  return [...new Set(places)].flatMap((cell) => cell?.text || []).join(' ');
}

/** The row's only cell is a `th` or has a `colspan`: a heading that stops short of the last column. */
const isLoneHeading = ({ own: [first], places }: GridRow<unknown>): boolean =>
  first !== undefined && (first.isTitle || first.width > 1) && places.every((cell) => cell === first);

function oddityOf(row: GridRow<unknown>, width: number, isAddedUp: boolean): string | undefined {
  if (row.hasOverlap) return 'has cells that overlap';
  if (width >= LEAST_BANNER_WIDTH && isBanner(row, width)) return 'is one cell across the table';
  if (width >= LEAST_BANNER_WIDTH && isLoneHeading(row)) return 'looks like a heading';
  if (row.own.length > 1 && row.own.every(({ isTitle, text }) => isTitle && /^\D+$/.test(text)))
    return 'looks like new titles';
  if (isAddedUp && TOTAL_ALONE.test(row.own.find(({ text }) => text)?.text ?? ''))
    return 'looks like a total, and is counted again';
  return undefined;
}

const CELL_DOUBTS = [
  ['joinsDigits', 'a raised or lowered digit follows a number', 'For the text before it, write @name/text()[1].'],
  [
    'hasOldFigure',
    'a cell holds a struck-out figure beside another',
    'Choose a part, as with @name/ins or @name/text().',
  ],
  ['joinsLines', 'the lines of a cell look like one number', 'For each line, write ["@name//text()"].'],
] as const;

/** For a cell whose text is read. */
export function checkCell<Node>(
  page: Page<Node>,
  selector: Selector,
  cell: Item<Node>['cells'][number],
  notes: Notes,
): void {
  for (const [flaw, what, remedy] of CELL_DOUBTS)
    if (cell?.[flaw])
      doubt(notes, selector, what, `It reads as ${describe(cell.text)}. ${remedy}`, page.locate(cell.element));
}

/** A check for each row that is kept. */
export function rowCheck<Node>(
  page: Page<Node>,
  { selector, asked, ignored, isAddedUp }: Reading,
): (row: GridRow<Node>, columns: ColumnNames, notes: Notes) => void {
  const checkSpelling = (row: GridRow<Node>, { names, slots }: ColumnNames, notes: Notes): void => {
    for (const { name, message } of misspeltColumns(asked, names, slots)) {
      if (!isNews(notes, asked, name)) continue;
      const hint = 'Spell it as the header does.';
      notes.add('guess', () => ({ message, hint, location: page.locate(row.element), ...usedAt(selector) }));
    }
  };

  const checkUnread = (row: GridRow<Node>, { names, slots }: ColumnNames, notes: Notes): void => {
    const read = new Set([...asked, ...(ignored ?? [])].map((name) => slots.get(name)));
    for (const [index, name] of names.entries()) {
      const cell = row.places[index];
      if (read.has(index) || !cell?.text || !isNews(notes, asked, `unread ${name}`)) continue;
      notes.add('column', () => ({
        message: `nothing reads the column ${spellAttribute(name)}, which holds ${describe(cell.text)}`,
        hint: 'Add a selector for it, or list it in "$ignore" in the header.',
        location: page.locate(cell.element),
        ...usedAt(selector),
      }));
    }
  };

  const checkUntitled = (row: GridRow<Node>, { slots }: ColumnNames, notes: Notes): void => {
    const name = [...asked].find((wanted) => wanted !== ALL && !slots.has(wanted));
    if (name === undefined) return;
    const what = `the table has no titles, and so no column ${spellAttribute(name)}`;
    doubt(notes, selector, what, 'Write @1 for its first column, or give "titles".', page.locate(row.element));
  };

  return (row, columns, notes) => {
    if (isNews(notes, columns, `titles ${selector.id}`) && !columns.titles.some(Boolean))
      checkUntitled(row, columns, notes);
    // A misspelt name shows as an unread column, unless all are read.
    if (ignored && !ignored.includes(ALL) && !asked.has(ALL)) checkUnread(row, columns, notes);
    else if (isNews(notes, columns, `spelling ${selector.id}`)) checkSpelling(row, columns, notes);
    const oddity = oddityOf(row, columns.names.length, isAddedUp());
    if (!oddity) return;
    const remedy = `It holds ${describe(rowText(row))}. If it is no record, leave it out with $where.`;
    doubt(notes, selector, `a row ${oddity}`, remedy, page.locate(row.element));
  };
}
