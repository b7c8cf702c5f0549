import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRow, readUsualRow } from '../../../src/sources/text/csv/rows.js';
import { seeded } from '../../helpers.js';

test('a row that is read quickly is the same as when read in full', () => {
  let quick = 0;
  const text = fc.string({ unit: fc.constantFrom('a', 'é', ',', ',', '\t', ' ', '"', '""', '"a,\nb"', '\n', '\0') });
  fc.assert(
    fc.property(text, fc.constantFrom(',', '\t', ' '), fc.nat(4), (row, delimiter, width) => {
      const read = readUsualRow(`${row}\n`, 0, delimiter.charCodeAt(0), width);
      if (!read) return;
      quick++;
      expect(read).toStrictEqual(readRow(`${row}\n`, 0, delimiter));
    }),
    seeded(3000),
  );
  expect(quick).toBeGreaterThan(1000);
});
