import { expect, test } from 'vitest';
import { compile, render } from '../src/index.js';
import { failureOf, folderWith, shell } from './helpers.js';

const nested = (depth) => '<n>'.repeat(depth) + '</n>'.repeat(depth);
const doubling = Array.from({ length: 40 }, (_, level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`).join('');

test.each([
  ['deep XML', 'LIMIT_NESTING', () => compile('/n').run(nested(1001))],
  ['deep JSON', 'LIMIT_NESTING', () => compile('$').run('['.repeat(1001) + ']'.repeat(1001))],
  ['a deep XPath', 'SELECTOR_INVALID', () => compile(`${'('.repeat(5000)}a${')'.repeat(5000)}`)],
  [
    'entities that double',
    'LIMIT_ENTITIES',
    () => compile('/r').run(`<!DOCTYPE r [<!ENTITY e0 "">${doubling}]><r a="&e40;"/>`),
  ],
  [
    'a large entity used often',
    'LIMIT_ENTITIES',
    () => compile('/r').run(`<!DOCTYPE r [<!ENTITY e "${'x'.repeat(1e5)}">]><r>${'&e;'.repeat(1e4)}</r>`),
  ],
  ['a partial that includes itself', 'LIMIT_RECURSION', () => render('{{>p}}', {}, { partials: { p: '{{>p}}' } })],
])('%s is refused by name', (_, code, work) => {
  expect(failureOf(work)).toMatchObject({ code, message: expect.stringContaining('limit') });
});

test('a recursive template follows a document to the nesting limit', () => {
  const files = {
    'in.xml': nested(1000),
    't.json': '{$template: {$ref: "n"}, $defs: {n: {id: "@id", in: ["n", {$ref: "n"}]}}}',
  };
  expect(shell('jtx -t t.json in.xml', folderWith(files)).stdout.match(/"id"/g)).toHaveLength(1001);
});

test('an endless line meets the size limit within a small heap', () => {
  const { status, stderr } = shell(
    `tr '\\0' a < /dev/zero | NODE_OPTIONS=--max-old-space-size=400 jtx -e '["\\n"]'; exit \${PIPESTATUS[1]}`,
  );
  expect(stderr).toContain('a line passes the size limit');
  expect(status).toBe(1);
});

test('a result that would fill the heap meets the memory limit', () => {
  const script = `yes '{"a": [1, 2, 3]}' | NODE_OPTIONS=--max-old-space-size=200 jtx -e '"$"' --slurp; exit \${PIPESTATUS[1]}`;
  expect(shell(script)).toMatchObject({ status: 1, stderr: expect.stringContaining('memory limit') });
});

test.each([
  [
    'a quote in CSV that is never closed',
    `{ echo a,b; echo '1,"'; yes ${'x'.repeat(99)}; }`,
    '[{$csv: {}}]',
    'a CSV row passes the size limit',
  ],
  ['a regex that never finds its end', `{ echo BEGIN; yes ${'x'.repeat(99)}; }`, '[/BEGIN.*?END/s]', 'memory limit'],
  ['JSON too large to parse', `{ echo '['; yes '[1],' | head -n 10000000; echo '1]'; }`, '"$[0]"', 'memory limit'],
])('%s meets a limit within a capped heap', (_, input, template, message) => {
  const script = `${input} | NODE_OPTIONS=--max-old-space-size=600 jtx -e '${template}'; exit \${PIPESTATUS[1]}`;
  expect(shell(script)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

test('a regex that runs away is stopped in a selector, a filter, an XPath and both kinds of JSONPath', () => {
  const text = `${'a'.repeat(60)}!`;
  const runs = [
    [['/^(a+)+$/i'], text],
    [['$[*] => match(/^(a+)+$/)'], `["a", "${text}"]`],
    [["//a[matches(., '^(a+)+$')]"], `<r><a>${text}</a></r>`],
    [["$[?match(@, '(a+)+')]"], `["${text}"]`],
    [['$[?(@.match(/^(a+)+$/))]~'], `["${text}"]`],
  ];
  const files = Object.fromEntries(
    runs.flatMap(([template, input], at) => [
      [`${at}.json`, JSON.stringify(template)],
      [`${at}.in`, input],
    ]),
  );
  const { stdout } = shell(
    'for t in *.json; do jtx -t $t $(basename $t json)in > $t.out 2> $t.err & done; wait; grep -c "time limit" *.err',
    folderWith(files),
  );
  expect(stdout).toBe(runs.map((_, at) => `${at}.json.err:1\n`).join(''));
});
