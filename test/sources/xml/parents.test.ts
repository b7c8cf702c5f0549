import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepare } from '../../../src/sources/prepare.js';
import { syntaxOf } from '../../../src/template/read/syntax.js';
import { summary, withFindings } from '../../findings.js';
import { seeded, transform } from '../../helpers.js';
import { documents, readingParents } from './generators.js';

const streams = (template) => prepare(syntaxOf(template), {}).streamed.length > 0;
const steps = fc.integer({ min: 1, max: 40 });

test.each([false, true])(
  'records that read their parents stream, as the whole tree has it (lenient: %s)',
  ($lenient) => {
    const inputs = fc.array(documents, { minLength: 1, maxLength: $lenient ? 3 : 1 }).map((texts) => texts.join(''));
    let filled = 0;
    fc.assert(
      fc.property(readingParents($lenient), inputs, steps, (list, xml, step) => {
        const template = { $lenient, $template: list };
        const whole = { $lenient, $template: { $in: '.', $from: 'xml', $value: list } };
        expect(streams(template)).toBe(true);
        const result = transform(JSON.stringify(template), xml, { step });
        expect(result).toBe(transform(JSON.stringify(whole), xml, { from: 'text' }));
        if (result.includes('"x"')) filled++;
      }),
      seeded(700),
    );
    expect(filled).toBeGreaterThan(seeded(700).numRuns / 4);
  },
);

test('they give the results and the leftovers of the DOM engine', () => {
  fc.assert(
    fc.property(readingParents(false), documents, steps, (list, xml, step) => {
      const file = JSON.stringify(list);
      expect(summary(withFindings(file, xml, { step }))).toEqual(summary(withFindings(file, xml, { engine: 'dom' })));
    }),
    seeded(500),
  );
});

test.each([
  [['/w/rev', '../title']],
  [['/w/page/rev', '../../title']],
  [['/w/page/rev', 'ancestor::w/title']],
  [['//page/rev', '/w/title']],
  [['//rev', '../*']],
  [['//rev', '..']],
  [['//rev', '..//title']],
  [['//*', '../title']],
  [['//page/rev', '//title']],
  [['//page/rev', 'ancestor::*/title']],
  [['//page/rev', 'preceding::title']],
  [{ $in: '/rss/channel', $value: ['item', '../title'] }],
])('%j would hold every record, so it is not said to stream', (template) => {
  expect(streams(template)).toBe(false);
});

test.each([
  ['//page/rev', '../title'],
  ['/w/page/rev', 'following-sibling::*'],
  ['//rev', '../title'],
  ['//rev', 'ancestor::page/title'],
  ['//text', '../../title'],
  ['//rev[../title]', '@id'],
])('%s with %s holds one page at a time', (path, field) => {
  const { plan, streamed } = prepare(syntaxOf([path, field]), {});
  const reader = plan.open();
  const take = (text) => {
    reader.write(text);
    return reader.records(streamed[0].program.each);
  };
  take('<w>');
  for (let page = 0; page < 20; page++) {
    expect(take('<page><rev><text/></rev><rev><text/></rev>')).toEqual([]);
    const records = take('<title>A</title></page>');
    expect(records).toHaveLength(2);
    expect(records[0].tree.size).toBeLessThan(12);
  }
});
