// Whole tables are printed as programs print them, and read back.
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { seeded, transform } from '../../helpers.js';
import { BAR_STYLES, barredTable, printedTable } from './printed-tables.js';
import { ratesOf } from './table-rates.js';

const { seed, numRuns } = seeded(3000);
const tidy = { empties: true, blanks: true };
const overflowing = { ...tidy, overflows: true };

test.each([tidy, { ...tidy, askew: true }])('with no overflow, no row is wrong or warned of: %j', (style) => {
  expect(ratesOf(compile, style, numRuns, seed)).toEqual({ silentlyWrong: 0, warnedAndWrong: 0, warnedButRight: 0 });
});

test.each([overflowing, { ...overflowing, askew: true }])('with overflow, a wrong row is warned of: %j', (style) => {
  const { silentlyWrong, warnedAndWrong, warnedButRight } = ratesOf(compile, style, numRuns, seed);
  // Among so few rows, one more or less moves the share too much for a tighter bound. bench/tables.js measures it.
  expect(silentlyWrong).toBeLessThan(0.002);
  expect(warnedAndWrong + warnedButRight).toBeLessThan(0.03);
});

test('rows and warnings are the same however the input is cut', () => {
  for (let table = 0; table < 30; table++) {
    const { text } = printedTable(seed + table, { ...overflowing, askew: true, alike: true, rows: 45 });
    const input = text.replaceAll(/^(\S{9,}) /gm, (_, first) => `${first}\n${' '.repeat(first.length + 1)}`);
    const outcome = (step) => {
      const warnings = [];
      const template = '[{$table: {cells: {2: /[a-z ]{1,12}/}}}]';
      return [transform(template, input, { step, warn: (...warning) => warnings.push(warning) }), warnings];
    };
    expect(outcome(1 + 7 * table), input).toEqual(outcome(Infinity));
  }
});

/** For each row, how many lines had been given when it came out. */
async function linesBeforeEachRow(lines) {
  let given = 0;
  function* pieces() {
    for (const line of lines) {
      given++;
      yield `${line}\n`;
    }
  }
  const counts = [];
  for await (const _ of compile([{ $table: {} }], { from: 'text' }).stream(pieces())) counts.push(given);
  return counts;
}

test('a plain row comes out at once', async () => {
  const lines = ['NAME     SIZE NOTE', 'my disk    12 a b', 'tape          c', 'card        7'];
  expect(await linesBeforeEachRow(lines)).toEqual([2, 3, 4]);
});

test('a row in doubt waits for at most 31 more', async () => {
  const counts = await linesBeforeEachRow(['NAME  CITY  NOTE', ...Array(100).fill('annabelle lee york x')]);
  expect(counts).toHaveLength(100);
  expect(Math.max(...counts.map((count, row) => count - (row + 2)))).toBe(31);
});

test.each(BAR_STYLES)('every row of a table in the style of %s is read back, with no warning', (style) => {
  const table = compile([{ $table: {} }], { onWarning: expect.unreachable });
  for (let offset = 0; offset < numRuns / 10; offset++) {
    const { rows, text } = barredTable(seed + offset, style);
    const read = table.run(text).map((row) => Object.values(row).map((cell) => cell ?? ''));
    expect(read, text).toEqual(rows);
  }
});

const longTable = (rows) =>
  rows.map(([a, b, c, d]) => `${a.padEnd(10)} ${b.padEnd(10)} ${c.padStart(5)} ${d}\n`).join('');
const usualRows = [
  ['NAME', 'CITY', 'QTY', 'NOTE'],
  ...Array.from({ length: 800 }, (_, at) => [`n${at}`, 'Rome', `${at}`, 'ok']),
];

test('text under a long table is not dealt to far columns in silence', () => {
  const warnings = [];
  transform('[{$table: {}}]', `${longTable(usualRows)}12 eggs\n`, { warn: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining('does not stand under it')]);
});

test('a long table may have a column whose cells end at two places', () => {
  const rows = Array.from({ length: 900 }, (_, at) => ({
    name: `n${at}`,
    fd: at % 7 === 0 ? null : at % 3 === 0 ? ['cwd', 'NOFD'][at % 2] : `${at % 200}u`,
    type: ['REG', 'unknown'][at % 2],
  }));
  const line = ({ name, fd, type }) =>
    `${name.padEnd(8)} ${(fd?.endsWith('u') ? fd : `${fd ?? ''} `).padStart(6)} ${type.padStart(9)}\n`;
  const text = [{ name: 'NAME', fd: 'FD', type: 'TYPE' }, ...rows].map(line).join('');
  expect(JSON.parse(transform('[{$table: {}}]', text, { warn: expect.fail }))).toEqual(rows);
});

test.each([1, 2, 3, 4])('a long table reads alike whole and in pieces, and few rows are wrong: %d', (offset) => {
  const { rows, text } = printedTable(seed + offset, { ...overflowing, rows: 900 });
  const whole = transform('[{$table: {}}]', text);
  expect(transform('[{$table: {}}]', text, { step: 777 })).toBe(whole);
  const wrong = JSON.parse(whole).filter((row, at) => Object.values(row).join('|') !== rows[at].join('|'));
  expect(wrong.length).toBeLessThan(rows.length / 50);
});
