import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { commandLine } from '../../src/playground/command-line.js';
import { inspect } from '../../src/playground/inspect.js';
import { run } from '../../src/playground/run.js';
import { openBundled, withTest } from '../../src/playground/template-text.js';
import { available, folderWith, ROOT, shell } from '../helpers.js';

const setupOf = (template, text, options = {}) => ({ template, input: { text }, options });

describe('what the selector at ‸ matched', () => {
  test.each([
    ['{$each: "‸//a", $then: ["$[*]"]}', '<r><a>1</a></r>', ['<a>1</a>']],
    ['{$each: "//a", $then: {$in: "$[0]", $from: "json", $value: "‸$"}}', '<r><a>1</a></r>', []],
    ['"‸mtu {:int}"', 'a mtu 9\nmtu 10\n', ['mtu 9']],
    ['/‸\\d/g', 'a 1 2\n', ['1', '2']],
    ['["eth0 {n:int} {m:int}", "‸@n"]', 'x\neth0 0 0\n', ['0'], [7]],
    ['["eth0 {n:int} {m:int}", "‸@m"]', 'x\neth0 0 0\n', ['0'], [9]],
    ['[{‸$start: "^{h}:"}, "@h"]', 'a:\n 1\nb:\n', ['a:\n 1', 'b:']],
    ['[{$start: "^{h}:"}, ["- {}", "‸../@h"]]', 'a:\n- 1\n- 2\nb:\n- 3\n', ['a', 'b']],
    ['[{$table: {}}, "‸@use"]', 'NAME  USE\nab    5 %\n5     5\n', ['5 %', '5'], [16, 26]],
    ['[{$table: {at: "//table"}}, "‸@b"]', '<table><tr><th>A<th>B<tr><td>1</td><td>2</td></table>', ['<td>2</td>']],
    ['[{$csv: {}}, "‸@b"]', 'a,b\n"x,y",y\n', ['y'], [10]],
    ['[{$pairs: {}}, "‸@value"]', 'a: x\n   y\n', ['x\n   y']],
    ['{$from: "html", $template: ["‸//li"]}', '<li>a<li>b</li><li>c', ['<li>a', '<li>b</li>', '<li>c']],
    ['[{$pairs: {}}, "‸@value"]', 'a: 1\nb: a\n', ['1', 'a'], [3, 8]],
    ['["‸//a", "."]', '<r><a><a/></a><!-- <a> -->\n<a x=">">t</a></r>', ['<a><a/></a>', '<a/>', '<a x=">">t</a>']],
    ['["//a", "‸@p:x"]', `<r xmlns:p="u"><a x="p:x='0'" p:x='1'/></r>`, ["p:x='1'"]],
    ['"‸count(//a) + number(/r/b)"', '<r><a/><b>1</b><a></a></r>', ['<a/>', '<a></a>', '<b>1</b>']],
    ['{$from: "html", $template: ["‸//b", "."]}', '<p>😀<B>x</b><br>', ['<B>x</b>']],
    ['{$in: "/r/t", $from: "text", $value: "‸n {}"}', '<r><t>n 1</t></r>', ['<t>n 1</t>']],
    ['{$in: "‸/r/t", $value: ["a", "."]}', '<r><t><a/></t></r>', ['<t><a/></t>']],
    ['["$.a[*]", "‸b"]', '{"b": 0, "a": [{"b": "x"},\n {"b": [1, 2]}, {}]}', ['"x"', '[1, 2]']],
    ['["‸$[*]", "$"]', ' [1, {"a": 2}]', ['1', '{"a": 2}']],
    ['"‸$.a"', '{"a": 1} {"a": null}\n{"a": 3}', ['1', 'null', '3']],
  ])('%s in %j', (marked, text, expected, offsets = undefined) => {
    const { matched } = inspect(setupOf(marked.replace('‸', ''), text), marked.indexOf('‸'));
    expect(matched.map(({ from, to }) => text.slice(from, to))).toEqual(expected);
    if (offsets) expect(matched.map(({ from }) => from)).toEqual(offsets);
  });
});

test.each([
  ['"a {}"', 'a 1\n  b 2\n', ['b 2']],
  ['[{$table: {}}, "@a"]', 'A  B\n1  9% up\n', ['9% up']],
  ['"/r/a"', '<r><a>1</a><a>2</a></r>', ['<a>2</a>']],
  ['"$[*]"', '[1, [2]]', ['[2]']],
])('the leftovers of %s', (template, text, expected) => {
  expect(inspect(setupOf(template, text), -1).leftovers.map(({ from, to }) => text.slice(from, to))).toEqual(expected);
});

test('each bundled template opens without its tests, on a sample that it reads', { timeout: 60_000 }, () => {
  for (const file of readdirSync(`${ROOT}templates`).filter((name) => name.endsWith('.json'))) {
    const text = readFileSync(`${ROOT}templates/${file}`, 'utf8');
    const { template, sample } = openBundled(text);
    const { $tests, ...rest } = JSON.parse(text);
    const { result, messages } = run(setupOf(template, sample));
    expect(JSON.parse(template), file).toEqual(rest);
    expect(messages, file).toEqual([]);
    expect(JSON.parse(result.text), file).toEqual($tests[0].expected);
  }
});

const SETUPS = [
  setupOf('// why\n{n: "n {:number}"} // end', "n 1.50\nEND\nit's $HOME\n"),
  setupOf('var t = ["n {}"];', ''),
  setupOf('{$template: "$.a", $tests: []}', '{"a": 12345678901234567890}\n{"a": 2}'),
  setupOf('{$tests: [{input: "a", expected: "a"},], $template: "."}', 'b', { from: 'text' }),
  setupOf('{$from: "xml", $template: ["//b", "."]}', '<p><b>x</b><br>', { from: 'html' }),
  setupOf('{$template: "n {}", $from: "text", $tests: [{input: ["n 1"], expected: 0}]}', 'n 1\n'),
  setupOf('["/a", "."]', '<a>&nbsp;</a><a/>', { lenient: true, strict: true }),
  setupOf('"/a"', '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>'),
];

test.each(SETUPS)('the download of $template passes its tests', (setup) => {
  const text = withTest(setup);
  const { status, stdout } = shell('jtx test t.json', folderWith({ 't.json': text }));
  expect(status, text).toBe(0);
  expect(stdout.match(/^ok /gm)).toHaveLength(setup.template.includes('expected: "a"') ? 2 : 1);
  expect(text.match(/\/\/ \w+/g)).toEqual(setup.template.match(/\/\/ \w+/g));
});

test.each(SETUPS)('the command line of $template gives its result', (setup) => {
  const { stdout, stderr } = shell(commandLine(setup).replace('jtx', 'jtx --pretty'));
  expect([stdout, stderr]).toEqual([`${run(setup).result.text}\n`, '']);
});

describe('jtx play', () => {
  test('writes a file that only its owner can read, and prints its path', () => {
    const folder = folderWith();
    const path = shell('echo secret | TMPDIR=$PWD jtx play', folder).stdout.trim();
    expect(readFileSync(path, 'utf8')).toContain('"input":{"text":"secret\\n"}');
    expect([statSync(path).mode & 0o77, statSync(dirname(path)).mode & 0o77]).toEqual([0, 0]);
  });

  test.runIf(available('script --version | grep util-linux'))('opens the page only on a terminal', () => {
    const folder = folderWith({ 'bin/xdg-open': '#!/bin/sh\necho "$1" >> opened\n' });
    const script = `chmod +x bin/*; export PATH=$PWD/bin:$PATH TMPDIR=$PWD
      jtx play > /dev/null; script -qec 'jtx play' /dev/null; until [ -s opened ]; do sleep 0.1; done; cat opened`;
    const [printed, ...opened] = shell(script, folder).stdout.trim().split(/\r?\n/);
    expect(opened).toEqual([printed]);
  });

  test.each([
    ['jtx play -t nothing.json', 3, 'no file or template'],
    ['jtx play nothing.txt', 3, 'nothing.txt'],
    ['yes | head -c 20000002 > big; jtx play big', 1, 'head -n'],
  ])('%s', (command, status, message) => {
    expect(shell(command)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  });
});
