import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { JsonItems } from '../../../src/sources/json/items.js';
import { locate } from '../../../src/sources/json/lines.js';
import { prepare } from '../../../src/sources/prepare.js';
import { parseTemplate } from '../../../src/template/read/parse.js';
import { mutated } from '../../arbitraries.js';
import { failureOf, seeded, transform } from '../../helpers.js';
import { documents, listSelectors, rootOf, valueSelectors, write } from './model.js';

const { constantFrom: pick, tuple, array, record } = fc;
const steps = pick(1, 2, 3, 7, 20, Infinity);
const streams = (template, options = {}) => prepare(parseTemplate(template), options).streamed.length > 0;
/** One value to a line, so that lines tell values apart. */
const spread = (text) =>
  text.replace(/"(?:[^"\\]|\\.)*"|[,[{]/g, (token) => (token.length > 1 ? token : `${token}\n `));

test('a list with fields around it agrees with the model, however it is cut', () => {
  let streamed = 0;
  const fields = array(valueSelectors, { maxLength: 1 });
  const parts = record({ before: fields, list: listSelectors, item: valueSelectors, after: fields });
  const inputs = array(documents, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(parts, inputs, steps, fc.boolean(), ({ before, list, item, after }, values, step, slurp) => {
      const texts = (selectors) => selectors.map(({ text }) => text);
      const template = JSON.stringify([null, ...texts(before), [list.text, item.text], ...texts(after)]);
      const expected = (slurp ? [values] : values).map((value) => {
        const root = rootOf(value, 0);
        const at = (node) => (selector) => selector.find(node)[0]?.value ?? null;
        return write([...before.map(at(root)), list.find(root).map((node) => at(node)(item)), ...after.map(at(root))]);
      });
      const input = Buffer.from(values.map(write).join('\n'));
      expect(transform(template, input, { step, slurp, from: 'json' }), template).toBe(expected.join('\n'));
      if (streams(template, { slurp, from: 'json' })) streamed++;
    }),
    seeded(2000),
  );
  expect(streamed).toBeGreaterThan(200);
});

function outcome(template, text, options) {
  try {
    return transform(JSON.stringify(template), Buffer.from(text), { from: 'json', ...options });
  } catch ({ message, location }) {
    return { message, location };
  }
}

const TEMPLATES = [
  ['$[*]'],
  ['$.a[*]', { line: { $input: 'line' }, key: '@~', in: ['*', { $input: 'line' }] }],
  ['$.*', 'a => int'],
  ['$.a.b[*]', '@ => int'],
  ['$[*]', '*'],
  { head: '$.b => int', list: ['$.a.*'] },
  { $in: '$.a', $value: { head: 'a', top: '$.c', list: ['b.*'], line: { $input: 'line' } } },
  { one: ['$.a[*]'], other: ['$.b[*]'], again: ['$.a[?@.a]~'] },
  { $each: '$[*]', $key: '@~', $value: 'a' },
];

test('results, faults and their places are those of reading whole', () => {
  for (const template of TEMPLATES) expect(streams(JSON.stringify(template))).toBe(true);
  const sound = documents.map((value) => spread(write(value)));
  const damaged = mutated(sound, [',', '"', '\\', '[', ']', '{', '}', ':', 'x', '0', ' ', '\n']);
  fc.assert(
    fc.property(
      tuple(pick(...TEMPLATES), sound, steps, fc.boolean()),
      tuple(pick(['$[*]'], ['$.a[*]'], ['$.a.b.*']), damaged, steps, fc.constant(false)),
      (...trials) => {
        for (const [template, text, step, exact] of trials) {
          const streamed = outcome(template, text, { step, exact });
          expect(streamed).toEqual(outcome(template, text, { exact }));
          if (!/is repeated/.test(streamed.message))
            expect(streamed).toEqual(outcome({ $first: [template] }, text, { exact }));
        }
      },
    ),
    seeded(600),
  );
});

test.each([
  [['$.a[*]'], '{"a": [1], "\\u0061": [2]}', '$.a'],
  [['$.a.b[*]'], '{"a": {"b": [1]}, "a": 2}', '$.a'],
  [['$.*'], '{"a": 1, "b": 2, "a": 3}', '$.a'],
  [{ t: '$.t', a: ['$.a[*]'] }, '{"t": 1, "a": [1], "t": 2}', '$.t'],
])('a repeat of a key that has streamed is an error: %j', (template, text, path) => {
  for (const step of [1, 5, Infinity]) {
    const error = failureOf(() => transform(JSON.stringify(template), Buffer.from(text), { step }));
    expect(error).toMatchObject({ code: 'KEY_REPEATED', location: { path } });
  }
});

test('stream gives an item before the list ends', async () => {
  const seen = [];
  function* chunks() {
    yield '{"items": [{"id": 1},';
    seen.push('more');
    yield '{"id": 2}]}';
  }
  for await (const id of compile(['$.items[*]', 'id']).stream(chunks())) seen.push(id);
  expect(seen).toEqual([1, 'more', 2]);
});

test('JsonItems gives lists item by item and other values whole, in order', () => {
  const text = '1 [2,\n {"a": 3}] {"b": [4]} []';
  for (const pieces of [[text], [...text]]) {
    const items = new JsonItems();
    for (const piece of pieces) items.write(piece);
    items.end();
    expect(items.take().map(({ kind, node }) => `${kind} ${Object.values(locate(node)).join(' ')}`)).toEqual([
      'value 1 1 $',
      'item 1 4 $[0]',
      'item 2 2 $[1]',
      'end 1 3 $',
      'value 2 12 $',
      'end 2 23 $',
    ]);
  }
});
