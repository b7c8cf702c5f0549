// The WHATWG table model: which cell covers each place. Hidden rows and cells take no place, as in a browser.
import { JtxError, type Location } from '../../../base/errors.js';
import { checkMemory } from '../../../base/limits.js';
import type { Markup } from './markup.js';
import { isVisible, type Shown, shownChildren, shownIn } from './shown.js';

/** The specification's limits. A larger span is cut to them. */
const MAX_COLSPAN = 1000;
const MAX_ROWSPAN = 65534;

/** Places in one table. A page that wrote out so many cells would not fit in memory, so only spans come near it. */
const MAX_PLACES = 10_000_000;

export interface Page<Node> extends Markup<Node> {
  locate(node: Node): Location;
}

export interface Cell<Node> extends Shown {
  element: Node;
  isTitle: boolean;
  column: number;
  width: number;
  height: number;
}

export interface GridRow<Node> {
  element: Node;
  /** The `thead`, `tbody` or `tfoot` that holds it. */
  group: Node;
  /** The cells that start in it. */
  own: Cell<Node>[];
  /** The cell that covers each column. */
  places: (Cell<Node> | undefined)[];
  /** Two cells cover one of its places. The earlier keeps it. */
  hasOverlap: boolean;
}

export function checkPlaces<Node>(page: Page<Node>, table: Node, count: number): void {
  if (count <= MAX_PLACES) return;
  const message = `the table passes the size limit of ${MAX_PLACES / 1e6} million cells, with its spans filled`;
  throw new JtxError('LIMIT_SIZE', message, {
    location: page.locate(table),
    hint: 'Check its rowspan and colspan, or read the rows as they are written: ["//tr", ["td"]].',
  });
}

/** By the rules for parsing non-negative integers, which take `2px` as 2. */
function spanOf(text: string | undefined): number {
  const [, sign, digits] = /^[\t\n\f\r ]*([-+]?)(\d+)/.exec(text ?? '') ?? [];
  return digits === undefined || (sign === '-' && Number(digits) > 0) ? 1 : Number(digits);
}

function cover<Node>(rows: GridRow<Node>[], top: number, cell: Cell<Node>): void {
  checkMemory(256 + 8 * cell.width * cell.height);
  for (let y = top; y < top + cell.height; y++) {
    const row = rows[y] as GridRow<Node>;
    for (let x = cell.column; x < cell.column + cell.width; x++) {
      if (row.places[x]) row.hasOverlap = true;
      else row.places[x] = cell;
    }
  }
}

/** The rows in the order of the page. The HTML parser has put each in a row group. */
export function gridOf<Node>(page: Page<Node>, table: Node): GridRow<Node>[] {
  let covered = 0;
  return shownChildren(page, table, 'thead', 'tbody', 'tfoot').flatMap((group) => {
    const rows = shownChildren(page, group, 'tr').map(
      (element): GridRow<Node> => ({ element, group, own: [], places: [], hasOverlap: false }),
    );
    for (const [y, row] of rows.entries()) {
      const isRowVisible = isVisible(page, row.element, isVisible(page, group, true));
      let column = 0;
      for (const element of shownChildren(page, row.element, 'td', 'th')) {
        while (row.places[column]) column++;
        const width = Math.min(spanOf(page.attribute(element, 'colspan')) || 1, MAX_COLSPAN);
        const rowspan = Math.min(spanOf(page.attribute(element, 'rowspan')), MAX_ROWSPAN);
        const height = Math.min(rowspan || rows.length, rows.length - y);
        covered += width * height;
        checkPlaces(page, table, covered);
        const { text, isBlank, joinsDigits, hasOldFigure, joinsLines } = shownIn(page, element, isRowVisible);
        const isTitle = page.name(element) === 'th';
        const cell = { text, isBlank, joinsDigits, hasOldFigure, joinsLines, element, isTitle, column, width, height };
        row.own.push(cell);
        cover(rows, y, cell);
        column += width;
      }
    }
    return rows;
  });
}
