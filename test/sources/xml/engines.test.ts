import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../../src/sources/prepare.js';
import { syntaxOf } from '../../../src/template/read/syntax.js';
import { seeded, transform } from '../../helpers.js';
import { documents, templates } from './generators.js';

/** Embedded XML is always read as a whole tree, with no planning. */
const onWholeTree = (template, xml) =>
  transform(JSON.stringify({ $in: '.', $from: 'xml', $value: template }), xml, { from: 'text' });

test('streaming, in pieces of any size, agrees with the whole tree', () => {
  const all = templates({
    axes: ['following::', 'preceding::'],
    fields: ['outer-xml(.)', 'count(namespace::*)', 'lang("en")'],
  });
  let streamed = 0;
  fc.assert(
    fc.property(all, documents, fc.integer({ min: 1, max: 40 }), (template, xml, step) => {
      streamed += prepare(syntaxOf(template), {}).streamed.length;
      expect(transform(JSON.stringify(template), xml, { step })).toBe(onWholeTree(template, xml));
    }),
    seeded(2500),
  );
  expect(streamed).toBeGreaterThan(seeded(2500).numRuns / 10);
});

// The generators leave out the DOM engine's known departures: it counts an emoji as two characters, may misprint
// very small and very large numbers, orders namespace nodes its own way, and lays out outer-xml as xmldom does.
test('the DOM engine agrees with the default one', () => {
  fc.assert(
    fc.property(templates({ axes: ['following::', 'preceding::'], fields: [] }), documents, (template, xml) => {
      expect(transform(JSON.stringify(template), xml, { engine: 'dom' })).toBe(
        transform(JSON.stringify(template), xml),
      );
    }),
    seeded(800),
  );
});
