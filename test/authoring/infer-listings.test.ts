import { expect, test } from 'vitest';
import { inferText } from '../../src/authoring/infer/text.js';
import { tryOut } from '../../src/authoring/infer/trial.js';

function read(...lines) {
  const text = `${lines.join('\n')}\n`;
  const draft = inferText([{ text, warn() {} }]);
  return tryOut(draft.$template ?? draft, text, draft.$types ? { $types: draft.$types } : {}).result;
}

test('tabs that line up titles shift no column', () => {
  expect(read('A\tB\t\tC', '1\t2\t3', '4\t5\t6')).toEqual([
    { a: 1, b: 2, c: 3 },
    { a: 4, b: 5, c: 6 },
  ]);
});

test('a long listing that opens with figures is one list', () => {
  const { rows, ...others } = read(
    'total 20',
    '12 drwxr-xr-x   2 ann ann 12288 Mar 19 19:53 clay',
    ' 4 -rw-r--r--   1 ann ann   310 May  9  2021 glaze2',
    ' 4 drwxr-xr-x 116 ann ann  4096 Mar 19 18:49 kilns',
  );
  expect(others).toEqual({ total: 20 });
  expect(rows.map((row) => row.column_10)).toEqual(['clay', 'glaze2', 'kilns']);
});

test('names beside sizes are data, with digits or without', () => {
  const { rows } = read('total 20', '12 clay', ' 4 glaze2', ' 4 kilns');
  expect(rows.map(Object.values)).toEqual([
    [12, 'clay'],
    [4, 'glaze2'],
    [4, 'kilns'],
  ]);
});

test('a record starts at the first of the lines that come again', () => {
  const words = 'ash bat cup dye elm fig gum hay ink jug keg lid mug nib oak pot rim saw'.split(' ');
  const batches = [0, 1, 2].map((at) => [
    `batch 7${at}`,
    'Potter: Ann',
    `Date: day ${at}`,
    ...words.slice(at * 3, at * 3 + 3).map((word) => `  ${word}: none`),
  ]);
  expect(read(...batches.flat()).map(({ batch, date }) => [batch, date])).toEqual([
    [70, 'day 0'],
    [71, 'day 1'],
    [72, 'day 2'],
  ]);
});

test('a row with dashes for its figures is no header', () => {
  const rows = ['5\t2\tash.c', '11\t0\tbat.c', '1\t1\tcup.c', '-\t-\tdye.png', '9\t1\telm.c', '4\t0\tfig.c'];
  const text = JSON.stringify(read('5ae04fe', '', ...rows));
  expect(text.match(/elm\.c/g)).toHaveLength(1);
  expect(text).not.toContain('dye_png');
});

test('a line that two lists give is named', () => {
  const text = '5 2 ash\n11 0 bat\n1 1 cup\n\nHEAT  DOOR  NAME\n900   1     east\n20    0     west\n';
  const warnings = [];
  inferText([{ text, warn: (message, { line } = {}) => warnings.push(`${line}: ${message}`) }]);
  expect(warnings).toContainEqual(expect.stringMatching(/^6: .* twice, in "rows" and in "rows_2"/));
});

test('titles that do not stand over their cells are not joined, though the last cell is missing', () => {
  const rows = read(
    'Num       RefCount Protocol Flags    Type St Inode Path',
    '00000000a1b2c3d4: 00000003 00000000 00000000 0001 03  1207',
    '00000000a1b2c3e5: 00000002 00000000 00010000 0005 01  1208',
  );
  expect(rows[1]).toMatchObject({ type: '0005', st: '01', inode: 1208, path: null });
});

test('the comma after a member of a printed object is no part of its value', () => {
  expect(read('{', '  used: 4117,', '  state: hot,', '  free: 105', '}')).toEqual({
    used: 4117,
    state: 'hot',
    free: 105,
  });
});

test.each(['|-|-|', '|:-|-:|'])('a Markdown table may have the rule %s', (rule) => {
  expect(read('|name|n|', rule, '|pot|1|', '|big jug|2|')).toEqual([
    { name: 'pot', n: 1 },
    { name: 'big jug', n: 2 },
  ]);
});

test.each([
  ['Kiln    Door    Fuel', 0],
  ['North   Open    Wood', 1],
])('capitals over lower case are titles: %s', (row, doubts) => {
  const below = doubts ? 'East    Shut    Gas\n' : 'East    shut    gas\n';
  const warnings = [];
  inferText([{ text: `${row}\n${below.repeat(3)}`, warn: (text) => warnings.push(text) }]);
  expect(warnings.filter((text) => text.includes('could be data'))).toHaveLength(doubts);
});
