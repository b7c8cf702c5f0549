import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, transform } from '../../helpers.js';

const pick = fc.constantFrom;
const value = pick('1', '2', '3', '1.0', 'x', '');
const element = fc
  .tuple(pick('c', 'c', 'o'), value, fc.option(value), fc.array(value, { maxLength: 2 }))
  .map(
    ([name, k, n, texts]) =>
      `<${name} k="${k}"${n === null ? '' : ` n="${n}"`}>${texts.map((text) => `<t>${text}</t>`).join('')}</${name}>`,
  );
// Long enough for candidates to be shared and indexed.
const group = fc.array(element, { minLength: 30, maxLength: 34 }).map((parts) => `<g>${parts.join('')}</g>`);
const documents = fc.tuple(group, group).map((groups) => {
  let id = 0;
  return `<r>${groups.join('').replace(/<c /g, () => `<c id="${id++}" `)}</r>`;
});

const comparison = fc
  .tuple(
    pick('@k', '@n', 't', 'number(@k)', 'string(@n)'),
    pick('current()/@k', 'current()/@n', 'current()/t', 'number(current()/@k)'),
    fc.boolean(),
  )
  .map(([own, asked, isReversed]) => (isReversed ? `${asked} = ${own}` : `${own} = ${asked}`));
const anyTest = fc.oneof(comparison, comparison, pick('@n', '@k != current()/@k', '2', 'last()'));
const tests = fc.oneof(
  comparison,
  fc.tuple(anyTest, pick(' and ', ' or ', ']['), anyTest).map((parts) => parts.join('')),
);
const starts = pick(
  '//c',
  '(//c)',
  '../c',
  '/r/g/c[@n]',
  'ancestor::r//c',
  'preceding-sibling::c',
  'following::c',
  'preceding::c',
);

test('an indexed lookup finds what the xpath package does', () => {
  fc.assert(
    fc.property(documents, starts, tests, pick('', '[1]', '[last()]'), (xml, start, predicate, position) => {
      const path = `${start}[${predicate}]${position}`;
      const template = JSON.stringify([
        '//o[position() < 4]',
        [null, [`${path}/@id`], `${path}/@id`, `count(${path})`],
      ]);
      expect(transform(template, xml), path).toBe(transform(template, xml, { engine: 'dom' }));
    }),
    seeded(80),
  );
});
