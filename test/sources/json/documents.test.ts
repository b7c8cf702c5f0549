import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { mutated } from '../../arbitraries.js';
import { failureOf, seeded, transform } from '../../helpers.js';

const numeral = fc.stringMatching(/^-?(0|[1-9]\d{0,20})(\.[0-9]{1,20})?([eE][-+]?\d{1,3})?$/);
const string = fc
  .oneof(fc.string({ unit: 'binary' }), fc.constantFrom('1', '02', '__proto__', '\\', ':1.0,'))
  .map((text) => JSON.stringify(text));
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    numeral,
    string,
    fc.constantFrom('null', 'true', '0.0000001', '100000000000000000000000'),
    fc.array(tie('json'), { maxLength: 4 }).map((items) => `[${items}]`),
    fc
      .uniqueArray(fc.tuple(string, tie('json')), { selector: ([key]) => key, maxLength: 4 })
      .map((pairs) => `{${pairs.map((pair) => pair.join(':'))}}`),
  ),
}));

test('values come out as they went in, digit for digit and key for key', () => {
  fc.assert(
    fc.property(fc.array(json, { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 30 }), (values, step) => {
      expect(transform('"$"', Buffer.from(values.join('\n')), { step })).toBe(values.join('\n'));
    }),
    seeded(1500),
  );
});

test('so do the items of a list that streams', () => {
  const edge = fc.constantFrom('-0', '1.10', '1E2', '-0.0000001', '9007199254740993', '{"b":1,"2":1}', '1', '2.5');
  fc.assert(
    fc.property(fc.array(fc.oneof(json, edge, edge)), fc.integer({ min: 1, max: 60 }), (items, step) => {
      expect(transform('["$[*]"]', Buffer.from(`[${items}]`), { step })).toBe(`[${items}]`);
    }),
    seeded(500),
  );
});

test('damaged JSON is refused exactly when JSON.parse refuses it', () => {
  fc.assert(
    fc.property(mutated(json, [',', '"', '\\', '[', '}', ':', '.', '-', '0', ' ', '\n']), (inner) => {
      const text = `{"a":${inner}}`;
      const error = failureOf(() => compile('$ => exists').run(text));
      expect(error?.name).toBe(failureOf(() => JSON.parse(text)) && 'JtxError');
    }),
    seeded(1500),
  );
});

test('a query may have very many matches, and descend very far', () => {
  expect(compile(['$[*]']).run(JSON.stringify(Array(200_000).fill(1)))).toHaveLength(200_000);
  expect(compile(['$..x']).run(`${'['.repeat(900)}{"x":1}${']'.repeat(900)}`)).toEqual([1]);
});
