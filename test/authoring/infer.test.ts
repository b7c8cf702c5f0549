import { expect, test } from 'vitest';
import { infer } from '../../src/authoring/infer/infer.js';
import { stringify } from '../../src/base/stringify.js';
import { transform } from '../helpers.js';

test.each([
  [
    'XML, with a list of whatever repeats anywhere',
    '<r><o id="007"><n>1</n><t>a</t></o><o id="8"><n>2.5</n><t>b</t><t>c</t></o></r>',
    [
      { id: '007', n: 1, t: ['a'] },
      { id: '8', n: 2.5, t: ['b', 'c'] },
    ],
  ],
  [
    'XML with prefixes and mixed text',
    '<r xmlns="u" xmlns:p="v"><p:a k="1.10">x</p:a></r>',
    { a: { k: '1.10', text: 'x' } },
  ],
  [
    'JSON',
    '{"items": [{"a b": 1}, {"c": [2]}]}',
    {
      items: [
        { 'a b': 1, c: [] },
        { 'a b': null, c: [2] },
      ],
    },
  ],
  ['CSV', 'Name;Unit price;Zip\nNut;2;01234\n', [{ name: 'Nut', unit_price: 2, zip: '01234' }]],
  [
    'a table under a title',
    'Running now\n\nCONTAINER ID   STATUS       PIDS\n3f2a9c01d3e4   Up 2 hours   4\n9b1c0a77aa10   Exited       0\n',
    [
      { container_id: '3f2a9c01d3e4', status: 'Up 2 hours', pids: 4 },
      { container_id: '9b1c0a77aa10', status: 'Exited', pids: 0 },
    ],
  ],
  [
    'labelled blocks',
    'Name: a\nFull name: A\nSize:  1\n\nName: b\nSize:  2\n',
    [
      { name: 'a', full_name: 'A', size: 1 },
      { name: 'b', full_name: null, size: 2 },
    ],
  ],
  [
    'a table with a column that is mostly empty',
    'NAME TYPE MOUNT\nsda  disk\nsdb  disk\nsdb1 part /a\n',
    [
      { name: 'sda', type: 'disk', mount: null },
      { name: 'sdb', type: 'disk', mount: null },
      { name: 'sdb1', type: 'part', mount: '/a' },
    ],
  ],
  [
    'a table with labels for rows',
    '       total  used\nMem:     900    12\n',
    [{ column_1: 'Mem:', total: 900, used: 12 }],
  ],
])('a draft captures the data of %s', (_, sample, expected) => {
  expect(JSON.parse(transform(stringify(infer([Buffer.from(sample)], { warn() {} })), sample))).toEqual(expected);
});
