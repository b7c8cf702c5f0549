import type { Warn } from '../../base/errors.js';
import type { Value, ValueObject } from '../../base/value.js';
import type { Item, Rows } from './blocks.js';
import { columnsPattern, findColumns } from './columns.js';
import { entryOf } from './fields.js';
import { formsOf, TYPES } from './forms.js';
import { type Found, findTables } from './headers.js';
import { isDecoration, isLabelled, type Line, linesOf, share } from './lines.js';
import { overlapIn } from './overlaps.js';
import { draftRecord } from './record.js';
import { inferCsv, inferFields, inferPairLines } from './rows.js';
import { draftTable } from './tables.js';
import { type Trial, tryOut } from './trial.js';

interface TextSample {
  text: string;
  warn: Warn;
}

interface Sheet extends TextSample {
  lines: Line[];
}

/** The rows that each line belongs to, and what is to be said about them. */
interface Claims {
  rows: Map<Line, Rows>;
  titles: Set<Line>;
  doubts: Map<Line, string>;
}

const LINES_NAMED = 8;
const TREE: Value = { tree: [{ $indent: '{line:rest}' }, { line: '@line', under: { $ref: 'tree' } }] };

function claimTables(sheets: Sheet[], claims: Claims): void {
  const all = sheets.flatMap(({ lines }) => lines);
  const alike = new Map<string, Found[]>();
  for (const table of sheets.flatMap(({ lines }) => findTables(lines)))
    entryOf(alike, table.header.texts.join(' '), () => []).push(table);
  for (const tables of alike.values()) {
    const template = draftTable(tables, all);
    if (template === undefined) continue;
    const rows = { key: 'rows', template };
    for (const table of tables) {
      for (const line of [...table.heads, ...table.rows]) claims.rows.set(line, rows);
      for (const line of table.heads) claims.titles.add(line);
    }
    const doubtful = tables.find(({ isDoubtful }) => isDoubtful)?.heads.at(-1);
    if (doubtful)
      claims.doubts.set(
        doubtful,
        'this line is taken for the titles of a table, but could be data. If it is, read the rows with a pattern such as "^{a} {b:rest}".',
      );
  }
}

function claimColumns(sheets: Sheet[], claims: Claims): void {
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
  const rows = { key: 'rows', template: [columnsPattern(lines)] };
  for (const line of lines) claims.rows.set(line, rows);
  claims.doubts.set(first, 'these rows have no header, so the columns are numbered. Give them names in the draft.');
}

function itemsOf(sheets: Sheet[], { rows }: Claims): Item[][] {
  const forms = formsOf(sheets.flatMap(({ lines }) => lines).filter((line) => !rows.has(line)));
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

function unreadIn({ lines }: Sheet, { unread }: Trial, { titles }: Claims): Line[] {
  const numbers = new Set(unread);
  return lines.filter((line) => numbers.has(line.number) && !titles.has(line) && !isDecoration(line.text));
}

function report(sheet: Sheet, trial: Trial, claims: Claims): void {
  for (const line of sheet.lines) {
    const doubt = claims.doubts.get(line);
    if (doubt) sheet.warn(doubt, { line: line.number });
  }
  const [guess] = trial.guesses;
  if (guess) sheet.warn(guess.message, guess.location);
  const unread = unreadIn(sheet, trial, claims);
  const [first] = unread;
  if (first === undefined) return;
  const numbers = unread
    .slice(0, LINES_NAMED)
    .map(({ number }) => number)
    .join(', ');
  const which =
    unread.length === 1
      ? 'this line'
      : `${unread.length} lines (${numbers}${unread.length > LINES_NAMED ? ', …' : ''})`;
  const start = JSON.stringify(first.text.trim().slice(0, 60));
  sheet.warn(`the draft leaves ${which} unread${unread.length === 1 ? ':' : ', starting with'} ${start}`, {
    line: first.number,
  });
}

function reportOverlap({ text, lines, warn }: Sheet, template: Value, header: ValueObject): void {
  const overlap = overlapIn(template, header, text, lines);
  if (overlap === undefined) return;
  const { line, keys } = overlap;
  warn(`the draft gives this line twice, in "${keys[0]}" and in "${keys[1]}". Narrow or remove one of them.`, {
    line: line.number,
  });
}

/** Drafts a template for samples of text, and says what it guessed and what it leaves unread. */
export function inferText(samples: TextSample[]): Value {
  const [{ warn }] = samples as [TextSample];
  const texts = samples.map(({ text }) => text);
  const uniform = inferPairLines(texts) ?? inferFields(texts, warn) ?? inferCsv(texts, warn);
  if (uniform !== undefined) return uniform;

  const sheets = samples.map((sample) => ({ ...sample, lines: linesOf(sample.text) }));
  const claims: Claims = { rows: new Map(), titles: new Set(), doubts: new Map() };
  claimTables(sheets, claims);
  claimColumns(sheets, claims);
  const template = draftRecord(itemsOf(sheets, claims));
  const header = typesFor(template ?? null);
  const trials = template === undefined ? [] : sheets.flatMap(({ text }) => tryOut(template, text, header) ?? []);
  const lines = sheets.flatMap((sheet) => sheet.lines);
  const unread = trials.flatMap((trial, index) => unreadIn(sheets[index] as Sheet, trial, claims));
  const works = template !== undefined && trials.length === sheets.length;
  const isTree = share(lines, ({ indent }) => indent > (lines[0]?.indent ?? 0)) > 0.3;
  const isThin = claims.rows.size === 0 && !lines.some(isLabelled) && unread.length > lines.length * 0.6;
  if (works && !isThin) {
    for (const [index, sheet] of sheets.entries()) report(sheet, trials[index] as Trial, claims);
    for (const sheet of sheets) reportOverlap(sheet, template, header);
    return '$types' in header ? { ...header, $template: template } : template;
  }
  const [shape, selector] = isTree ? ['nests', '{line:rest}'] : ['lists', '\\n'];
  warn(
    `found no table, CSV or labels, so the draft ${shape} the lines. Put a pattern such as "user {name} from {host}" in place of "${selector}".`,
  );
  return isTree ? { $defs: TREE, $template: { $ref: 'tree' } } : ['\n'];
}
