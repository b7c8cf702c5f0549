import { ANY_BAR, type Found, hasValues, mayBeTitles, tableAt } from './headers.js';
import type { Line } from './lines.js';

/** How many lines in a run are tried as titles. A judgement. */
const MOST_MISSES = 12;

const barsIn = ({ text }: Line): number => text.split(ANY_BAR).length - 1;

/** A line that spans a frame, above the line that has the titles. */
function isCaption(line: Line, next: Line | undefined): boolean {
  const isFramed = barsIn(line) === 2 && line.rule !== undefined;
  return isFramed && next?.number === line.number + 2 && next.rule !== undefined && barsIn(next) > 2;
}

/** Bars over a rule that has joints leave no doubt, whatever the cells hold: the rows are the lines with bars. */
function barredTableAt(lines: Line[], at: number): Found | undefined {
  const header = lines[at] as Line;
  if (barsIn(header) === 0 || !/[+|\u250c-\u254b\u2551-\u256c]/.test(header.rule ?? '')) return undefined;
  const rows: Line[] = [];
  for (let line = lines[at + 1]; line && barsIn(line) > 0 && !line.afterBlank; line = lines[at + 1 + rows.length]) {
    const last = rows.at(-1) ?? header;
    // Two rules are the bottom of one frame and the top of the next.
    if (line.number > last.number + 2 || (line.afterRule && line.rule && barsIn(line) !== barsIn(header))) break;
    rows.push(line);
  }
  const next = lines[at + 1 + rows.length];
  // With a rule under every row, the first one does not mark a header.
  const isDoubtful = hasValues(header) && rows.length > 1 && rows.every(({ rule }) => rule);
  return { header, heads: [header], titles: header.words, rows, next, isDoubtful, mayGoOn: false };
}

export function findTables(lines: Line[]): Found[] {
  const tables: Found[] = [];
  let misses = 0;
  for (let at = 0; at < lines.length; ) {
    const line = lines[at] as Line;
    // Deep in a run of lines that could all be titles, none is.
    misses = line.afterBlank || line.afterRule || line.rule || !mayBeTitles(line) ? 0 : misses + 1;
    const isPassed = misses > MOST_MISSES || isCaption(line, lines[at + 1]);
    const table = isPassed ? undefined : (barredTableAt(lines, at) ?? tableAt(lines, at));
    if (table) {
      tables.push(table);
      misses = 0;
    }
    at += table ? table.heads.length + table.rows.length : 1;
  }
  return tables;
}
