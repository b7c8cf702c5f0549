import { expect, test } from 'vitest';
import { folderWith, shell } from '../helpers.js';

const render = (flags: string, input: string) => shell(`jtx render ${flags}`, undefined, input);

test.each([
  ['[{"who":"山田","n":5},{"who":"e\u0301👍","n":1.10}]', 'who      n\n山田     5\ne\u0301👍   1.10\n'],
  ['[{"n":1,"a":"x"},{"n":"none"},{"b":[1]}]', 'n     a  b\n   1  x\nnone\n         [1]\n'],
  ['[{"a\\n":"\\u001b[1m\\t\\u202e","b":true}]', `a\\n${' '.repeat(16)}b\n\\u001b[1m\\t\\u202e  true\n`],
  ['[10,2]', 'value\n   10\n    2\n'],
  ['[]', ''],
  ['[{"sum":"9.50","id":"7"},{"sum":"1,200.00","id":"12"}]', '     sum  id\n    9.50  7\n1,200.00  12\n'],
])('table.txt of %s', (input, stdout) => {
  expect(render('-t table.txt', input)).toEqual({ status: 0, stdout, stderr: '' });
});

test('the last row of a long list widens the first, in a small heap', { timeout: 60_000 }, () => {
  const rows = `{ yes '{"a":{"b":"xxxxxxxxxx"},"n":1}' | head -n 400000; echo '{"n":12345}'; }`;
  const script = `${rows} | NODE_OPTIONS=--max-old-space-size=24 jtx render -t table.txt --slurp --flatten | uniq`;
  expect(shell(script).stdout).toBe('a.b             n\nxxxxxxxxxx      1\n            12345\n');
});

test.each([
  ['-t table.csv', '[{"b":{"c":[{"d":1.10}]},"2":null,"e":[]}]', 'b.c.0.d,2,e\n1.10,,[]\n'],
  ['-t table.csv', '{"a":{"b":1}}', 'a.b\n1\n'],
  ["-t table.csv --select '$.r[*]'", '{"r":[{"a":[1,2]}]}', 'a.0,a.1\n1,2\n'],
  ["-t table.csv --select '$[?@.a]'", '[{"a":{"b":1}},{}]', 'a.b\n1\n'],
  ["--strict --var v=x -e '{{#.}}{{a.b}}{{.a.b}}{{a.b.@exists}}{{@var.v}}{{/.}}'", '[{"a":{"b":0}}]', '00truex\n'],
])('--flatten %s of %s', (flags, input, stdout) => {
  expect(render(`--flatten ${flags}`, input)).toEqual({ status: 0, stdout, stderr: '' });
});

test('--flatten loses no value to another of its name', () => {
  const { status, stdout, stderr } = render('--flatten -t table.csv', '[{"a.b":1,"a":{"b":2}}]');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('"a.b"');
});

test.each([
  ['-t table.csv', 1],
  ['-t table.txt', 1],
  ["-e '<l>{{#.}}{{a}}{{/.}}</l>'", 1],
  ['-t table.csv --slurp', 0],
  ["-e '{{#.}}{{a}}{{/.}}'", 0],
  ["-e '<a>{{a}}</a>'", 0],
])('JSON Lines into %s point to --slurp %i times', (flags, count) => {
  const { status, stderr } = render(flags, '{"a":1}\n{"a":2}\n{"a":3}\n');
  expect([status, stderr.split('--slurp').length - 1]).toEqual([0, count]);
});

const join = (flags: string, left: string, right: string) =>
  shell(`jtx join l r ${flags}`, folderWith({ l: left, r: right }));

test.each([
  [
    '--on k',
    '[{"k":1},{"k":2}]',
    '[{"k":1,"a":1.10},{"k":3,"b":2}]',
    '[{"k":1,"r_a":1.10,"r_b":null},{"k":2,"r_a":null,"r_b":null}]',
  ],
  ['--on k=id', '[{"k":1},{"k":2}]', '[{"id":1,"k":5}]', '[{"k":1,"id":1,"r_k":5},{"k":2,"id":null,"r_k":null}]'],
  ['--on k=id', '[{"k":1},{"k":2,"id":9}]', '[{"id":1}]', '[{"k":1,"r_id":1},{"k":2,"id":9,"r_id":null}]'],
  ['--on k', '[{"k":1,"7":0}]', '[{"k":1,"7":1},{"k":1,"7":2}]', '[{"k":1,"7":0,"r_7":1},{"k":1,"7":0,"r_7":2}]'],
  ['--on k', '[{"k":1}]', '[]', '[{"k":1}]'],
])('join --prefix %s of %s and %s', (flags, left, right, rows) => {
  expect(join(`${flags} --left --prefix r_`, left, right)).toEqual({ status: 0, stdout: `${rows}\n`, stderr: '' });
});

test('join --prefix replaces no field', () => {
  const { status, stdout, stderr } = join('--on k --prefix r_', '[{"k":1},{"k":2,"r_a":1}]', '[{"k":1,"a":2}]');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain('"r_a"');
});

test('rows that get different fields point to --prefix', () => {
  expect(join('--on k', '[{"k":1,"a":1},{"k":2,"a":2}]', '[{"k":1,"a":1},{"k":2,"a":3}]').stderr).toContain('--prefix');
});
