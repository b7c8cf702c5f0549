import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fitOf } from '../../src/cli/run/fit.js';
import { commandForms } from '../../src/template/check/command.js';
import { syntaxOf } from '../../src/template/read/syntax.js';
import { folderWith, ROOT, shell } from '../helpers.js';

describe('the bundled templates', () => {
  const bundled = readdirSync(`${ROOT}templates`)
    .filter((file) => file.endsWith('.json'))
    .map((file) => {
      const { $command = [], $topic } = JSON.parse(readFileSync(`${ROOT}templates/${file}`, 'utf8'));
      return { name: file.replace('.json', ''), topic: $topic, forms: commandForms(syntaxOf($command)) };
    });

  /** The best fits: a template's name, with what it refuses. */
  function verdicts(line: string) {
    const fits = bundled.flatMap(({ name, forms }) =>
      forms.flatMap((form) => {
        const fit = fitOf(form, line.split(' '));
        return fit ? { name, ...fit } : [];
      }),
    );
    const most = Math.max(...fits.map(({ specificity }) => specificity));
    const best = fits.filter(({ specificity }) => specificity === most);
    return [...new Set(best.map(({ name, refused }) => (refused ? `${name} refuses ${refused}` : name)))].join(', ');
  }

  test('every line that one lists chooses it, and no other', () => {
    const spellings = (word: string) => {
      const [names, values] = word.replaceAll('*', '1').split('=');
      return names.split('|').flatMap((name) => values?.split('|').map((value) => `${name} ${value}`) ?? name);
    };
    for (const { name, forms } of bundled) {
      for (const { fits } of forms) {
        const lines = fits
          .map(spellings)
          .reduce((starts, words) => starts.flatMap((a) => words.map((b) => `${a} ${b}`)));
        for (const line of lines) expect(verdicts(line), line).toBe(name);
      }
    }
  });

  test('only formats and what needs a shell have no $command', () => {
    const without = bundled.filter(({ forms, topic }) => forms.length === 0 && topic !== 'XML');
    expect(without.map(({ name }) => name).join(' ')).toBe('history ini java-log jobs kv logfmt syslog time ulimit');
  });

  test.each([
    ['/usr/bin/df -h', 'df'],
    ['C:\\Windows\\IPCONFIG.EXE /all', 'ipconfig'],
    ['ipconfig /All', 'ipconfig'],
    ['cmd /C DIR/s/B', 'dir refuses /b'],
    ['systeminfo /Fo csv', 'systeminfo refuses /fo'],
    ['df -aH', 'df refuses -H'],
    ['df / --s', 'df refuses --s'],
    ['df -- -H', 'df'],
    ['df -tHFS', 'df'],
    ['df -BM', 'df'],
    ['df --block=KB', 'df refuses --block KB'],
    ['du -H --time', 'du'],
    ['du --time --si', 'du refuses --si'],
    ['free --mega', 'free refuses --mega'],
    ['free --mebi', 'free'],
    ['wc -mlw', 'wc refuses -m'],
    ['wc -lwc', 'wc'],
    ['wc -lwcL', 'wc refuses -L'],
    ['ssh -oGatewayPorts=no web1 df', ''],
    ['ssh web1 id -G', 'ssh-config refuses id'],
    ['ls', ''],
    ['ls -Ilib', ''],
    ['ls -ahl --time-style=long-iso', 'ls'],
    ['ls -l --block-size=1024', 'ls refuses --block-size 1024'],
    ['netstat -tlnp', 'netstat'],
    ['netstat -nr', 'netstat-routes'],
    ['netstat -ie', 'ifconfig'],
    ['ip -4 -br a', 'ip-addr'],
    ['ip -f inet route show table all', 'ip-route'],
    ['ip -j link', 'ip-link refuses -j'],
    ['ip --json link', 'ip-link refuses --json'],
    ['ip rule', 'ip-rule'],
    ['git -C dir log -3 --stat --format=fuller', 'git-log'],
    ['git log --format=%H', 'git-log refuses --format %H'],
    ['git tag log', ''],
    ['lspci -mv', 'lspci-list refuses -m'],
    ['lspci -nnmmv', 'lspci'],
    ['cat /proc/self/status', 'proc-pid-status'],
    ['cat -n /etc/passwd', 'passwd refuses -n'],
    ['cat /etc/passwd /etc/group', 'passwd refuses /etc/group'],
    ['env df', 'env refuses df'],
    ['systemctl --type service', 'systemctl'],
    ['systemctl stop x', 'systemctl refuses stop'],
    ['kubectl -n web get pods -owide', 'kubectl-get'],
    ['kubectl get pods -o json', 'kubectl-get refuses -o json'],
  ])('%s: %s', (line, verdict) => expect(verdicts(line)).toBe(verdict));
});

/** Runs a script with `kiln` and `df` on the path, both of them this program. */
function withCommand(program: string, script: string, files: Record<string, string> = {}) {
  const text = `#!/bin/sh\n${program}\n`;
  const folder = folderWith({ 'bin/kiln': text, 'bin/df': text, 'n.json': '["^{n:int}$", "@n => int"]', ...files });
  const helpers = `until_file() { until [ -s $1 ]; do sleep 0.05; done; }
    alive() { for pid in $(cat pids); do ps -o state= -p $pid | grep -v Z; done; true; }`;
  return shell(`chmod +x bin/*; PATH=$PWD/bin:$PATH\n${helpers}\n${script}`, folder);
}

const DF = 'echo "Filesystem 1K-blocks Used Available Use% Mounted on"; echo "/dev/sda1  10 4 6 40% /"';

describe('choosing', () => {
  test("the command's flags are not jtx's", () => {
    expect(withCommand(DF, 'jtx --lines --run df -h --help -V').stdout).toContain('"used":4');
    expect(withCommand(DF, 'jtx --run=df -h').stdout).toContain('"used":4');
  });

  test("a user's template comes first", () => {
    const mine = { 'mine/disks.json': '{$command: "df", $template: ["^/dev/{d} {}", "@d"]}' };
    expect(withCommand(DF, 'JTX_TEMPLATES=mine jtx --run df', mine).stdout).toBe('["sda1"]\n');
  });

  test.each([
    ['--run kiln', /no template's \$command fits kiln/],
    ['--run "df -h"', /No shell/],
    ['--run df -aH', /df would misread what df prints with -H/],
    ['-t df --run df --si', /--si/],
    ['--run netstat -ri', /both fit/],
    ['--run ls', /ls -l/],
    ['--run --lines df', /before --run/],
    ['-t df n.json --run df', /no input file/],
    [`-e '["{n}", "@n => nope"]' --run df`, /nope/],
    [`-e '{$command: {fit: "df"}, $template: 1}' --run df`, /Did you mean "?fits/],
    [`-e '{$command: "/bin/df", $template: 1}' --run df`, /command's name/],
  ])('%s starts nothing', (args, message) => {
    const { stdout, stderr } = withCommand('touch ran', `jtx ${args}; echo $?; ls ran 2> /dev/null`);
    expect(stdout).toBe('2\n');
    expect(stderr).toMatch(message);
  });
});

describe('running', () => {
  test('arguments and standard input pass as they are, and variables that change units do not', () => {
    const program = 'printf "%s\\n" "$@" "$BLOCK_SIZE$LANGUAGE$COLUMNS$KEPT"; cat';
    const script = `echo in | BLOCK_SIZE=si LANGUAGE=de COLUMNS=9 KEPT=k jtx -e '["\\n"]' --run kiln '$(id) *' --`;
    expect(withCommand(program, script).stdout).toBe('["$(id) *","--","k","in"]\n');
  });

  test('a record is written while the command runs', () => {
    const program = 'echo 1; echo 2; until [ -s out ]; do sleep 0.05; done; printf 3';
    expect(withCommand(program, 'jtx -t n.json --lines --run kiln > out; cat out').stdout).toBe('1\n2\n3\n');
  });

  test.each([
    ['echo 1; echo oops >&2; exit 7', 'jtx -t n.json --run kiln', { status: 7, stdout: '[1]\n', stderr: 'oops\n' }],
    ['echo 1; exit 7', 'echo old > o; jtx -t n.json -o o --run kiln; echo $? $(cat o)', { stdout: '7 old\n' }],
    ['exit 7', 'jtx -t n.json --run kiln', { status: 7, stdout: '', stderr: '' }],
    ['echo "<a>"; exit 7', `jtx -e '["//a"]' --run kiln`, { status: 7 }],
    ['printf "1\\n23"; kill -9 $$', 'jtx -t n.json --run kiln', { status: 137, stdout: '[1]\n' }],
    ['', 'jtx -t n.json --run no-such-kiln', { status: 127, stdout: '', stderr: expect.stringContaining('not found') }],
    ['', 'jtx -t n.json --run ./n.json', { status: 126, stdout: '' }],
    ['touch ran', 'jtx -t n.json -o no/o --run kiln; echo $?; ls ran', { stdout: '3\n' }],
  ])('a failure: %s | %s', (program, script, result) => expect(withCommand(program, script)).toMatchObject(result));

  test.each(['-INT $!', '-INT -$!', '-TERM $!', '-TERM -$!'])('after kill %s the last output is read', (target) => {
    const program = `trap 'echo 2; exit' INT TERM; echo 1; echo $$ > pids; while :; do sleep 0.05; done`;
    const script = `set -m; jtx -t n.json --run kiln & until_file pids; kill ${target}; wait $!; alive`;
    expect(withCommand(program, script).stdout).toBe('[1,2]\n');
  });

  test('a signal that ends the command ends jtx, and -o keeps the old file', () => {
    const script =
      'echo old > o; jtx -t n.json -o o --run kiln & until_file pids; kill $!; wait $!; echo $?; cat o; alive';
    expect(withCommand('echo 1; sleep 1000 & echo $$ $! > pids; wait', script).stdout).toBe('143\nold\n');
  });

  test('when jtx fails, no process is left, even if it ignores SIGTERM', () => {
    const program = `trap '' TERM; sleep 1000 & echo $$ $! > pids; echo x; echo x; wait`;
    const script = `jtx -e '["^{n}$", "@n => int"]' --run kiln; echo $?; sleep 0.2; alive`;
    expect(withCommand(program, script).stdout).toBe('1\n');
  });

  test('when the reader closes the pipe, no process is left', () => {
    const program = 'sleep 1000 & echo $$ $! > pids; yes 1';
    const result = withCommand(program, 'jtx -t n.json --lines --run kiln | head -1; echo $?; alive');
    expect(result.stdout).toBe('1\n0\n');
    expect(result.stderr).not.toMatch(/jtx|yes/);
  });
});
