import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { failureOf } from '../helpers.js';

test.each([
  ['list helpers', '{{#.}}{{#@first}}[{{/@first}}{{@index}}{{.}}{{^@last}},{{/@last}}{{/.}}', ['a', 'b'], '[0a,1b'],
  [
    'entries',
    '{{#s.@entries}}{{key}}={{value}};{{/s.@entries}}',
    { s: { b: 1, a: 2n ** 64n } },
    'b=1;a=18446744073709551616;',
  ],
  ['own keys only', '{{constructor}}{{l.pop}}{{l.length}}{{s.length}}', { l: [1], s: 'ab' }, '1'],
  ['a dotted name does not fall back', '{{#a}}[{{b.c}}]{{/a}}', { a: { b: {} }, b: { c: 1 } }, '[]'],
  ['a leading dot looks only at the current item', '{{#a}}{{x}}[{{.x}}]{{/a}}', { a: {}, x: 1 }, '1[]'],
  [
    'zero and "" are false, but exist',
    '{{^n}}a{{/n}}{{^s}}b{{/s}}{{n.@exists}}{{z.@exists}}',
    { n: 0, s: '', z: null },
    'abtruefalse',
  ],
  ['slashes and equals signs stay', '{{u}}', { u: 'a/b?c=d' }, 'a/b?c=d'],
  ['a standalone partial is indented', '  {{>p}}\n', { v: 'x\ny' }, '  (\n  x\ny)\n'],
])('%s', (_, template, data, expected) => {
  expect(render(template, data, { partials: { p: '(\n{{v}})\n' } })).toBe(expected);
});

test.each([
  ['html', `<a href='x'>&"`, '&lt;a href=&#39;x&#39;&gt;&amp;&quot;'],
  ['csv', 'a "b", c', '"a ""b"", c"'],
  ['csv', '=SUM(A1)', "'=SUM(A1)"],
  ['csv', -1.5, '-1.5'],
  ['markdown', '*a* | [b](c)\nd', '\\*a\\* \\| \\[b\\](c)<br>d'],
  ['shell', "it's", `'it'\\''s'`],
  ['none', '<&', '<&'],
])('escaping for %s: %j', (mode, v, expected) => {
  expect(render('{{v}}', { v }, { escape: mode })).toBe(expected);
});

test('a character that XML cannot hold', () => {
  const data = { note: 'a\x01b' };
  expect(failureOf(() => render('{{note}}', data))).toMatchObject({
    code: 'VALUE_INVALID',
    message: expect.stringContaining('note'),
  });
  expect(['drop', 'replace'].map((invalidChars) => render('{{note}}', data, { invalidChars }))).toEqual([
    'ab',
    'a\ufffdb',
  ]);
});

test.each([
  ['OUTPUT_INVALID', '<?xml version="1.0"?><a>{{#t}}<b>{{/t}}</a>'],
  ['VALUE_MISSING', '{{missing}}'],
  ['VALUE_MISSING', '{{#missing}}{{/missing}}'],
  ['TEMPLATE_INVALID', '{{>missing}}'],
  ['TEMPLATE_SYNTAX', '{{#t}}'],
])('%s for %s', (code, template) => {
  expect(failureOf(() => render(template, { t: true }, { strict: true }))).toMatchObject({ code });
});
