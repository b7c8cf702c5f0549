import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JsonBytes } from '../../src/output/json-bytes.js';
import { seeded } from '../helpers.js';

function written(values) {
  const pieces = [];
  const bytes = new JsonBytes((data) => pieces.push(Buffer.from(data)));
  bytes.value(values);
  bytes.flush();
  return Buffer.concat(pieces).toString();
}

const text = fc.string({ unit: fc.constantFrom('a', 'plain text ', '"', '\\', '\n', 'é', '😀', '\ud800', '\x7f') });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constant(null),
    fc.constant(null),
    fc.boolean(),
    fc.maxSafeInteger(),
    fc.nat(2 ** 32),
    fc.tuple(fc.integer(), fc.constantFrom(10, 100, 1000)).map(([units, scale]) => units / scale),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    text,
    fc.array(tie('value')),
    tie('object'),
  ),
  object: fc.dictionary(fc.oneof(fc.constantFrom('a', 'b', 'c', '', '7'), text), tie('value')),
}));

test('it writes what JSON.stringify does', () => {
  fc.assert(
    fc.property(fc.array(value), (values) => written(values) === JSON.stringify(values)),
    seeded(1000),
  );
});

test('so it does past each of its limits', () => {
  const wide = (count, prefix) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [prefix + at, at % 70 === 69 ? at : null]));
  const values = [
    wide(200, 'a'),
    { n: null, ['k'.repeat(300)]: null, z: 1 },
    wide(6000, 'b'),
    wide(200, 'a'),
    { new: {} },
    'x'.repeat(300_000),
    'é'.repeat(100_000),
  ];
  expect(written(values)).toBe(JSON.stringify(values));
});
