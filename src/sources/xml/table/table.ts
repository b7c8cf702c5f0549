// Which rows of a table are its titles, and which its records.
import { ColumnNames, columnName } from '../../columns.js';
import { checkPlaces, type GridRow, gridOf, type Page } from './grid.js';
import type { Markup } from './markup.js';
import { isHidden } from './shown.js';

export interface Table<Node> {
  columns: ColumnNames;
  rows: GridRow<Node>[];
  /** A `thead` or `th` cells give the titles. */
  marksTitles: boolean;
  /** The first row, if it was taken for the titles though it holds a figure. */
  doubtfulTitles?: GridRow<Node>;
}

type Row = GridRow<unknown>;

const isBlank = ({ places }: Row): boolean => places.every((cell) => !cell || cell.isBlank);
const groupsColumns = ({ own }: Row): boolean => own.some(({ width }) => width > 1);
const textsOf = ({ own }: Row): string => own.map(({ text }) => text).join('\n');
const isFigure = (text: string): boolean => /^[-+−$€£(]*\d[\d.,:/ %)$€£-]*$/.test(text);

/** One cell crosses all of the table's columns. */
export const isBanner = ({ own: [first], places }: Row, width: number): boolean =>
  width > 1 && first !== undefined && places[0] === first && first.width >= width;

/** A row of `th`. A `td` may stand in the corner, and in the first row an empty one anywhere. */
function holdsTitles({ own }: Row, isFirst: boolean): boolean {
  const titles = own.filter(({ isTitle }) => isTitle).length;
  if (!own.every(({ isTitle, text }, index) => isTitle || text === '' || (isFirst && index === 0 && titles > 1)))
    return false;
  return own.at(-1)?.isTitle === true || (isFirst && titles > 1);
}

/** The title rows at the top of a table with no `thead`, as a range. */
function leadingTitles(rows: Row[], width: number): [start: number, end: number] {
  // Above the titles, a cell across the table is a caption.
  const start = rows.findIndex((row) => !isBanner(row, width) || holdsTitles(row, true));
  const first = rows[start];
  if (!first) return [0, Math.min(rows.length, 1)];
  const isMarked = holdsTitles(first, true);
  // Each row has a title of its own, as in a list of properties.
  if (!isMarked && first.own[0]?.isTitle) return [0, 0];
  const hasData = rows.some((row) => !holdsTitles(row, row === first));
  const depth = groupsColumns(first) ? first.own.reduce((most, { height }) => Math.max(most, height), 1) : 1;
  let end = start + depth;
  for (; isMarked && end < rows.length; end++) {
    const [above, row] = [rows[end - 1] as Row, rows[end] as Row];
    if (!holdsTitles(row, false) || isBanner(row, width) || textsOf(row) === textsOf(first)) break;
    if (!hasData && !groupsColumns(above)) break;
  }
  return [start, end];
}

function titleOf(head: Row[], column: number): string {
  const texts = head.map(({ places }) => places[column]?.text ?? '').filter(Boolean);
  return texts.filter((text, index) => text !== texts[index - 1]).join(' ');
}

/** With `given` titles, only a `thead` or `th` cells are passed over as the table's own. */
export function readTable<Node>(page: Page<Node>, element: Node, given?: string[]): Table<Node> {
  const all = gridOf(page, element).filter((row) => page.name(row.group) !== 'tfoot' && !isBlank(row));
  // A span such as colspan=99 often just means "to the end", so columns are counted by where cells start.
  let width = all.reduce((most, { own }) => Math.max(most, (own.at(-1)?.column ?? -1) + 1), 0);
  const thead = all.find(({ group }) => page.name(group) === 'thead')?.group;
  let head = all.filter(({ group }) => group === thead);
  let body = all.filter(({ group }) => group !== thead);
  // A `thead` that is never closed holds all the rows.
  if (head.length === 0 || body.length === 0) {
    const [start, end] = leadingTitles(all, width);
    [head, body] = [all.slice(start, end), all.slice(end)];
  }
  const marksTitles = head.length > 0 && (thead !== undefined || holdsTitles(head[0] as Row, true));
  if (given && !marksTitles) [head, body] = [[], all];
  width = Math.max(width, head.at(-1)?.places.length ?? 0, given?.length ?? 0);
  checkPlaces(page, element, width * all.length);

  // A title whose rowspan reaches down among the records is no value of theirs.
  for (const cell of head.flatMap(({ own }) => own))
    for (const { places } of body.slice(0, cell.height - 1))
      for (const [column, covering] of places.entries()) if (covering === cell) places[column] = undefined;

  const titleTexts = new Set(head.map(textsOf));
  const isHeading = (row: GridRow<Node>): boolean => {
    const isMarked = page.name(row.group) === 'thead' || row.own.every(({ isTitle }) => isTitle);
    if (isBanner(row, width)) return isMarked;
    return row.own.length > 0 && (isMarked || row.own.length > 1) && titleTexts.has(textsOf(row));
  };
  const titles = Array.from({ length: width }, (_, column) => given?.[column] ?? titleOf(head, column));
  const columns = new ColumnNames(titles.map(columnName), titles);
  // A title across the whole table is often its caption, so a column answers to its name without that too.
  const below = head.filter((row) => !isBanner(row, width));
  for (let column = 0; column < width && below.length < head.length; column++) {
    const name = columnName(titleOf(below, column));
    if (name && !columns.slots.has(name)) columns.slots.set(name, column);
  }
  return {
    columns,
    rows: body.filter((row) => !isHeading(row)),
    marksTitles,
    doubtfulTitles: !marksTitles && head[0]?.own.some(({ text }) => isFigure(text)) ? head[0] : undefined,
  };
}

export interface FoundTable<Node> {
  element: Node;
  /** It is not hidden, and does not say that it is only for layout. */
  isForReading: boolean;
  /** The table around it. */
  outer?: FoundTable<Node>;
}

/** The tables in a node, itself included, in the order of the page. */
export function tablesIn<Node>(markup: Markup<Node>, root: Node): FoundTable<Node>[] {
  const found: FoundTable<Node>[] = [];
  const visit = (element: Node, isShown: boolean, outer?: FoundTable<Node>): void => {
    let nearest = outer;
    if (markup.name(element) === 'table') {
      const isLayout = /^\s*(?:presentation|none)\b/i.test(markup.attribute(element, 'role') ?? '');
      nearest = { element, isForReading: isShown && !isLayout, outer };
      found.push(nearest);
    }
    for (const child of markup.children(element))
      if (markup.name(child)) visit(child, isShown && !isHidden(markup, child), nearest);
  };
  visit(root, true);
  return found;
}
