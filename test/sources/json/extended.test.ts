import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, transform } from '../../helpers.js';
import { markedDocuments, rootOf, standardPaths, write } from './model.js';

test('~, ^ and === leave the meaning of a standard path alone', () => {
  fc.assert(
    fc.property(standardPaths, markedDocuments, ({ text, find }, document) => {
      const found = find(rootOf(document, 0));
      const check = (path, part) =>
        expect(transform(JSON.stringify([path]), Buffer.from(write(document))), path).toBe(write(found.map(part)));
      check(text, (node) => node.value);
      check(`${text}~`, (node) => node.key);
      check(`${text}^`, (node) => node.parent.value);
      check(text.replaceAll(' == ', ' === '), (node) => node.value);
    }),
    seeded(400),
  );
});
