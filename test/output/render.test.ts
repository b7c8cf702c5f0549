import { createRequire } from 'node:module';
import mustache from 'mustache';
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
  ['markdown', '    a', '&#32;   a'],
  ['markdown', '\ta', '&#9;a'],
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

const PROLOGS = [
  "<?note it's here?>",
  '<?note a="b?>',
  '<?note a > <![CDATA[ "?>',
  `<!-- it's <? " -->`,
  `<!DOCTYPE a SYSTEM "it's>[" [<!-- ' --><?p "?><!ENTITY e '"<!--'>]>`,
  "<![CDATA[ it's <!-- ]]>",
  `<b c="'>" d='"'/>`,
];

test.each(PROLOGS)('escaping is as usual after %s, wherever a section or a partial cuts it', (prolog) => {
  const markup = `${prolog}<a><![CDATA[`;
  for (let at = 0; at <= markup.length; at++) {
    const [head, tail] = [markup.slice(0, at), markup.slice(at)];
    const template = `{{#v}}${head}{{/v}}{{>tail}}{{v}}]]>{{v}}</a>`;
    expect(render(template, { v: '&' }, { partials: { tail } })).toBe(`${markup}&]]>&amp;</a>`);
  }
});

test.each([
  ['<?p {{v}}?>', `a&b="c`, `<?p a&b="c?>`],
  ['<?p {{v}}?>', 'a?>b?', '<?p a? >b??>'],
  ['<?p {{v}}{{v}}> ?{{v}}?>', '>?', '<?p >? >? > ? >??>'],
  ['<?p href="{{v}}" {{v}}?>', '"&', '<?p href="&quot;&amp;" "&?>'],
  ['<!--{{v}}-->', "it's --> -", "<!--it's - -> - -->"],
  ['<!-- -{{v}}-> {{v}} -->', '&', '<!-- -&-> & -->'],
  ['<!DOCTYPE a PUBLIC "p" "{{v}}">', 'a?b&c', '<!DOCTYPE a PUBLIC "p" "a?b&c">'],
  ['<!DOCTYPE a [<!ENTITY e "{{v}}">]>', '5%&', '<!DOCTYPE a [<!ENTITY e "5&#37;&amp;">]>'],
  ['<{{v}} b="{{n}}"/>', 'a', '<a b="&#10;"/>'],
])('a value in %s: %s', (template, v, expected) => {
  expect(render(`${template}{{after}}`, { v, n: '\n', after: '&\n' })).toBe(`${expected}&amp;\n`);
});

test('a system identifier cannot hold its quote', () => {
  expect(failureOf(() => render('<!DOCTYPE a SYSTEM "{{.}}">', '"'))).toMatchObject({ code: 'VALUE_INVALID' });
});

const csv = (template, data) => render(template, data, { escape: 'csv' });

test.each([
  '-',
  '--',
  '-.5',
  '-5.',
  '-1E-3',
  '-1,234.50',
  '-1.234,5',
  '-1 234,5',
  "-1'234",
  '-1,23,456',
  '-5%',
  '-$5',
  '-5 €',
])('%s is no formula', (v) => expect(csv('{{.}}', v).replaceAll('"', '')).toBe(v));

test.each(['-1+A1', '-A1', '-1-1', '-$A$1', '-E1', '-1%+A1', '--1', ' =1', '-1\n=A1'])('%j is a formula', (v) => {
  expect(csv('{{.}}', v).replaceAll('"', '')).toBe(`'${v}`);
});

test('an empty cell is quoted only when it is alone on its line', () => {
  expect(csv('{{#.}}{{.}}\r\n{{/.}}', ['', 'x', null])).toBe('""\r\nx\r\n""\r\n');
  expect(csv('{{e}},{{e}}\n\n{{e}}x\n{{{e}}}\n{{e}}', { e: '' })).toBe(',\n\nx\n\n""');
});

test("a host's mustache.tags changes nothing", () => {
  const { tags } = mustache;
  const shared = [mustache, createRequire(import.meta.url)('mustache')];
  for (const copy of shared) copy.tags = ['<%', '%>'];
  try {
    expect(render('{{v}} <%v%>', { v: 1 })).toBe('1 <%v%>');
  } finally {
    for (const copy of shared) copy.tags = tags;
  }
});

test.each([
  ['csv', 'Ann {{a}},x', 'Lee, Jr', '"Ann Lee, Jr",x'],
  ['csv', '"{{a}}",x', 'q,"r', '"q,""r",x'],
  ['csv', '"{{a}}",x{{a}}', '=1', `"'=1",x=1`],
  ['csv', '{{a}} b;c', 'x;y', '"x;y b";c'],
  ['csv', '{{a}}|{{a}}', 'x,y', '"x,y"|"x,y"'],
  ['markdown', '`{{a}}` {{a}}', 'a_*b', '`a_*b` a\\_\\*b'],
  ['markdown', '`{{a}}`', '`b', '`` `b ``'],
  ['markdown', '` {{a}}', '*', '` \\*'],
  ['markdown', '| `{{a}}` |', 'a|b', '| `a\\|b` |'],
  ['markdown', '> ```\n> {{a}}\n> ```\n{{a}}', '*\nb', '> ```\n> *\n> b\n> ```\n\\*<br>b'],
  ['xml', '<r>{{a}}></r>', ']]', '<r>]]&gt;</r>'],
  ['xml', '<r>]{{a}}]></r>', '', '<r>]]&gt;</r>'],
  ['xml', '<!--a-{{a}}-b-{{a}}-->', '', '<!--a- -b- -->'],
  ['xml', '<![CDATA[]]{{a}}>x]]>', '', '<![CDATA[]]]]><![CDATA[>x]]>'],
  ['xml', '<?p ?{{a}}>?>', '', '<?p ? >?>'],
])('a value meets the text of %s in %j', (mode, template, a, expected) => {
  expect(render(template, { a }, { escape: mode })).toBe(expected);
});

test.each([
  ['csv', '"x"{{a}}', 'y', 'OUTPUT_INVALID'],
  ['csv', '"x" {{a}},z', 'q,r', 'OUTPUT_INVALID'],
  ['markdown', '`{{a}}`', 'x\ny', 'VALUE_INVALID'],
  ['markdown', '```\n{{a}}\n```', 'x\n```', 'VALUE_INVALID'],
])('%s cannot write %j with %j', (mode, template, a, code) => {
  expect(failureOf(() => render(template, { a }, { escape: mode }))).toMatchObject({ code });
});
