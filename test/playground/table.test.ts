import { expect, test } from 'vitest';
import { run } from '../../src/playground/run.js';

const tableOf = (text) => run({ template: '"$"', input: { text }, options: {} }).table;

test.each([
  [
    '[{"a": 1.50, "b": null}, {"c": {"d": [1.0]}, "a": 12345678901234567890}]',
    'a|b|c',
    '1|1.50|null|',
    '2|12345678901234567890||{"d":[1.0]}',
  ],
  ['{"x": {"n": 1}, "2": {"n": ""}}', 'n', 'x|1', '2|""'],
  ['{"a": "x", "b": [true]}', 'value', 'a|x', 'b|[true]'],
  ['{"constructor": 1}\n{"a": 2}', 'constructor|a', '1|1|', '2||2'],
  ['[{"a": 1}, 2]', 'value', '1|{"a":1}', '2|2'],
  ['7', 'value', '1|7'],
  ['[]', 'value'],
])('%s as a table', (text, ...expected) => {
  const { columns, rows } = tableOf(text);
  const lines = [columns, ...rows.map(({ label, cells }) => [label, ...cells.map((cell) => cell.text)])];
  expect(lines.map((line) => line.join('|'))).toEqual(expected);
});

test('a long result is capped, and says how long it is', () => {
  const items = Array.from({ length: 300 }, (_, index) => ({ a: 'x'.repeat(500), [`k${index}`]: 1 }));
  const { columns, rows, rowCount, columnCount } = tableOf(JSON.stringify(items));
  expect([rows.length, rowCount, columns.length, columnCount]).toEqual([200, 300, 50, 301]);
  expect(rows[0].cells[0].text).toMatch(/^x{120}…$/);
});
