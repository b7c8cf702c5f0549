import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureOf, seeded, transform } from '../../helpers.js';

const SELECTORS = [
  '"{x:int},{y:rest}"',
  '/a.*?b$/s',
  '{$table: {}}',
  '{$table: {header: "^a", end: "^b"}}',
  '{$table: {wrap: true}}',
  '{$table: {rest: "z"}}',
  '{$table: {header: "^a", end: "^b", wrap: true, rest: "z"}}',
  '{$csv: {}}',
  '{$csv: {columns: ["x", "y"], delimiter: ","}}',
];

const texts = fc.string({
  unit: fc.constantFrom(
    'a',
    'b',
    'a ',
    '1',
    ',',
    ';',
    '"',
    ' ',
    '  ',
    '\n',
    '\n',
    '\r\n',
    'é',
    '\t',
    '```\n',
    '\x1b[1m',
  ),
  maxLength: 40,
  size: 'max',
});

function outcome(template, bytes, step) {
  let result: string;
  const error = failureOf(() => {
    result = transform(template, bytes, { step, from: 'text' });
  });
  return error ? [error.code, error.location] : result;
}

test('a streamed list gives the records of the whole text, however it arrives', () => {
  fc.assert(
    fc.property(fc.constantFrom(...SELECTORS), texts, fc.integer({ min: 1, max: 9 }), (selector, text, step) => {
      const bytes = Buffer.from(text);
      for (const list of [`[${selector}]`, `[${selector}, {$input: "line"}]`]) {
        // $first keeps a list from streaming.
        expect(outcome(list, bytes, step)).toEqual(outcome(`{$first: [${list}]}`, bytes, Infinity));
      }
    }),
    seeded(1000),
  );
});

test('a regex that crosses lines finds a record of many megabytes', () => {
  const text = `BEGIN\n${`${'x'.repeat(99)}\n`.repeat(400_000)}END\n`;
  expect(transform('[/BEGIN.*?END/s, "/^END/"]', text, { step: 1 << 16 })).toBe('["END"]');
});
