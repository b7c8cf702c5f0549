// What is particular to Windows but can be tested anywhere. .ci/windows runs the command itself under Wine.
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { windowsPath } from '../../src/cli/io/devices.js';
import { blocking, ClosedPipe } from '../../src/cli/io/system.js';
import { expandWildcards, onlyMatch } from '../../src/cli/io/wildcards.js';
import { failureOf, folderWith, shell } from '../helpers.js';

const names = ['c.txt', 'B.TXT', 'a.txt', 'a.txt.gz', 'a[1].log', 'a1.log', 'README', 'É😀.csv', 'old.txt/x'];
const nested = ['Host2/etc/passwd', 'host1/etc/passwd', 'host3/other'];
const folder = folderWith(Object.fromEntries([...names, ...nested].map((name) => [name, ''])));
const expand = (pattern: string) => expandWildcards(`${folder}/${pattern}`).map((at) => at.slice(folder.length + 1));

test.each([
  ['*.txt', ['a.txt', 'B.TXT', 'c.txt']],
  ['?.T?T', ['a.txt', 'B.TXT', 'c.txt']],
  ['a[1].*', ['a[1].log']],
  ['r*.*', ['README']],
  ['é?.csv', ['É😀.csv']],
  ['*/etc/passwd', ['host1/etc/passwd', 'Host2/etc/passwd']],
  ['HOST?/*/p*', ['host1/etc/passwd', 'Host2/etc/passwd']],
  ['host1/../*.gz', ['host1/../a.txt.gz']],
  ['absent[12].txt', ['absent[12].txt']],
])('the wildcards in %s', (pattern, files) => expect(expand(pattern)).toEqual(files));

test.each(['*.xml', 'absent/*', 'a.txt/*', 'host*', '*/', '??.txt'])(
  '%s matches no file, which is an error',
  (pattern) => {
    expect(failureOf(() => expand(pattern))).toMatchObject({
      code: 'FILE_READ',
      message: 'no file matches',
      location: { file: `${folder}/${pattern}` },
    });
  },
);

test('a folder that cannot be listed is not passed over', () => {
  const looped = folderWith({ 'a/x': '' });
  symlinkSync('b', `${looped}/b`);
  expect(failureOf(() => expandWildcards(`${looped}/*/*`))).toMatchObject({ location: { file: `${looped}/b/` } });
});

test.each(['-', String.raw`\\?\C:\logs\a.txt`])('%s has no wildcard', (path) => {
  expect(expandWildcards(path)).toEqual([path]);
});

test('where one file is wanted, one must match', () => {
  expect(onlyMatch(`${folder}/*.gz`)).toBe(`${folder}/a.txt.gz`);
  expect(failureOf(() => onlyMatch(`${folder}/*.txt`))).toMatchObject({
    code: 'USAGE',
    message: expect.stringMatching(/^3 files match/),
  });
});

test('on other systems, a wildcard and NUL are plain names', () => {
  const script = `jtx select '{:int}' '*.txt' -o NUL; cat NUL`;
  expect(shell(script, folderWith({ '*.txt': '1\n', 'a.txt': '2\n' })).stdout).toBe('[1]\n');
});

test('NUL is the null device, other devices are refused, and names like theirs are files', () => {
  for (const path of ['NUL', 'nul', 'Nul:', 'C:nul', 'out\\nul', '\\\\.\\nul'])
    expect(windowsPath(path, 'write')).toBe('\\\\.\\NUL');
  for (const path of ['con', 'CONOUT$', 'out/aux', 'COM1:', 'lpt9', 'prn'])
    expect(failureOf(() => windowsPath(path, 'write'))).toMatchObject({ code: 'FILE_WRITE' });
  expect(failureOf(() => windowsPath('con', 'read'))).toMatchObject({ code: 'FILE_READ' });
  for (const path of ['null', 'annul', 'icon', 'com10', 'nul.json']) expect(windowsPath(path, 'write')).toBe(path);
});

test("Windows' error for a broken pipe ends a read, and stops a write", () => {
  const broken = () => {
    throw Object.assign(new Error('end of file'), { code: 'EOF' });
  };
  expect(blocking(broken)).toBe(0);
  expect(() => blocking(broken, 'write')).toThrow(ClosedPipe);
});

test("a console's code page is read as Windows-1252, and the warning names flags that read it rightly", () => {
  const oem = folderWith({ text: Buffer.from('K\x94ln \x9b\r\n', 'latin1') });
  const read = (flag = '') => shell(`jtx select '{:rest}' text ${flag}`, oem);
  const { stdout, stderr } = read();
  expect(stdout).toBe('["K”ln ›"]\n');
  expect(stderr.match(/--encoding cp\d+/g)?.map((flag) => read(flag))).toEqual([
    { status: 0, stdout: '["Köln ø"]\n', stderr: '' },
    { status: 0, stdout: '["Köln ¢"]\n', stderr: '' },
  ]);
});
