import { expect, test } from 'vitest';
import { infer } from '../../src/authoring/infer/infer.js';
import { stringify } from '../../src/base/stringify.js';
import { transform } from '../helpers.js';

function draft(...lines) {
  const text = `${lines.join('\n')}\n`;
  const said = [];
  const template = infer([Buffer.from(text)], { warn: (message, at) => said.push(`${at?.line ?? ''}: ${message}`) });
  const read = (input) => JSON.parse(transform(stringify(template), input));
  return { said: said.join('\n'), result: read(text), read };
}

const RULE = '+-------+------------+';
const letters = (number) => String(number).replace(/\d/g, (digit) => 'bcdfghjklm'[digit]);

test.each([
  [
    'mysql, whose last row has no digit and a wide cell',
    [RULE, '| name  | note       |', RULE, '| east  | 1          |', '| west  | Door: open |', RULE, '2 rows in set'],
    { rows: [{ note: '1' }, { name: 'west', note: 'Door: open' }] },
  ],
  [
    'psql',
    [' name | 2024', '------+------', ' east |    9', ' west |', '(2 rows)'],
    { rows: [{ name: 'east', 2024: 9 }, { name: 'west' }] },
  ],
  [
    'a box with a rule under each row',
    ['┌────┬─────┐', '│ id │ who │', '├────┼─────┤', '│ 1  │ ann │', '├────┼─────┤', '│ x  │ cy  │', '└────┴─────┘'],
    [{ who: 'ann' }, { id: 'x', who: 'cy' }],
  ],
  [
    'expanded records',
    ['-[ RECORD 1 ]--', 'id   | 1', 'name | Bolt', '-[ RECORD 2 ]--', 'id   | 2', 'name | Nut'],
    [{ name: 'Bolt' }, { id: 2, name: 'Nut' }],
  ],
  [
    'messages of a compiler',
    ["a.ts(3,5): error: Cannot find name 'x'.", 'lib/b.c:10: warning: unused'],
    [
      { file: 'a.ts', line: 3, column: 5, message: "error: Cannot find name 'x'." },
      { file: 'lib/b.c', line: 10, column: null, message: 'warning: unused' },
    ],
  ],
  [
    'messages of a linter',
    ['/a/x.js', '  1:10  error  no semicolon', '', '/a/y.js', '  7:2  warning  too long'],
    [{ name: '/a/x.js' }, { messages: [{ line: 7, message: 'warning  too long' }] }],
  ],
  [
    'short blocks with tabs',
    ['name\tann', 'age\t31', '', 'name\tbo', 'age\t45'],
    [
      { name: 'ann', age: 31 },
      { name: 'bo', age: 45 },
    ],
  ],
  ['labels with no value', ['Name: a', 'Note:', 'Tag: -'], { name: 'a', tag: '-' }],
])('a draft keeps all of %s, and has nothing to say', (_, lines, result) => {
  expect(draft(...lines)).toMatchObject({ said: '', result });
});

test('a draft of a table with bars ends at any footer', () => {
  const table = [RULE, '| name  | note       |', RULE, '| east  | hot        |', RULE];
  const { read } = draft(...table, '1 row in set');
  expect(read([...table, 'Query OK'].join('\n')).rows).toEqual([{ name: 'east', note: 'hot' }]);
});

test('fields between bare bars are columns', () => {
  expect(draft('1|ann', '2|bo').result[1]).toEqual({ column_1: 2, column_2: 'bo' });
});

test.each([
  [
    'the title of a CSV file',
    ['Stock report', 'item,qty', 'nut,1', 'bolt,2'],
    /^1: .* unread: "Stock report"\n.* keeps 4 of about 5 values \(80%\)$/,
  ],
  [
    'a start with no holes',
    ['BEGIN', 'Name: a', 'Size: 1', 'BEGIN', 'Name: b', 'Size: 2'],
    /^1: the draft leaves 2 lines \(1, 4\) unread/,
  ],
  [
    'a line that only starts a block, though its figure is in the result',
    [
      'a.c: In f:',
      'a.c:x2:34: error: no b',
      '    2 | return b;',
      'a.c: In g:',
      'a.c:x3:1: error: no c',
      '    2 | return b;',
    ],
    /^2: the draft leaves 2 lines \(2, 5\) unread/,
  ],
  [
    'a caption in the frame of a table',
    [RULE, '| Kiln report        |', RULE, '| name  | note       |', RULE, '| east  | 1          |', RULE],
    /^2: the draft leaves this line unread: "\| Kiln report/,
  ],
  [
    'a frame whose first row may be data',
    [RULE, '| east  | 1          |', RULE, '| west  | 2          |', RULE, '| pit   | 3          |', RULE],
    /^2: .*could be data/,
  ],
  [
    'lines past the most patterns',
    Array.from({ length: 50 }, (_, at) => `x${letters(at)}x = ${at % 2}`),
    /^46: the draft leaves 5 lines \(46, 47, 48, 49, 50\) unread/,
  ],
  [
    'a message that is taken for fixed text',
    ['Name: a', 'Step 3, the disk could not be found'],
    /^2: the draft's result lacks some words of this line/,
  ],
  [
    'rows after the end of a table',
    ['NAME   HEAT   NOTE', 'east   900    ok', 'west   20     ok', 'this one broke badly', 'pit    4      ok'],
    /^4: a table is taken to end here/,
  ],
])('a draft warns of %s', (_, lines, said) => {
  expect(draft(...lines).said).toMatch(said);
});
