import { expect, test } from 'vitest';
import { inspect } from '../../src/playground/inspect.js';

const inspected = (template, text, cursor = -1) => inspect({ template, input: { text }, options: {} }, cursor);
const numbered = (parts, text) => parts.map(({ from, to, index }) => `${index}:${text.slice(from, to)}`).join(' ');

test.each([
  ['"‸a {x} {*} {{ {:int}"', 'a a b { 7\n', '0:{x} 1:{:int}', '0:a 1:7'],
  ['["‸\\"{a}\\"{? to {b}?} {c}$"]', '"x" z\n"x" to y z\n', '0:{a} 1:{b} 2:{c}', '0:x 2:z 0:x 1:y 2:z'],
  ['/‸[(](a(?<n>b))(?:\\()(?=c)(c)/g', '(ab(c (ab(c', '0:(a(?<n>b)) 1:(?<n>b) 2:(c)', '0:ab 1:b 2:c 0:ab 1:b 2:c'],
  ['[{$start: "‸^{h}: {n:int}"}, "."]', 'x\na: 1\n b\nc: 2\n', '0:{h} 1:{n:int}', '0:a 1:1 0:c 1:2'],
  ['[{$start: "^{h}:"}, "‸n {}"]', 'a:\n n 1\nb:\n n 2\n', '0:{}', '0:1 0:2'],
  ['[{$any: ["‸^{a} -> {b}$", /^(\\w)$/]}]', 'x -> y\nz\n', '0:{a} 1:{b} 2:(\\w)', '0:x 1:y 2:z'],
  ['[{$indent: "‸{p}"}, "@p"]', 'tank\n  a\nspare\n', '0:{p}', '0:tank 0:spare'],
  ['{$from: "text", $template: ["‸}", "."]}', 'a}b', '', ''],
  ['["{a}", "‸@a"]', 'x', '', ''],
  ['["‸//a[(b)]/c", "."]', '<a><b/><c/></a>', '', ''],
])('the holes of %s in %j', (marked, text, inTemplate, inInput) => {
  const template = marked.replace('‸', '');
  const { holes } = inspected(template, text, marked.indexOf('‸'));
  expect([numbered(holes.template, template), numbered(holes.input, text)]).toEqual([inTemplate, inInput]);
});

test('a hole is marked where it matched, though its text stands earlier too', () => {
  expect(inspected('"1 1 {}"', '1 1 1', 1).holes.input).toMatchObject([{ from: 4, to: 5 }]);
});

test.each([
  ['{}', 'A   B  C\n1   1  x  y\n2      z\n', '0:1 1:1 2:x  y 0:2 2:z'],
  ['{}', '| A | B |\n|---|---|\n| x y | 1 |\n', '0:x y 1:1'],
  ['{}', 'NAME   SIZE  USE\nvery-long-name\n       10    5\n', '0:very-long-name 1:10 2:5'],
  ['{wrap: true}', 'A  B     C\n1  x     y\n   more\n', '0:1 1:x 2:y'],
])('the cells of the table %s in %j', (options, text, expected) => {
  expect(numbered(inspected(`[{$table: ${options}}]`, text).cells, text)).toBe(expected);
});
