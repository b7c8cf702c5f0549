import { mkdirSync, symlinkSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { afterEach, expect, test, vi } from 'vitest';
import { load } from '../src/index.js';
import { failureOf, folderWith, ROOT, shell } from './helpers.js';

const USE =
  "try { console.log(load('passwd').run('ann:x:1:1::/:/bin/sh')[0].username); } catch (e) { console.log(e.message, e.hint); }";

function project(files = {}) {
  const folder = folderWith({
    'a.mjs': `import { load } from 'jtx-cli'; ${USE}`,
    'a.cjs': `const { load } = require('./node_modules/jtx-cli/dist/index.cjs'); ${USE}`,
    ...files,
  });
  mkdirSync(`${folder}/node_modules`);
  symlinkSync(ROOT, `${folder}/node_modules/jtx-cli`);
  return folder;
}

afterEach(() => vi.unstubAllEnvs());

test('both Node builds find the bundled templates, after those of the user', () => {
  const folder = project({ 'mine/passwd.json': '[null, {username: ":mine"}, /a/]' });
  expect(shell('node a.mjs; node a.cjs; JTX_TEMPLATES=mine node a.mjs', folder)).toEqual({
    status: 0,
    stdout: 'ann\nann\nmine\n',
    stderr: '',
  });
});

test.each([
  ['node', 'esm', 'mjs', /no file or template named passwd.*not in your bundle/],
  ['node', 'cjs', 'cjs', /no file or template named passwd.*not in your bundle/],
  ['browser', 'esm', 'mjs', /only in Node/],
])("a bundle for %s as %s does not take the user's templates folder for jtx's", (platform, format, ending, message) => {
  const folder = project({ 'templates/passwd.json': '[null, {username: ":wrong"}, /a/]' });
  const outfile = `${folder}/out/a.${ending}`;
  expect(buildSync({ entryPoints: [`${folder}/a.mjs`], bundle: true, platform, format, outfile }).warnings).toEqual([]);
  expect(shell(`cd out; node a.${ending}`, folder).stdout).toMatch(message);
});

test('a file may be relaxed, in UTF-16 or TextFSM, and takes options', () => {
  const fsm = 'Value N (\\d+)\n\nStart\n  ^n=$N -> Record\n';
  const folder = folderWith({
    'a.json': Buffer.from("\ufeff// mine\r\n{n: /n=(\\d+)/, v: '$v',}", 'utf16le'),
    'a.textfsm': fsm,
    'a.template': fsm,
  });
  vi.stubEnv('JTX_TEMPLATES', folder);
  expect(load('a', { var: { v: 'x' } }).run('n=5')).toEqual({ n: '5', v: 'x' });
  const rows = JSON.parse(shell('echo n=5 | jtx -t a.textfsm', folder).stdout);
  expect(load(`${folder}/a.textfsm`).run('n=5')).toEqual(rows);
  expect(load(`${folder}/a.template`, { syntax: 'textfsm' }).run('n=5')).toEqual(rows);
});

test('each failure is a JtxError that says where', () => {
  const folder = folderWith({ 'bad.json': '{\n a: }', 'mine.json': '"a"' });
  vi.stubEnv('JTX_TEMPLATES', folder);
  const failure = (name) => failureOf(() => load(name));
  expect(failure('bad')).toMatchObject({ code: 'TEMPLATE_SYNTAX', location: { file: `${folder}/bad.json`, line: 2 } });
  expect(failure('mien')).toMatchObject({ code: 'USAGE', hint: expect.stringContaining('Did you mean mine?') });
  for (const file of [folder, `${folder}/no.json`])
    expect(failure(file)).toMatchObject({ code: 'FILE_READ', location: { file } });
  for (const name of ['', null, {}]) expect(failure(name)).toMatchObject({ code: 'USAGE' });
});
