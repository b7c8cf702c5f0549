import { expect, test } from 'vitest';
import { available, folderWith, shell } from '../helpers.js';

const XML = '<r><a n="1">x</a><a n="2">y</a></r>';
const has = (text) => expect.stringContaining(text);

// Each row: a name, a script, the files beside it, and its output or what its run must be like.
test.each([
  ['each file gives one result', `jtx -e '"/r"' a b`, { a: '<r>1</r>', b: '<r>2</r>' }, '"1"\n"2"\n'],
  ['--lines', `jtx -e '["//a"]' --lines a`, { a: XML }, '"x"\n"y"\n'],
  [
    '--pretty around a streamed list',
    `jtx -e '{a: ["//a"], z: ["//@n"], e: ["//e"]}' --pretty a`,
    { a: XML },
    `${JSON.stringify({ a: ['x', 'y'], z: ['1', '2'], e: [] }, null, 2)}\n`,
  ],
  ['a file that is named like a command', `jtx -e '"/r"' list`, { list: '<r>1</r>' }, '"1"\n'],
  [
    'JTX_TEMPLATES comes first, then the personal folder',
    'JTX_TEMPLATES=t XDG_CONFIG_HOME=c jtx -t df a; XDG_CONFIG_HOME=c jtx -t df.json a',
    { a: XML, 't/df.json': '1', 'c/jtx/templates/df.json': '2' },
    '1\n2\n',
  ],
  ['an unknown name', 'jtx -t ifconfg', {}, { status: 2, stderr: has('Did you mean ifconfig?') }],
  ['an unknown flag', 'jtx -t df --prety', {}, { status: 2, stderr: has('--pretty') }],
  ['--help has examples', 'jtx --help', {}, has('ifconfig | jtx -t ifconfig')],
  [
    'select',
    `jtx select '//@n => int' a; jtx select 'count(//a)' a; jtx select 'n="{}"' a`,
    { a: XML },
    '[1,2]\n2\n["1","2"]\n',
  ],
  [
    'list and show',
    `export JTX_TEMPLATES=.; jtx list | grep mine | tr -s ' '; jtx show mine`,
    { 'mine.json': '{$description: "Mine", $template: 1}' },
    'mine Mine\n{$description: "Mine", $template: 1}',
  ],
  [
    'render with --select, --var and a partial',
    `jtx render -t t/r.csv.mustache --select '$..n' --var v=a,b a`,
    { a: '[{"n": 1.50}]', 't/r.csv.mustache': '{{#.}}{{>p}}{{/.}};\n', 't/p.mustache': '{{.}},{{@var.v}}' },
    '1.50,"a,b";\n',
  ],
  [
    'a partial outside its folder',
    'jtx render -t t/r.mustache a',
    { a: '1', 't/r.mustache': '{{>../p}}', 'p.mustache': 'x' },
    { status: 2, stdout: '' },
  ],
  [
    'join',
    'jtx join l r --on id=k --lines',
    {
      l: '[{"id": 2, "v": "a"}, {"id": null}, {"id": 1, "v": "b"}]',
      r: '[{"k": "1", "v": "b"}, {"k": null}, {"k": 2, "v": "c"}, {"k": 2}]',
    },
    '{"id":2,"v":"a","k":2,"right_v":"c"}\n{"id":2,"v":"a","k":2}\n{"id":1,"v":"b","k":"1"}\n',
  ],
  [
    'a join warns once if only some rows get a field',
    'jtx join l r --on k 2>&1 > /dev/null | grep -c right_n; jtx join l l --on k 2>&1 > /dev/null',
    {
      l: '{"k": 1, "n": 9}\n{"k": 2, "n": 5}\n{"k": 3, "n": 1}',
      r: '{"k": 1, "n": 7}\n{"k": 2, "n": 5}\n{"k": 3, "n": 2}',
    },
    '1\n',
  ],
  [
    'a left join from standard input',
    'jtx join - r --on id --left < l',
    { l: '{"id": 1}\n{"id": 2}', r: '[{"id": 2, "v": 0}]' },
    '[{"id":1},{"id":2,"v":0}]\n',
  ],
  [
    'a join on a misspelt field',
    'jtx join l l --on idd',
    { l: '[{"id": 1}]' },
    { status: 1, stderr: has('Did you mean id?') },
  ],
  ['explain names what prevents streaming', `jtx explain -e '["//a", "/r/z"]'`, {}, has('because of /r/z')],
  ['explain says that a parent is held', `jtx explain -e '["//a", "../z"]'`, {}, has('held until it closes')],
  [
    'explain suggests near names',
    `jtx explain -e '["//order", "prise"]' a`,
    { a: '<r><order><price/></order></r>' },
    has('nearest: price'),
  ],
  [
    'explain tells an empty column of an HTML table from a missing one',
    `jtx explain -e '[{$table: {at: "//table"}}, "@out"]' a`,
    { a: '<table><tr><th>In<th>Out<tr><td>1<td></table>' },
    has('the column is empty'),
  ],
  [
    'test shows a difference',
    'jtx test t.json',
    { 't.json': '{$template: ["//a"], $tests: [{inputFile: "a", expected: ["x", "z"]}]}', a: XML },
    { status: 1, stdout: has('$[1]\n    expected "z"\n         got "y"') },
  ],
  [
    'test --update keeps comments',
    'jtx test --update t.json > /dev/null && jtx test t.json > /dev/null && cat t.json e',
    {
      't.json':
        '{$template: "//a", /* c */ $tests: [{inputFile: "a", expected: 1}, {inputFile: "a", expectedFile: "e"}]}',
      a: XML,
    },
    '{$template: "//a", /* c */ $tests: [{inputFile: "a", expected: "x"}, {inputFile: "a", expectedFile: "e"}]}"x"\n',
  ],
  [
    'bash completion',
    'source <(jtx completion bash); COMP_WORDS=(jtx -t ifc); COMP_CWORD=2; _jtx; echo $COMPREPLY',
    {},
    'ifconfig\n',
  ],
])('%s', (_, script, files, expected) => {
  expect(shell(script, folderWith(files))).toMatchObject(expected.status ? expected : { status: 0, stdout: expected });
});

test.runIf(available('command -v fish && command -v zsh'))('fish and zsh completion', () => {
  expect(shell(`fish -c 'jtx completion fish | source; complete -C "jtx -t ifc"'`).stdout).toMatch(/^ifconfig\t/);
  const zsh =
    'compdef() { :; }; compadd() { print -l "$@"; }; source <(jtx completion zsh); words=(jtx render --escape ""); CURRENT=4; _jtx';
  expect(shell(`zsh -fc '${zsh}'`).stdout).toContain('\nmarkdown\n');
});

test('--lines gives a record while the input is still open', () => {
  const script = `{ echo t=20; until [ -s got ]; do sleep 0.05; done; echo t=21; } | jtx -e '["t={:int}"]' --lines > got; cat got`;
  expect(shell(script).stdout).toBe('20\n21\n');
});

test.each([
  ['a streamed list', '["//a"]'],
  ['a list that waits for a footer', '{z: "/r/z", a: ["//a"]}'],
])('%s passes through a heap far smaller than itself, to a slow reader', (_, template) => {
  const input = `{ echo '<r>'; yes '<a>${'x'.repeat(500)}</a>' | head -n 200000; echo '<z/></r>'; }`;
  const { stdout } = shell(
    `${input} | NODE_OPTIONS=--max-old-space-size=32 jtx -e '${template}' | { sleep 1; tr -cd x | wc -c; }`,
  );
  expect(Number(stdout)).toBe(1e8);
});
