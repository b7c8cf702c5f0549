import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, transform } from '../helpers.js';

test('a group has the items whose fields are equal, however they are spelt', () => {
  const kinds = [
    ['1', '1.0', '10e-1'],
    ['0', '-0', '0.00'],
    ['"1"'],
    ['"[1]"'],
    ['[1]', '[1.0]'],
    ['null'],
    ['true'],
    ['9007199254740992', '9.007199254740992e15'],
    ['9007199254740993'],
    ['1e400', '10e399'],
    ['1e-400'],
    ['{"a":1,"b":2}', '{"b":2,"a":1}'],
  ];
  const cell = fc.constantFrom(...kinds.flatMap((spellings, kind) => spellings.map((text) => ({ kind, text }))));
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, size: 'large', maxLength: 150 });
  fc.assert(
    fc.property(rows, fc.integer({ min: 1, max: 3 }), (all, width) => {
      const counts = new Map();
      for (const row of all) {
        const key = row
          .slice(0, width)
          .map(({ kind }) => kind)
          .join();
        counts.set(key, (counts.get(key) ?? 0) + 1);
      }
      const input = `[${all.map(([a, b, c]) => `{"a":${a.text},"b":${b.text},"c":${c.text}}`)}]`;
      const template = { $each: '$[*]', $group: ['a', 'b', 'c'].slice(0, width), $totals: { n: 'count()' } };
      expect(JSON.parse(transform(JSON.stringify(template), input)).map(({ n }) => n)).toEqual([...counts.values()]);
    }),
    seeded(100),
  );
});

test.each([
  ['1, 0.1, 0.2, 0.25, 3', '4.55'],
  ['0.01, 9999999999999.98, 9999999999999.98, 0.01, 0.01', '19999999999999.99'],
  ['999999999999999, 999999999999999, 0.000001, 1e-9, 0.000001', '1999999999999998.000002001'],
  ['0.5, 0.5, -1, -0', '0'],
])('the sum of %s is exact', (numbers, sum) => {
  const template = '{$each: "$[*]", $value: {n: "@"}, $totals: {sum: "sum(n)"}}';
  expect(transform(template, `[${numbers}]`)).toBe(`{"sum":${sum}}`);
});

test('many groups of texts are kept apart', () => {
  const keys = Array.from({ length: 70_000 }, (_, at) => `${'k'.repeat(at % 3 ? 0 : 25)}${at || ''}`);
  const template = '{$each: "$[*]", $value: {key: "@"}, $group: ["key"], $totals: {n: "count()"}}';
  const input = JSON.stringify([...keys, ...keys.toReversed(), ...keys]);
  expect(transform(template, input)).toBe(JSON.stringify(keys.map((key) => ({ key, n: 3 }))));
});
