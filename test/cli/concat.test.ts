import { expect, test } from 'vitest';
import { folderWith, shell } from '../helpers.js';

const FILES = {
  'a.xml': '<r><o k="x" n="1"/><o k="y" n="2"/></r>',
  'b.xml': Buffer.from('\ufeff<r>\n<o k="x" n="4"/><o n="3"/></r>', 'utf16le'),
  'other.xml': '<r><p/></r>',
  'bad.xml': '<r>\n<o k="z" n="?"/></r>',
  'a.csv': 'k,n\nx,1\n',
  'b.csv': 'n;k\n2;y\n',
  'a.json': '{"rows": [{"n": 1}, {"n": 2}]}',
  'b.json': '{"rows": [{"n": 3}]}\n{"rows": [{"n": 4}]}\n',
  't.textfsm': 'Value K ([xy])\n\nStart\n  ^.*$K -> Record\n',
};
const ITEMS = '$each: "//o", $value: {k: "@k", n: "@n => int"}';
const run = (template: string, rest: string) => shell(`jtx -e '${template}' ${rest}`, folderWith(FILES));

test.each([
  [`{${ITEMS}, $totals: {n: "sum(n)"}}`, 'a.xml b.xml', '{"n":10}'],
  [`{${ITEMS}, $totals: {n: "sum(n)"}}`, 'a.xml b.xml --engine dom', '{"n":10}'],
  [`{${ITEMS}, $sort: "-n", $limit: 3, $then: ["$[*].n"]}`, 'a.xml b.xml --strict', '[4,3,2]'],
  [`{${ITEMS}, $limit: 3, $then: {$each: "$[*].n", $then: {all: "$"}}}`, 'a.xml b.xml', '{"all":[1,2,4]}'],
  [`{${ITEMS}, $fill: "k", $then: ["$[*].k"]}`, 'a.xml b.xml --lines', '"x"\n"y"\n"x"\n"x"'],
  ['{$each: "//o[@k]", $key: "@k", $value: "@n", $duplicates: "list"}', 'a.xml b.xml', '{"x":["1","4"],"y":["2"]}'],
  ['["//o", "@n"]', 'a.xml a.xml b.xml a.xml', '["1","2","1","2","4","3","1","2"]'],
  ['["//o", [null, "position()", {$input: "line"}]]', 'a.xml b.xml', '[[1,1],[2,1],[1,2],[2,2]]'],
  ['["//o", "last()"]', 'a.xml b.xml', '[2,2,2,2]'],
  ['{$in: "/r", $value: {$each: "o/@n => int", $sort: "."}}', 'b.xml a.xml --strict', '[1,2,3,4]'],
  ['{$first: [{$in: "//p", $value: [".", 0]}, ["//o", 1]]}', 'a.xml other.xml', '[1,1,0]'],
  ['{$defs: {l: {$each: "//@n", $as: "last"}}, $template: {$ref: "l"}}', 'b.xml a.xml', '"2"'],
  ['[{$csv: {}}, {k: "@k"}]', 'a.csv b.csv --file-field f', '[{"f":"a.csv","k":"x"},{"f":"b.csv","k":"y"}]'],
  ['{$value: [null, ["//@k"], ["//@n"]], $as: "flatten"}', 'a.xml b.xml', '["x","y","1","2","x","4","3"]'],
  ['["$.rows[*].n"]', 'a.json b.json', '[1,2,3,4]'],
  [
    `{${ITEMS}, $group: "f", $totals: {n: "sum(n)"}}`,
    'a.xml b.xml --file-field f',
    '[{"f":"a.xml","n":3},{"f":"b.xml","n":7}]',
  ],
])('--concat of %s on %s', (template, rest, result) => {
  expect(run(template, `--concat ${rest}`)).toEqual({ status: 0, stdout: `${result}\n`, stderr: '' });
});

test('--concat and --file-field with TextFSM', () => {
  const { stdout } = shell('jtx -t t.textfsm --concat --file-field f a.csv b.csv', folderWith(FILES));
  expect(stdout).toBe('[{"f":"a.csv","k":"x"},{"f":"b.csv","k":"y"}]\n');
});

test.each([
  ['{n: "count(//o)"}', '{"f":"a.xml","n":2}'],
  ['{all: ["//o", {f: "@k"}], n: ["//@n"]}', '{"f":"a.xml","all":[{"f":"x"},{"f":"y"}],"n":["1","2"]}'],
  [`{${ITEMS}, $then: ["$[*]", {"1": "n"}]}`, '[{"f":"a.xml","1":1},{"f":"a.xml","1":2}]'],
])('--file-field in the result of %s', (template, result) => {
  expect(run(template, '--file-field f a.xml').stdout).toBe(`${result}\n`);
});

test.each([
  [
    `{${ITEMS}}`,
    '--concat a.xml other.xml b.xml',
    0,
    /^jtx: other.xml: warning: the template matched nothing[^\n]*\n$/,
  ],
  [`{${ITEMS}}`, '--concat --strict a.xml other.xml', 1, /other.xml: never matched/],
  [`{${ITEMS}, $then: ["$[*].m"]}`, '--concat --strict a.xml b.xml', 1, /never matched.*\$\[\*\]\.m/],
  [`{${ITEMS}, $sort: "n"}`, '--concat a.xml bad.xml b.xml', 1, /bad.xml:2/],
  [`{${ITEMS}, $then: ["$[*].k => int"]}`, 'a.xml', 1, /a.xml: "x".*\n.*\$\[0\]\.k in the result before \$then/],
  ['{$each: "//o", $key: "@k"}', '--concat a.xml a.xml', 1, /the key "x" is repeated/],
  ['{n: ["//o"]}', '--concat a.xml', 2, /a list or an \$each/],
  [`{${ITEMS}, $group: "k"}`, '--concat --file-field f a.xml', 2, /Add "f" to \$group/],
  [`{${ITEMS}}`, '--concat --file-field k a.xml', 1, /would replace the field k/],
  ['{k: ["//o"]}', '--file-field k a.xml', 1, /would replace the field k/],
  ['["//@n"]', '--file-field k a.xml', 1, /adds a field to objects/],
])('what is said of %s with %s', (template, rest, status, message) => {
  expect(run(template, rest)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test('--concat finds the one input that lacks a field of a total', () => {
  const folder = folderWith({ 'a.json': '[{"h": 1}]', 'b.json': '[{"H": 5}]' });
  const total = (formula: string, flags = '') =>
    shell(`jtx -e '{$each: "$[*]", $totals: {h: "${formula}"}}' --concat ${flags} a.json b.json`, folder);
  expect(total('sum(h)').stderr).toBe(
    'jtx: b.json: warning: no item has the field h, so it is null in sum(h). Check its spelling.\n',
  );
  expect(total('sum(h)', '--strict').status).toBe(1);
  expect(total('sum(coalesce(h, H))', '--strict')).toEqual({ status: 0, stdout: '{"h":6}\n', stderr: '' });
  expect(total('sum(coalesce(h, x))').stderr).toContain('no item has the field x');
});
