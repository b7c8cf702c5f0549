import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { expectationOf, runTest, testCases } from '../src/authoring/test.js';
import { filterGuarded } from '../src/base/regex/guard.js';
import { compile, JtxError, render } from '../src/index.js';
import { prepare } from '../src/sources/prepare.js';
import { parseTemplate } from '../src/template/read/parse.js';
import { failureOf, ROOT, shell } from './helpers.js';

const read = (path) => readFileSync(ROOT + path, 'utf8');
const bundled = readdirSync(`${ROOT}templates`)
  .filter((file) => file.endsWith('.json'))
  .map((file) => {
    const template = JSON.parse(read(`templates/${file}`));
    const samples = template.$tests.map(({ input }) => [input].flat().join('\n'));
    return { name: file.replace('.json', ''), template, samples, isXml: template.$topic === 'XML' };
  });
const named = (name) => bundled.find((each) => each.name === name);
/** Rows for `%s` in a title, since `$name` would put the name in quotes. */
const table = (templates) => templates.map((each) => [each.name, each]);
const fitsSchema = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(
  JSON.parse(read('template.schema.json')),
);

/** A sample is read exactly and in silence, unless its name says that it warns. */
test.each(table(bundled))('%s passes its own tests', (name) => {
  const syntax = parseTemplate(read(`templates/${name}.json`));
  const [plain, exact] = [prepare(syntax, {}), prepare(syntax, { exact: true })];
  for (const sample of testCases(plain.file.tests)) {
    const warns = /warns|warning/i.test(sample.name);
    const warnings = [];
    const options = { warn: (message) => warnings.push(message) };
    const outcome = runTest(warns ? plain : exact, sample, expectationOf(sample, read, options), read, options);
    expect.soft(outcome.error?.message ?? outcome.differences, sample.name).toEqual([]);
    expect.soft(warnings.length > 0, `${sample.name}: ${warnings[0] ?? 'no warning'}`).toBe(warns);
  }
});

test('jtx test finds a bundled template by its name', () => {
  expect(shell('jtx test rss')).toMatchObject({ status: 0, stdout: expect.stringContaining(' passed, 0 failed\n') });
});

test.each(table(bundled))('%s fits the schema and is described', (_, { template }) => {
  expect(fitsSchema(template), JSON.stringify(fitsSchema.errors?.at(-1))).toBe(true);
  expect(template.$description).toMatch(/\w/);
});

test.each([
  [{ $eahc: 'a' }],
  [{ $each: 'a', id: 'b' }],
  [['a', 'b', 'c']],
  [{ $in: 'a' }],
  [[{ $table: { headr: 'x' } }]],
  [{ $template: 'a', $version: 2 }],
])('the schema refuses %j, as jtx does', (template) => {
  expect(fitsSchema(template)).toBe(false);
  expect(() => compile(template)).toThrow();
});

/** Outputs that really could be of another format. */
const OVERLAPS = [
  'w on uptime',
  'netstat-routes on route',
  'route on netstat-routes',
  'proc-swaps on swapon',
  'swapon on proc-swaps',
  'rss on wordpress',
];

test.each(table(bundled.filter(({ template }) => template.$auto !== false)))(
  '%s reports the samples of all the others',
  (name, { template, isXml }) => {
    const onWarning = (message) => {
      throw new JtxError('NEVER_MATCHED', message);
    };
    const { run } = compile(template, { exact: true, onWarning });
    const others = bundled.filter((other) => other.name !== name && other.isXml === isXml);
    // One regex guard for the loop: arming one for each of the short runs would take most of the time.
    const silent = filterGuarded(others, ({ samples }) =>
      samples.some((sample) => !(failureOf(() => run(sample)) instanceof JtxError)),
    );
    expect(silent.map((other) => `${name} on ${other.name}`).filter((pair) => !OVERLAPS.includes(pair))).toEqual([]);
  },
);

test("the manual's list is the one that the descriptions give", () => {
  expect(shell('node scripts/list-templates.js --check', ROOT)).toMatchObject({ status: 0 });
});

/** These end their lines with a name or a text, which may itself end in a blank. */
const KEEPS_BLANKS = [
  'cksum',
  'du',
  'hashsum',
  'history',
  'sysctl',
  'syslog',
  'syslog-bsd',
  'env',
  'ls',
  'wc',
  'stat',
  'git-log',
];

test.each(table(bundled.filter(({ name, isXml }) => !isXml && !KEEPS_BLANKS.includes(name))))(
  '%s reads lines that a terminal has padded',
  (_, { template, samples }) => {
    const read = compile(template).run;
    for (const sample of samples) expect(read(sample.replace(/$/gm, '  '))).toEqual(read(sample));
  },
);

test.each(['rss', 'sitemap'])('the Mustache template %s is the inverse of the XML one', (name) => {
  const { template } = named(name);
  for (const { expected } of template.$tests) {
    const xml = render(read(`templates/${name}.xml.mustache`), expected, { strict: true });
    expect(compile(template).run(xml)).toEqual(expected);
  }
});

test("an RSS item that lacks a key does not take the channel's, and a priority of 0 is kept", () => {
  const feed = render(read('templates/rss.xml.mustache'), { title: 'Feed', items: [{ link: 'x' }] });
  expect(compile(['//title']).run(feed)).toEqual(['Feed']);
  expect(render(read('templates/sitemap.xml.mustache'), [{ loc: 'x', priority: 0 }])).toContain(
    '<priority>0</priority>',
  );
});

test.each([
  ['table.csv', 'a,b,c\n0,"x,|<y",\n,,\'=1+1\n'],
  ['table.md', '| a | b | c |\n| --- | --- | --- |\n| 0 | x,\\|\\<y |  |\n|  |  | =1+1 |\n'],
  ['table.html', expect.stringContaining('<tr><td>0</td><td>x,|&lt;y</td><td></td></tr>')],
])('%s has a column for every key of any row', (name, expected) => {
  expect(shell(`jtx render -t ${name}`, undefined, '[{"a": 0, "b": "x,|<y"}, {"c": "=1+1"}]').stdout).toEqual(expected);
});

test('env reads a value of many lines at once, and warns at the line where a doubtful one starts', () => {
  const long = Array(20_000).fill('line of text').join('\n');
  const warnings = [];
  const env = compile(named('env').template, { onWarning: (text) => warnings.push(text) });
  expect(env.run(`A=1\nB=one\nmy key=2\nlast\nBIG=${long}\n`).at(-1)).toEqual({ name: 'BIG', value: long });
  expect(warnings).toEqual([expect.stringMatching(/:2:\d+: .*may be another variable/)]);
});

test('a value is not cut short in silence at U+2028', () => {
  expect(compile(named('env').template).run('A=a\u2028b\nB=c\u2028X=1\n')).toEqual([
    { name: 'A', value: 'a\u2028b' },
    { name: 'B', value: 'c\u2028X=1' },
  ]);
  const du = compile(named('du').template, { exact: true });
  expect(failureOf(() => du.run('4\tplain\n8\tone\u2028two\n'))).toMatchObject({
    code: 'INPUT_UNREAD',
    location: { line: 2 },
  });
});
