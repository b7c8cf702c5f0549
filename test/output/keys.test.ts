import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, serialize } from '../../src/index.js';
import { seeded, shell } from '../helpers.js';

test.each([
  [null, '<root/>'],
  [{ a: [1, [2, 3], []], b: [] }, '<root><a>1</a><a><item>2</item><item>3</item></a><a/></root>'],
  [{ '@a': 1 }, '<root a="1"/>'],
  [{ 'p:a': { '@p:b': '', '@c': null, '@xmlns:p': 'u' } }, '<p:a p:b="" xmlns:p="u"/>'],
])('%j', (data, xml) => expect(serialize(data, { keys: true })).toBe(xml));

test.each([
  [{ a: { '@b': [1] } }, {}, /cannot hold a list/],
  [{ '#text': {} }, {}, /cannot hold an object/],
  [{ 'a b': [] }, {}, /"a b"/],
  [{ 'p:a': 1 }, {}, /not declared/],
  [{ '@xmlns:p': '' }, {}, /cannot be ""/],
  [{ '@xmlns:p': 'u', '@xmlns:q': 'u', '@p:a': 1, '@q:a': 2 }, {}, /twice/],
  ['\0', {}, /U\+0000/],
  [1, { root: '1' }, /cannot be named/],
  [1, { rules: {} }, /do not go with/],
])('%j with %j is refused', (data, options, message) => {
  expect(() => serialize(data, { keys: true, ...options })).toThrow(message);
});

test('indenting leaves mixed text alone at every depth', () => {
  const xml = serialize({ p: { '#text': 'a', b: { i: 'c' } } }, { root: 'r', pretty: true });
  expect(xml).toBe('<r>\n  <p>a<b><i>c</i></b></p>\n</r>');
});

test('the command keeps digits, reads JSON Lines, and warns once of dropped keys', () => {
  const run = (flags, input) => shell(`jtx serialize ${flags}`, undefined, input);
  expect(run('--root r --invalid-chars drop', '12345678901234567890123\n"a\\u0000"')).toEqual({
    status: 0,
    stdout: '<r>12345678901234567890123</r>\n<r>a</r>\n',
    stderr: '',
  });
  expect(run('', '[{"a":1}] {"b":2}').stderr.match(/--keys/g)).toHaveLength(1);
  expect(run('', '[1, {}] {"a":{"$type":"Cat"}}').stderr).toBe('');
  expect(run('--keys --rules r.json', '1').stderr).toMatch(/cannot be used with/);
});

test('a tree survives serialize and extraction', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a<>&"\'\t\n\r 😀', ']]>') });
  const { node } = fc.letrec((tie) => ({
    node: fc.record(
      {
        '@k': fc.option(text),
        '#text': fc.option(text.map((rest) => `x${rest}`)),
        leaf: fc.array(text, { maxLength: 2 }),
        rows: fc.array(fc.array(text, { maxLength: 2 }), { maxLength: 2 }),
        n: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('node'), { maxLength: 2 })),
      },
      { noNullPrototype: true },
    ),
  }));
  const n = ['n', { $ref: 'n' }];
  const fields = { '@k': '@k', '#text': 'text()[normalize-space()]', leaf: ['leaf'], rows: ['rows', ['item']], n };
  const extract = compile({ $defs: { n: fields }, $template: n });
  fc.assert(
    fc.property(node, fc.boolean(), (tree, pretty) => {
      expect(extract.run(serialize({ n: tree }, { keys: true, pretty }))).toEqual([tree]);
    }),
    seeded(300),
  );
});
