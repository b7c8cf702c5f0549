import { expect, test } from 'vitest';
import { JsonWriter } from '../../src/output/json-writer.js';

test.each([
  [{}, '[1,[2]]\n[]\n'],
  [{ lines: true }, '1\n[2]\n'],
])('a batch of results is written a line each, with %o', (format, lists) => {
  let text = '';
  const writer = new JsonWriter({ write: (data) => (text += Buffer.from(data)) }, format, undefined);
  writer.items(Array(20).fill({ a: null }));
  writer.items([[1, [2]], [], 'end']);
  expect(text).toBe(`${'{"a":null}\n'.repeat(20)}${lists}"end"\n`);
});
