// A printed report has its page header, and perhaps a footer, among the rows. Those lines are set aside before drafting.
import { entryOf } from './fields.js';
import { findTables } from './find-tables.js';
import { hasGaps, mayBeTitles } from './headers.js';
import type { Line } from './lines.js';

const PAGE = /\b(?:page|seite|p[aá]gina)(?: no)?[.:#\s]*(\d+)\b/;
/** A page number stands apart from the words before it, unlike the `Page: 2` that labels a block. */
const PAGE_NUMBER = new RegExp(`(?<=\\S\\s{2,7}|\\s{8}|\\t|\\f|- )${PAGE.source}`, 'i');
/** What may change from page to page. */
const STAMP = new RegExp(`${PAGE.source}|\\d+(?:[-/:]\\d+)+`, 'gi');
/** So many lines from the top of a page are searched for the titles of its columns. A judgement. */
const LONGEST_HEADER = 8;
/** So many lines under those titles are enough to know a table by. A judgement. */
const LINES_UNDER = 20;

const wordingOf = ({ text }: Line): string => text.replace(STAMP, '0').trim().replace(/\s+/g, ' ');

/** The source of a regex for a line with this one's page number, if it has one. The rest of it may be a date. */
export function pageNumberIn({ text }: Line): string | undefined {
  const label = PAGE_NUMBER.exec(text)?.[0].replace(/\s*\d+$/, '');
  return label && `.*\\b${label.replaceAll('.', '\\.').replace(/\s+/g, '\\s+')}\\s*\\d`;
}

/** Where one line of each page stands: that with its number, that after its form feed, or else the text's first. */
function anchorsOf(lines: Line[], places: Map<string, number[]>, sample: string): number[] | undefined {
  const again = (line: Line | undefined): number[] | undefined => {
    const found = line && places.get(wordingOf(line));
    const isSpread = found?.every((at, index) => index === 0 || at > (found[index - 1] as number) + 1);
    return found && found.length > 1 && isSpread ? found : undefined;
  };
  const [first, second] = lines.filter(({ text }) => PAGE_NUMBER.test(text));
  const numberOf = (line?: Line): number => Number(PAGE_NUMBER.exec(line?.text ?? '')?.[1]);
  const numbered = numberOf(second) === numberOf(first) + 1 ? again(second) : undefined;
  const fed = sample.includes('\f') ? sample.slice(0, sample.indexOf('\f', 1) + 1).split('\n').length : undefined;
  if (numbered || fed) return numbered ?? again(lines.find(({ number }) => number >= (fed as number)));
  // With neither, only a top that is the same each time, down to the titles of a table, shows pages.
  const tops = again(lines[0]);
  const end = lines.slice(0, LONGEST_HEADER).findIndex((line) => again(line)?.length !== tops?.length);
  const hasTitles = tops && lines.slice(1, Math.max(end, 0)).some((_, at) => opensTable(lines, at + 1, end));
  return hasTitles ? tops : undefined;
}

/** Whether a line has the titles of rows that start at `body` or later. */
function opensTable(lines: Line[], at: number, body: number): boolean {
  const line = lines[at] as Line;
  if (!line.rule && !mayBeTitles(line)) return false;
  const [table] = findTables(lines.slice(at, body + LINES_UNDER));
  const isLast = at + 1 === body && line.words.length > 2;
  return table?.heads[0] === line && at + table.heads.length >= body && (hasGaps(line) || isLast);
}

/** Parts a sample's lines into those of its page headers and footers, and the others. */
export function unpaged(all: Line[], sample: string): { lines: Line[]; pageLines: Line[] } {
  const places = new Map<string, number[]>();
  const placesOf = all.map((line) => entryOf(places, wordingOf(line), () => []));
  for (const [at, own] of placesOf.entries()) own.push(at);
  const anchors = anchorsOf(all, places, sample);
  if (!anchors) return { lines: all, pageLines: [] };

  // The second page is the first with both a header and the footer before it, unless its anchor is a footer and the last.
  const anchor = anchors[anchors[1] === all.length - 1 ? 0 : 1] as number;
  const comes = (at: number, least: number): boolean => {
    const count = placesOf[at]?.length ?? 0;
    return count >= Math.max(least, 2) && count <= anchors.length + 1;
  };
  let [from, body] = [anchor, anchor + 1];
  while (comes(from - 1, anchors.length - 1)) from--;
  while (comes(body, anchors.length)) body++;
  let to = anchor;
  while (to < body && !opensTable(all, to, body)) to++;
  const furniture = new Set(placesOf.slice(from, to));
  const isPageLine = (_: Line, at: number): boolean => furniture.has(placesOf[at] as number[]);
  const hasTitles = all
    .slice(anchor, anchor + LONGEST_HEADER)
    .some((_, index) => comes(anchor + index, anchors.length) && opensTable(all, anchor + index, anchor + index + 1));
  // The first page shows how many lines of a header stand above its anchor.
  const above = (anchors[0] as number) < LONGEST_HEADER ? (anchors[0] as number) : 0;
  const tops = new Set(hasTitles ? anchors.map((at) => at - above) : []);
  let startsPage = false;
  const lines: Line[] = [];
  for (const [at, line] of all.entries()) {
    startsPage ||= tops.has(at);
    if (isPageLine(line, at)) continue;
    const joint = isPageLine(line, at - 1) && { afterBlank: false, afterRule: false, afterPage: true };
    lines.push({ ...line, ...joint, startsPage });
    startsPage = false;
  }
  return { lines, pageLines: all.filter(isPageLine) };
}
