import { expect, test } from 'vitest';
import { available, folderWith, shell } from '../helpers.js';
import { rows, workbook } from '../workbook/maker.js';

const TABLE = 'NAME\tHEAT\r\nZoë\t900\r\nwest\t20\r\n';
const ROWS = [
  { name: 'Zoë', heat: 900 },
  { name: 'west', heat: 20 },
];

test.each([
  ['CRLF and tabs', { a: TABLE }, '', [ROWS]],
  ['UTF-16', { a: Buffer.from(`\ufeff${TABLE}`, 'utf16le') }, '', [ROWS]],
  ['a named encoding', { a: Buffer.from(TABLE, 'latin1') }, '--encoding latin1', [ROWS]],
  [
    'XML with its own',
    { a: Buffer.from('<?xml version="1.0" encoding="latin1"?><r>é</r>', 'latin1') },
    '',
    [{ r: 'é' }],
  ],
  ['a draft that has a header', { a: '<r>a & b</r>' }, '--lenient', [{ r: 'a & b' }]],
  ['JSON Lines', { a: '{"n": 1}\n{"n": 2}\n' }, '', [[{ n: 1 }, { n: 2 }]]],
  ['a workbook', { a: workbook({ Kilns: rows(['name', 'heat'], ['Zoë', 900], ['west', 20]) }) }, '', [ROWS]],
  ['two samples', { a: 'Heat: 1\n', b: 'Heat: 2' }, '', [{ heat: 1 }, { heat: 2 }]],
])('infer --test passes at once: %s', (_, files, flags, expected) => {
  const names = Object.keys(files).join(' ');
  const command = `jtx infer --test ${flags} ${names} > t.json && rm ${names} && jtx test t.json >&2 && cat t.json`;
  const { status, stdout } = shell(command, folderWith(files));
  expect(status).toBe(0);
  expect(JSON.parse(stdout).$tests.map((each) => each.expected)).toEqual(expected);
});

test('a big sample is refused as a test', () => {
  expect(shell('jtx infer --test', undefined, `a,b\n${'x,1\n'.repeat(26000)}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('inputFile'),
  });
});

test.runIf(available('script --version | grep util-linux'))('that all is kept is said only on a terminal', () => {
  const folder = folderWith({ a: TABLE });
  expect(shell('jtx infer a', folder).stderr).toBe('');
  expect(shell(`script -qec 'jtx infer a' /dev/null`, folder).stdout).toContain('keeps all the values (4)');
});
