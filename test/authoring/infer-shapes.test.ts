import { describe, expect, test } from 'vitest';
import { infer } from '../../src/authoring/infer/infer.js';
import { stringify } from '../../src/base/stringify.js';
import { transform } from '../helpers.js';

function draft(sample) {
  const said = [];
  const say = (message) => said.push(message);
  const origins = [{ name: 's', warn: say, note: (message) => say(`(${message})`) }];
  const template = infer([Buffer.from(sample)], { warn: say, origins });
  return {
    template,
    said: said.join('\n'),
    read: (input = sample) => JSON.parse(transform(stringify(template), input)),
  };
}

describe('a paged report', () => {
  const TITLES = 'ITEM NO   NAME         ON HAND\n';
  const item = (n) => ({ item_no: `A-${100 + n}`, name: ['hex bolt', 'clay', 'RUNNER'][n % 3], on_hand: 7 * n });
  const itemsOf = (page) => [0, 1, 2, 3].map((at) => item(4 * page + at));
  const rowsOf = (page) =>
    itemsOf(page)
      .map(({ item_no, name, on_hand }) => `${item_no.padEnd(10)}${name.padEnd(13)}${String(on_hand).padStart(7)}\n`)
      .join('');
  const report = (pages, write, date) => pages.map((page) => write(page, date, rowsOf(page))).join('');

  test.each([
    ['form feeds', (n, date, rows) => `\fKILN WORKS   STOCK   PAGE ${n}\nRUN DATE: ${date}\n\n${TITLES}${rows}`],
    ['no blank lines', (n, date, rows) => `Stock as of ${date}     Page ${n} of 9\n${TITLES}${rows}`],
    ['no page numbers', (n, date, rows) => `${n > 1 ? '\f' : ''}Kiln Works ${date}\n\n${TITLES}${rows}`],
    ['only a title that comes again', (_, date, rows) => `Kiln Works ${date}\n${TITLES}${rows}`],
    ['its number in a footer', (n, date, rows) => `Kiln Works ${date}\n\n${TITLES}${rows}\n            Page ${n}\n`],
    [
      'titles on the first page only',
      (n, date, rows) => `\n${date}   Stock   Page ${n}\n\n${n > 1 ? '' : TITLES}${rows}`,
    ],
  ])('with %s gives the rows of all pages, and no others', (_, write) => {
    const { read, said } = draft(report([1, 2, 3], write, '2024-03-04'));
    expect(read(report([1, 2, 3, 4], write, '2025-11-30'))).toEqual([1, 2, 3, 4].flatMap(itemsOf));
    expect(said).toContain('leaves out page headers');
  });

  test('keeps a line of its header that differs between pages', () => {
    const write = (n, _, rows) => `\fKiln Works    Page ${n}\nShed: ${n > 2 ? 'south' : 'north'}\n\n${TITLES}${rows}`;
    const sheds = ['north', 'north', 'south'];
    expect(draft(report([1, 2, 3], write)).read()).toEqual(sheds.map((shed, at) => ({ shed, rows: itemsOf(at + 1) })));
  });

  test('has its total beside the rows', () => {
    const pages = report([1, 2], (n, _, rows) => `Kiln Works    Page ${n}\n${TITLES}${rows}`);
    expect(draft(`${pages}\nGRAND TOTAL                420\n`).read().rows).toEqual([1, 2].flatMap(itemsOf));
  });

  test('is not a list of blocks with a label Page', () => {
    expect(draft('Page: 1\nSize: 4\n\nPage: 2\nSize: 4\n').read()[1]).toEqual({ page: 2, size: 4 });
  });
});

test.each([
  [
    'Peer 10.0.0.1 port 1 state up\nPeer 10.0.0.2 port 2 state up via eth1\nPeer 10.0.0.3 port 3 state down\n',
    ['^Peer {peer} port {port:int} state {state}{? via {via}?}$'],
  ],
  ['Fired 3 pots, 2 cracked\n\nFired 1 pot\n', ['^Fired {fired:int} pot{?s?}{?, {cracked:int} cracked?}$']],
  [
    'NAME   SYNC STATUS   LAST SEEN   SITE\neast   Synced        yesterday   a\n',
    [{ $table: { header: '^NAME SYNC', gap: 2 } }],
  ],
  ['a,b,c,d\nx,y,z,1\n', [{ $csv: {} }, { $merge: ['@*', { d: '@d => int' }] }]],
])('the draft for %j is short', (sample, template) => {
  expect(draft(sample).template).toEqual(template);
});

test.each([
  ['├── ', '│   └── ', '└── '],
  ['|-- ', '|   `-- ', '`-- '],
])('a tree that is drawn with %s is nested', (first, inner, last) => {
  const leaf = (line) => ({ line, under: [] });
  expect(draft(`ALL POTS\n${first}jugs\n${inner}old jug\n${last}cups\n`).read()).toEqual([
    { line: 'ALL POTS', under: [{ line: 'jugs', under: [leaf('old jug')] }, leaf('cups')] },
  ]);
});

test('a tree under titles is a table', () => {
  expect(draft('NAME     SIZE\nsda        20\n├─sda1     12\n└─sda2      8\n').read()[2].size).toBe(8);
});

test.each([
  ['kiln k1 {\n  heat 900;\n}\nkiln k2 {\n  heat 20;\n}\n', 'kiln k3 {\n}\nvat v1 {\n  heat 5;\n}\n'],
  ['kiln k1\n  heat 900\nend\nkiln k2\n  heat 20\nend\n', 'kiln k3\nend\nvat v1\n  heat 5\nend\n'],
])('a block stops at its end line: %j', (sample, later) => {
  expect(draft(sample).read(later)).toEqual([{ kiln: 'k3', heat: null }]);
});

test('blocks between BEGIN and END stay apart, however little they share', () => {
  const cards = 'BEGIN:CARD\nVERSION:3\nTEL:555\nEND:CARD\nBEGIN:CARD\nVERSION:3\nMAIL:bo\nEND:CARD\n';
  expect(draft(cards).read()).toEqual([
    { begin: 'CARD', version: 3, tel: 555, mail: null },
    { begin: 'CARD', version: 3, tel: null, mail: 'bo' },
  ]);
});

test('an empty value after = is no other label', () => {
  expect(draft('id = 1\ncity = Oslo\n\nid = 2\ncity =\n').read()[1]).toEqual({ id: 2, city: '' });
});

test.each([
  ['NAME   HEAT\neast   900\n', /^\(the draft keeps all the values \(2\)\)$/],
  ['<r a="1"><b>x</b> </r>', /^\(the draft keeps all the values \(2\)\)$/],
  ['{"a": "x:\\"", "b": [{"c": 1}]}', /^\(the draft keeps all the values \(2\)\)$/],
  ['{"a": 1, "a": 2, "b": 3, "c": 4}', /comes twice.*\nthe draft keeps 3 of about 4 values \(75%\)$/],
  ['<html><p>Hi</p><table><tr><th>a<tr><td>1<tr><td>2<tr><td>3</table>', /^the draft keeps 3 of about 4 values/],
  ['Kiln Report\nName: a\nSize: 1\nDoor: shut\n', /\nthe draft keeps 3 of about 4 values \(75%\)$/],
  ['1 2 3\nx\n4.5 6\n', /poor draft: it keeps 1 of about 6 values \(16%\)\. Give infer/],
  ['a(1)-+-b(2)\n     |-c(3)\n     `-d(4)\n', /poor draft: .* side by side/],
])('how much is kept of %j', (sample, said) => {
  expect(draft(sample).said).toMatch(said);
});
