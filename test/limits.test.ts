import { expect, onTestFinished, test, vi } from 'vitest';
import { platform } from '#platform';
import { guardedCall, mapGuarded } from '../src/base/regex/guard.js';
import { compile, render } from '../src/index.js';
import { Audit } from '../src/template/run/audit.js';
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
  [
    'a regex that never finds its end',
    `{ echo BEGIN; yes ${'x'.repeat(99)}; }`,
    '[/BEGIN.*?END/s]',
    'a record of the regex /BEGIN.*?END/s passes the size limit',
  ],
  ['JSON too large to parse', `{ echo '['; yes '[1],' | head -n 10000000; echo '1]'; }`, '"$[0]"', 'memory limit'],
])('%s meets a limit within a capped heap', (_, input, template, message) => {
  const script = `${input} | NODE_OPTIONS=--max-old-space-size=600 jtx -e '${template}'; exit \${PIPESTATUS[1]}`;
  expect(shell(script)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
});

const rows = `{ echo k,v; seq -f 'k%.0f,1' 500000; }`;
const longText = `head -c 20000000 /dev/zero | tr '\\0' x`;
const numbers = `{ echo '{"a": ['; yes 1, | head -n 1500000; echo '1]}'; }`;

test.each([
  ['an HTML page', `seq -f '<p>%.0f' 200000`, `jtx -e '["//p"]' --from html`],
  ['a sample for infer', rows, 'jtx infer'],
  [
    'the index of a lookup',
    `{ echo '<r>'; seq -f '<a id="%.0f"/>' 400000; echo '</r>'; }`,
    `jtx -e '["//a", "//a[@id = current()/@id]"]'`,
  ],
  ['a text in XML', `{ echo '<r>'; ${longText}; echo '</r>'; }`, `jtx -e '["/r"]'`],
  ['a cell of CSV', `{ echo a,b; printf 1,; ${longText}; }`, `jtx -e '[{$csv: {}}]'`],
  ['the lines of a text that is read whole', 'yes | head -n 2000000', `jtx -e '{a: ["\\n"], b: ["\\n"]}'`],
  ['the matches in a JSON value', numbers, `jtx select '$..*'`],
  ['serialized XML', numbers, 'jtx serialize --keys --root r'],
])('a heap too small for %s is a limit, and no crash', (_, input, command) => {
  const script = `${input} | NODE_OPTIONS=--max-old-space-size=50 ${command} > /dev/null`;
  expect(shell(script)).toMatchObject({ status: 1, stderr: expect.stringContaining('memory limit of 50 MB') });
});

test('garbage does not count towards the memory limit', () => {
  let used = 95e6;
  const spies = [
    vi.spyOn(platform, 'heap').mockImplementation(() => ({ used, limit: 100e6 })),
    vi.spyOn(platform, 'collectGarbage').mockImplementation(() => {
      used = 10e6;
    }),
  ];
  onTestFinished(() => {
    for (const spy of spies) spy.mockRestore();
  });
  expect(compile(['{n:int}']).run('1\n'.repeat(1e4))).toHaveLength(1e4);
  expect(used).toBe(10e6);
});

/** Has the guard's timeouts go by a clock that only the returned function moves. */
function withOwnClock() {
  const CUT_OFF = Symbol();
  let left = Number.POSITIVE_INFINITY;
  const spy = vi.spyOn(platform, 'finishesWithin').mockImplementation((timeout, work) => {
    left = timeout;
    try {
      work();
      return true;
    } catch (error) {
      if (error !== CUT_OFF) throw error;
      return false;
    } finally {
      left = Number.POSITIVE_INFINITY;
    }
  });
  onTestFinished(() => spy.mockRestore());
  return (milliseconds) => {
    left -= milliseconds;
    if (left < 0) throw CUT_OFF;
  };
}

test('long work in nested loops is not done again at each level', () => {
  const spend = withOwnClock();
  let visits = 0;
  const descend = (depth) => {
    guardedCall({ label: 'a regex' }, () => null);
    visits++;
    spend(100);
    return depth === 0 ? 0 : 1 + mapGuarded([depth - 1], descend)[0];
  };
  expect(descend(300)).toBe(300);
  expect(visits).toBeLessThan(600);
});

test('a turn that is made again doubles no warning', () => {
  const spend = withOwnClock();
  const said = [];
  const audit = new Audit('ignore', (message) => said.push(message));
  guardedCall({ label: 'a regex' }, () => null);
  mapGuarded([1, 2], (line) => {
    audit.add('warning', () => ({ message: 'odd', hint: '', location: { line } }));
    audit.add('guess', () => ({ message: `guess ${line}`, hint: '', location: { line } }));
    spend(5000);
  });
  audit.end();
  expect(said).toEqual(['odd', 'guess 1', 'guess 2', expect.stringMatching(/^2 times in all/)]);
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
