import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { available, ENV, folderWith, shell } from '../helpers.js';

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')]));
const LIST = `jtx -e '["//a => int"]'`;

test('an error says where, shows the value and the selector, and says what to do', () => {
  const files = { 't.json': '{lines: ["//l", {\n  price: "p => number"}]}', 'in.xml': '<r>\n<l><p>8,125</p></l></r>' };
  expect(shell('jtx -t t.json in.xml', folderWith(files))).toEqual({
    status: 1,
    stdout: '',
    stderr: `jtx: in.xml:2:4: "8,125" is not a number
  for lines[].price at t.json:2:10
    price: "p => number"}]}
           ^
  Name the decimal mark: number(',') reads 1.234,5 and number('.') reads 1,234.5.\n`,
  });
});

test.each([
  ["a template's fault, before any input", `jtx -e '"a["' missing`, 2, 'invalid XPath'],
  ['a missing file', `${LIST} missing`, 3, 'no such file'],
  ['a folder', `${LIST} .`, 3, 'it is a folder'],
  ['a binary file', `printf 'PK\\3\\4\\0\\0\\0\\0' | ${LIST}`, 1, 'zip archive'],
  ['an empty XML file', `: > e; ${LIST} e`, 1, 'is empty'],
  ['an empty text file', ': > e; jtx -t df e', 0, 'the file is empty'],
  ['an output folder that is not there', `echo '<r/>' | ${LIST} -o no/out`, 3, 'no/out: cannot write'],
])('%s', (_, script, status, text) => {
  expect(shell(script)).toMatchObject({ status, stderr: expect.stringContaining(text) });
});

test('a run that fails midway leaves its JSON unclosed', () => {
  expect(shell(`echo '<r><a>1</a><a>x</a></r>' | ${LIST}`)).toMatchObject({ status: 1, stdout: '[1' });
});

test('control characters from the input never reach the terminal', () => {
  const { stderr } = shell(
    `jtx -e '"$"'; jtx -e '"$ => int"' $'b\\e[2J'`,
    folderWith({ 'b\x1b[2J': '"\\u001b[2J\\u009b"' }),
    '\x1b]0;x\x07',
  );
  expect(stderr).toContain('\\u001b[2J\\u009b');
  expect(stderr).not.toMatch(/[\0-\t\v-\x1f\x7f-\x9f]/);
});

test('a closed pipe ends the run quietly', () => {
  expect(shell(`seq 900000 > n; jtx -e '["{:int}"]' --lines n | head -1`)).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: '',
  });
});

test('-o may name the input, and keeps its permissions', () => {
  const { stdout } = shell(
    `chmod 640 f; ${LIST} f -o f; cat f; ls -A; ls -l f | cut -c1-10`,
    folderWith({ f: '<r><a>1</a></r>' }),
  );
  expect(stdout).toBe('[1]\nf\n-rw-r-----\n');
});

test.each([
  ['an error', `echo '<r><a>1</a><a>' | ${LIST} -o out`, 1],
  ['a disk that fills', `ulimit -f 1; trap '' XFSZ; seq 9000 | jtx -e '["{:int}"]' -o out`, 3],
])('-o leaves only the old file after %s', (_, script, status) => {
  const folder = folderWith({ out: 'old' });
  expect(shell(script, folder).status).toBe(status);
  expect(contents(folder)).toEqual({ out: 'old' });
});

test('-o leaves only the old file after Ctrl-C', async () => {
  const folder = folderWith({ out: 'old' });
  const child = spawn('jtx', ['-e', '["\\n"]', '-o', 'out'], { cwd: folder, env: ENV });
  await new Promise((resolve) => child.stdin.write(`${'x'.repeat(99)}\n`.repeat(100_000), resolve));
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(contents(folder)).toEqual({ out: 'old' });
});

const onTerminal = (script) =>
  shell('script -qec "bash run" /dev/null', folderWith({ run: `export TERM=xterm; ${script}` })).stdout;

test.runIf(available('script -qec true /dev/null'))('on a terminal, a message starts its own line', () => {
  const feed = (last) => `{ seq 20000; echo ${last}; } | NO_COLOR=1 jtx -e`;
  const exact = `${feed('odd')} '{$exact: true, $template: ["^{:int}$"]}'`;
  expect(onTerminal(exact)).toMatch(/\d\r\njtx: .*warning: .*odd\r\n/);
  expect(onTerminal(`${feed('x')} '["{} => int"]' --compact`)).toMatch(/\d\r\njtx: /);
  expect(JSON.parse(onTerminal(`${exact} 2> errors; test "$(head -c 4 errors)" = jtx: || echo no`))).toHaveLength(
    20000,
  );
});

test.runIf(available('script -qec true /dev/null'))('on a terminal: indenting, colour, no input and progress', () => {
  expect(onTerminal(`echo '<a>1</a>' | NO_COLOR=1 ${LIST}`)).toBe('[\r\n  1\r\n]\r\n');
  expect(onTerminal(`echo '<a>1</a>' | ${LIST} --compact`)).toBe('[\x1b[36m1\x1b[0m]\r\n');
  expect(onTerminal(LIST)).toContain('there is no input');
  expect(onTerminal(`for n in $(seq 40); do echo $n; sleep 0.1; done | jtx -e '["\\n"]' > out`)).toMatch(
    /^\rjtx: read .*\r\x1b\[K$/s,
  );
});
