import type { Value, ValueObject } from '../../base/value.js';
import type { Item, RowList } from './blocks.js';
import { columnsPattern, findColumns } from './columns.js';
import { findDiagnostics } from './diagnostics.js';
import { entryOf } from './fields.js';
import { formsOf } from './find-forms.js';
import { findTables } from './find-tables.js';
import { type Form, regexOf, TYPES } from './forms.js';
import type { Found } from './headers.js';
import { countValues, reportKept, type Tally, valuesIn } from './kept.js';
import { HALF, isCloser, isLabelled, type Line, linesOf, share } from './lines.js';
import { lossesIn, termsOf, warnOfLines, warnOfUnread } from './losses.js';
import { inferDrawnTree, inferLines } from './outline.js';
import { overlapIn } from './overlaps.js';
import { unpaged } from './pages.js';
import { draftRecord } from './record.js';
import { inferCsv, inferFields, inferPairLines } from './rows.js';
import { draftTable, pageOpenings, without } from './tables.js';
import { type LinedSample, type TextSample, type Trial, tryOut } from './trial.js';

/** The rows that each line belongs to, and what is to be said about them. */
interface Claims {
  rows: Map<Line, RowList>;
  titles: Set<Line>;
  doubts: Map<Line, string>;
}

/** A draft with no rows or labels may leave this share of the lines unread. A judgement. */
const MOST_UNREAD = 0.6;
/** With a greater share of its rows in doubt, a table was probably cut in the wrong places. A judgement. */
const MOST_GUESSED = 0.3;

const pageLinesOf = (sheets: LinedSample[]): Line[] => sheets.flatMap(({ pageLines }) => pageLines);

function claimTables(sheets: LinedSample[], claims: Claims): void {
  const all = sheets.flatMap(({ lines }) => lines);
  const alike = new Map<string, Found[]>();
  for (const table of sheets.flatMap(({ lines }) => findTables(lines.filter((line) => !claims.rows.has(line)))))
    entryOf(alike, table.header.texts.join(' '), () => []).push(table);
  for (const tables of alike.values()) {
    const template = draftTable(tables, all, pageLinesOf(sheets));
    if (template === undefined) continue;
    const rows = { key: 'rows', template };
    const named = new Set(termsOf(JSON.stringify(template)));
    // A line above the header may be a caption, of which the keys say nothing.
    const isInKeys = ({ text }: Line): boolean => share(termsOf(text), (term) => named.has(term)) >= HALF;
    for (const table of tables) {
      for (const line of [...table.heads, ...table.rows]) claims.rows.set(line, rows);
      for (const line of table.heads) if (line === table.header || isInKeys(line)) claims.titles.add(line);
    }
    const doubtful = tables.find(({ isDoubtful }) => isDoubtful)?.heads.at(-1);
    if (doubtful)
      claims.doubts.set(
        doubtful,
        'this line is taken for the titles of a table, but could be data. If it is, read the rows with a pattern such as "^{a} {b:rest}".',
      );
    for (const { next, mayGoOn } of tables)
      if (next && mayGoOn) claims.doubts.set(next, 'a table is taken to end here, but rows may follow. Check "end".');
  }
}

function claimColumns(sheets: LinedSample[], claims: Claims): void {
  const runs = sheets.flatMap(({ lines }) =>
    findColumns(
      lines.filter((line) => !claims.rows.has(line)),
      lines.length,
    ),
  );
  // Patterns of bare holes would take each other's rows, so all the runs share one.
  const longest = runs.reduce((best, run) => (run.length > best.length ? run : best), []);
  const [first] = longest;
  if (first === undefined) return;
  const lines = runs.filter(([line]) => Math.abs((line?.words.length ?? 0) - first.words.length) <= 1).flat();
  const pattern = columnsPattern(lines);
  const regex = regexOf(pattern);
  const where = without(
    pageOpenings(
      pageLinesOf(sheets).filter(({ text }) => regex.test(text)),
      lines,
    ),
  );
  const rows = { key: 'rows', template: where ? { $each: pattern, ...where } : [pattern] };
  for (const line of lines) claims.rows.set(line, rows);
  claims.doubts.set(first, 'these rows have no header, so the columns are numbered. Give them names in the draft.');
}

function itemsOf(sheets: LinedSample[], { rows }: Claims, forms: Map<Line, Form>): Item[][] {
  return sheets.map(({ lines }) =>
    lines
      .filter((line, at) => !rows.has(line) || rows.get(line) !== rows.get(lines[at - 1] as Line))
      .map((line) => ({ line, kind: rows.get(line) ?? forms.get(line) })),
  );
}

function typesFor(template: Value): ValueObject {
  const text = JSON.stringify(template);
  const used = Object.entries(TYPES).filter(([name]) => text.includes(`:${name}}`));
  return used.length > 0 ? { $types: Object.fromEntries(used) } : {};
}

function unreadIn({ lines }: LinedSample, { unread }: Trial, { titles }: Claims): Line[] {
  const numbers = new Set(unread);
  return lines.filter((line) => numbers.has(line.number) && !titles.has(line) && !isCloser(line.text));
}

function reportDoubts({ lines, pageLines, warn }: LinedSample, { guesses: [guess] }: Trial, { doubts }: Claims): void {
  warnOfLines(pageLines, warn, (which) => `the draft leaves out page headers and footers: ${which}`);
  for (const line of lines) {
    const doubt = doubts.get(line);
    if (doubt) warn(doubt, { line: line.number });
  }
  if (guess) warn(guess.message, guess.location);
}

function reportLosses(
  sheet: LinedSample,
  trial: Trial,
  template: Value,
  claims: Claims,
  forms: Map<Line, Form>,
): Tally {
  const isBlank = (line: Line): boolean => {
    const values = forms.get(line)?.valuesIn(line) ?? [];
    return values.length > 0 && termsOf(values.join('')).length === 0;
  };
  const unmatched = new Set(unreadIn(sheet, trial, claims));
  const matched = sheet.lines.filter(
    (line) => !unmatched.has(line) && !claims.titles.has(line) && !isBlank(line) && !isCloser(line.text),
  );
  const { whole, partial, lacking } = lossesIn(matched, trial.result, template);
  const unread = [...unmatched, ...whole].sort((a, b) => a.number - b.number);
  warnOfUnread(unread, sheet.warn);
  warnOfLines(partial, sheet.warn, (which) => `the draft's result lacks some words of ${which}`);
  const valuesOf = (lines: Line[]): string[] => lines.flatMap(({ text }) => valuesIn(text));
  const lost = lacking + valuesOf(unread).length + new Set(valuesOf(sheet.pageLines)).size;
  return { kept: countValues(trial.result), lost };
}

function reportOverlap(
  { text, lines, warn }: LinedSample,
  template: Value,
  header: ValueObject,
  claims: Claims,
): boolean {
  // A table reads its header and the line that ends it, but gives neither.
  const endsRows = (line: Line, at: number): boolean =>
    !claims.rows.has(line) && claims.rows.has(lines[at - 1] as Line);
  const given = lines.filter((line, at) => !claims.titles.has(line) && !endsRows(line, at));
  const overlap = overlapIn(template, header, text, given);
  if (overlap === undefined) return false;
  const { line, keys } = overlap;
  warn(`the draft gives this line twice, in "${keys[0]}" and in "${keys[1]}". Narrow or remove one of them.`, {
    line: line.number,
  });
  return true;
}

/** Drafts a template for samples of text, and says what it guessed and what it leaves unread. */
export function inferText(samples: TextSample[]): Value {
  const uniform = inferPairLines(samples) ?? inferFields(samples) ?? inferCsv(samples);
  if (uniform !== undefined) return uniform;

  const sheets = samples.map((sample) => ({ ...sample, ...unpaged(linesOf(sample.text), sample.text) }));
  const tree = inferDrawnTree(sheets);
  if (tree !== undefined) return tree;
  const lines = sheets.flatMap((sheet) => sheet.lines);
  const claims: Claims = { rows: findDiagnostics(lines), titles: new Set(), doubts: new Map() };
  claimTables(sheets, claims);
  claimColumns(sheets, claims);
  const forms = formsOf(lines.filter((line) => !claims.rows.has(line)));
  const template = draftRecord(itemsOf(sheets, claims, forms));
  const header = typesFor(template ?? null);
  const trials = template === undefined ? [] : sheets.flatMap(({ text }) => tryOut(template, text, header) ?? []);
  const unread = trials.flatMap((trial, index) => unreadIn(sheets[index] as LinedSample, trial, claims));
  const works = template !== undefined && trials.length === sheets.length;
  const isThin = claims.rows.size === 0 && !lines.some(isLabelled) && unread.length > lines.length * MOST_UNREAD;
  if (!works || isThin) return inferLines(sheets);
  for (const [index, sheet] of sheets.entries()) {
    const trial = trials[index] as Trial;
    reportDoubts(sheet, trial, claims);
    const tally = reportLosses(sheet, trial, template, claims, forms);
    if (reportOverlap(sheet, template, header, claims)) tally.flaw = 'it gives some twice';
    if (trial.guesses.length > sheet.lines.length * MOST_GUESSED) tally.flaw = 'many rows are in doubt';
    reportKept(tally, sheet);
  }
  return '$types' in header ? { ...header, $template: template } : template;
}
