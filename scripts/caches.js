// V8 compiles a function when it is first called. These runs call the usual ones, and each adds to the saved code.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const rows = (row) => Array.from({ length: 600 }, (_, index) => row(index + 100)).join('\n');

const RUNS = [
  [['-t', 'ifconfig'], readFileSync('examples/ifconfig/input.txt')],
  [['-t', 'ps', '--lines'], `USER     PID COMMAND\nsomebody-else 1 init\n${rows((n) => `ann      ${n} sh -c x`)}`],
  [['-e', '[{$any: ["^{a:int} {b}$"]}, {$merge: ["@*", {c: "@b => date"}]}]'], rows((n) => `${n} 2024-03-04`)],
  [['-e', '{$each: {$csv: {}}, $value: {a: "@a => int"}, $totals: {n: "sum(a)"}}'], `a,b\n${rows((n) => `${n},x`)}`],
  [
    ['-e', '["//a", {n: "@n => int", b: "b[1]"}]'],
    `<?xml version="1.0"?>\n<r>${rows((n) => `<a n="${n}"><b>&amp;</b></a>`)}</r>`,
  ],
  [['-e', '["$[*]", {n: "n"}]'], `[${rows((n) => `{"n": ${n}},`)}{}]`],
  [['render', '-t', 'table.csv'], '[{"n": 1}]'],
  [['select', 'mtu {:int}'], 'mtu 1500'],
];

export function saveCaches(node = process.execPath, cwd = '.') {
  for (const [args, input] of RUNS)
    execFileSync(node, ['scripts/save-cache.cjs', ...args], {
      cwd,
      input,
      env: { XDG_CONFIG_HOME: 'dist' },
      stdio: 'pipe',
    });
}
