import { expect, test } from 'vitest';
import { infer } from '../../src/authoring/infer/infer.js';
import { stringify } from '../../src/base/stringify.js';
import { transform } from '../helpers.js';

function draft(samples, options = {}) {
  const said = [];
  const warn = (message, location) => said.push(`${location?.line ?? ''}: ${message}`);
  const template = infer(
    samples.map((sample) => Buffer.from(sample)),
    { ...options, warn },
  );
  return { template, said, read: (input) => JSON.parse(transform(stringify(template), input)) };
}

// Each draft is run on other output than its sample.
test.each([
  [
    'columns with no header',
    '9f86d081  a.txt\n60303ae2  b.txt\n',
    '0a1b2c3d  my notes.txt\n',
    [{ column_1: '0a1b2c3d', column_2: 'my notes.txt' }],
  ],
  [
    'columns of plain words',
    'ann    admin  oslo\nbo     guest  rome\ncyril  guest  lima\n',
    'dee  admin  bern\n',
    [{ column_1: 'dee', column_2: 'admin', column_3: 'bern' }],
  ],
  [
    'columns that words join',
    'kiln on /k type hot\n/dev/a1 on / type cold\n',
    'vat on /v type warm\n',
    [{ column_1: 'vat', column_2: '/v', column_3: 'warm' }],
  ],
  ['CSV with no header', '1,ann\n2,bo\n', '3,cy\n', [{ column_1: 3, column_2: 'cy' }]],
  [
    'fields between colons',
    'ann:x:1:/a\nbo:x:2:/b\n',
    'cy:y:3:/c\n',
    [{ column_1: 'cy', column_2: 'y', column_3: 3, column_4: '/c' }],
  ],
  ['lines of pairs with a key twice', 'a=1 t=x t=y\na=2 t=z\n', 'a=3 t=p t=q\n', [{ a: [3], t: ['p', 'q'] }]],
  ['lines of pairs', 'a=1 b="x y"\na=2 c=z\n', 'a=3 d="p=q r"\n', [{ a: 3, d: 'p=q r' }]],
  [
    'several pairs on a line',
    'Kiln: east wing, Heat: 900  Door: shut\n',
    'Kiln: yard, Heat: 20  Door: wide open\n',
    { kiln: { kiln: 'yard', heat: 20, door: 'wide open' } },
  ],
  [
    'dot leaders',
    'Kiln name........ east\nHeat............. 900\n',
    'Kiln name..... west wing\nHeat.......... 20\n',
    { kiln_name: 'west wing', heat: 20 },
  ],
  [
    'blocks of sentences under a heading and above a total',
    'Site: north\nkiln1 is hot\n  Fired 3 times\nkiln2 is cold\n  Fired 9 times\n\nTotal: 2\n',
    'Site: south\nvat7 is being cleaned\n  Fired 0 times\n\nTotal: 1\n',
    { site: 'south', total: 1, items: [{ name: { name: 'vat7', value: 'being cleaned' }, fired: 0 }] },
  ],
  [
    'paragraphs, of which one lacks the first label',
    'Name: a\nSize: 1\n\nSize: 2\n\nName: c\nSize: 3\n',
    'Name: x\nSize: 7\n\nSize: 8\n',
    [
      { name: 'x', size: 7 },
      { name: null, size: 8 },
    ],
  ],
  ['sections in brackets', '[a]\nx = 1\n\n[b]\nx = 2\n', '[c d]\nx = 3\n', [{ name: 'c d', x: 3 }]],
  [
    'a table between a prompt and a total',
    'works#show kilns\nNAME   HEAT   DOOR\neast   900    shut\nwest   20     open\nTotal: 2\n',
    'yard#show kilns\nNAME   HEAT   DOOR\nvat    5      ajar\nTotal: 1\n',
    { rows: [{ name: 'vat', heat: 5, door: 'ajar' }], total: 1 },
  ],
  [
    'titles on two lines',
    'Kiln   Top    Low\nName   Heat   Heat\n------------------\neast   900    20\n',
    'Kiln   Top    Low\nName   Heat   Heat\n------------------\nwest   700    5\n',
    [{ kiln_name: 'west', top_heat: 700, low_heat: 5 }],
  ],
  [
    'a table in each section',
    'Site: north\nNAME   HEAT\neast   900\n\nSite: south\nNAME   HEAT\nwest   20\n',
    'Site: isle\nNAME   HEAT\nvat    5\npit    6\n',
    [
      {
        site: 'isle',
        rows: [
          { name: 'vat', heat: 5 },
          { name: 'pit', heat: 6 },
        ],
      },
    ],
  ],
  [
    'cells that wrap',
    'NAME   HEAT   NOTE\neast   900    needs a\n              new door\nwest   20     fine\n',
    'NAME   HEAT   NOTE\nvat    5      leaks when\n              full\n',
    [{ name: 'vat', heat: 5, note: 'leaks when full' }],
  ],
  [
    'many labels',
    Array.from({ length: 40 }, (_, at) => `Part ${'ab'[at % 2]}${'x'.repeat(at)}: ${at}\n`).join(''),
    'New part: 7\n',
    { new_part: 7 },
  ],
  ['an outline', 'tank\n  left\n  right\n', 'pool\n  only\n', [{ line: 'pool', under: [{ line: 'only', under: [] }] }]],
])('a draft reads later output: %s', (_, sample, later, expected) => {
  expect(draft([sample]).read(later)).toEqual(expected);
});

test.each([
  ['text', ['Name: a\nSize: 1\n', 'Name: b\nSize: big\nTag: x\nTag: y\n'], { name: 'a', size: '1', tag: [] }],
  ['JSON', ['{"a": 1}', '{"b": [2]}'], { a: 1, b: [] }],
  ['XML', ['<r><n>1</n><t>a</t></r>', '<r><n>x</n><t>b</t><t>c</t></r>'], { n: '1', t: ['a'] }],
])('a draft learns from every sample of %s', (_, samples, expected) => {
  expect(draft(samples).read(samples[0])).toEqual(expected);
});

test('samples of two sources are refused', () => {
  expect(() => draft(['<a/>', '{"a": 1}'])).toThrow('this sample is json, but the first is xml');
});

test('a lenient draft reads several roots with no flag', () => {
  const sample = '<e><n>a&nbsp;b</n></e><e><n>c & d</n></e>';
  expect(() => draft([sample])).toThrow('malformed XML');
  expect(draft([sample], { lenient: true }).read(sample)).toEqual([{ n: 'a\u00a0b' }, { n: 'c & d' }]);
});

test.each([
  ['Ann   Admin   Oslo\nBo    Guest   Rome\n', /^1: .*could be data/],
  ['ann,oslo\nbo,rome\n', /could be data/],
  ['Kiln Report\nName: a\nSize: 1\nAll Done\n', /^1: the draft leaves 2 lines \(1, 4\) unread.*"Kiln Report"/],
  ['NAME   HEAT\neast   900\n', /^$/],
])('what is said about %j', (sample, said) => {
  expect(draft([sample]).said.join('\n')).toMatch(said);
});
