import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ENV, folderWith, ROOT, shell } from '../helpers.js';

const ONE = `jtx -e '"$"' <<< 1`;
const TREE = 'mkdir -p a/b; ln -s a/b cur; echo other > o; echo older > a/o; chmod 640 a/o';
const STATE = 'echo $?; find . -type l | sort; find . -type f -exec ls -l {} + | cut -c1-13; grep -r "" . | sort';

test.each([
  ['cur/../o', ':'],
  ['cur/../new', ':'],
  ['cur/l', 'ln -s ../new cur/l'],
  ['l', 'ln -s cur/m l; ln -s ../n cur/m; ln -s b/../new a/n'],
  ['l', 'ln -s cur/../o l'],
  ['l', "ln -s $'\\xff' l"],
  ['l', 'ln -s m l; ln -s l m'],
  ['l', 'ln -s new/ l'],
  ['l', 'ln a/o l'],
  ['l', ': > l; ln l m'],
  ['new/', ':'],
  ['o/', ':'],
  ['missing/../o', ':'],
  ['/dev/fd/3', 'exec 3> new'],
  ['/dev/fd/99', ':'],
])("-o %s does as the shell's > after %s", (path, setUp) => {
  const after = (command) => shell(`${TREE}; ${setUp}; ${command} ${path} || false; ${STATE}`).stdout;
  expect(after(`${ONE} -o`)).toBe(after('echo 1 >'));
});

test.each([
  ['standard error', `{ echo a >&2; ${ONE} -o /dev/stderr; echo b >&2; } 2> f; cat f`, 'a\n1\nb\n'],
  ['a descriptor that appends', `echo a > f; ${ONE} -o /dev/fd/3 3>> f; cat f`, 'a\n1\n'],
  ['a link to standard output', `ln -s /dev/stdout l; ${ONE} -o l`, '1\n'],
  ['a process', `${ONE} -o >(cat) | cat`, '1\n'],
  ['no descriptor that Node opened', `for n in 3 5 7; do ${ONE} -o /dev/fd/$n; echo $?; done`, '3\n3\n3\n'],
  [
    'a hard link, left whole if the disk fills',
    `echo old > f; ln f g; (ulimit -f 1; seq 9000 | jtx -e '["{:int}"]' -o f); echo $?; cat g`,
    '3\nold\n',
  ],
])('-o: %s', (_, script, stdout) => {
  expect(shell(script).stdout).toBe(stdout);
});

test.each([
  [`jtx -e '"$"' /dev/stdin`, '1', '1\n'],
  ['echo 1 > f; jtx -t /dev/stdin f', '"$"', '1\n'],
  [`echo '[{"a":1}]' > f; jtx join /dev/stdin f --on a`, '[{"a":1}]', '[{"a":1}]\n'],
  ['jtx -t /dev/stdin; echo $?', '["{:int}"]', '2\n'],
  ['jtx join /dev/stdin - --on a; echo $?', '[]', '2\n'],
])('%s reads a socket', (script, input, stdout) => {
  expect(shell(script, folderWith({}), input).stdout).toBe(stdout);
});

test.each([
  [
    `echo '{$template: "$", $tests: [{inputFile: "o", expectedFile: "e"}]}' > a/t.json; echo 1 > a/o; jtx test --update cur/../t.json > /dev/null; cat a/e`,
  ],
  [`printf '{{>p}}' > a/t.mustache; echo 1 > a/p.mustache; jtx render -t cur/../t.mustache <<< 0`],
  [`echo 1 > a/p.mustache; echo 2 > p.mustache; jtx render --partials . -e '{{>cur/../p}}' <<< 0`],
  [`echo '"$"' > a/t.json; JTX_TEMPLATES=cur/.. jtx -t t <<< 1`],
])('.. comes after the link in %s', (script) => {
  expect(shell(`${TREE}; ${script}`).stdout).toBe('1\n');
});

const AS_OTHER = 'setpriv --reuid 60001 --regid 60001 --groups 60002';

test.runIf(shell(`${AS_OTHER} true`).status === 0).each([
  ['the owner, for root', 'chown 60003:60002 f', '', '60003:60002'],
  ['the group, where the owner cannot be kept', 'chown 60003:60002 f', AS_OTHER, '60001:60002'],
  ['a group that the user is not in', 'chown 60001:60004 f', AS_OTHER, '60001:60004'],
  ['a file in a read-only folder', 'chown 60003:60002 f; chmod 555 .', AS_OTHER, '60003:60002'],
  ['a file in a sticky folder', 'chown 0:60002 f; chmod 1777 .', AS_OTHER, '0:60002'],
])('-o keeps %s', (_, setUp, user, owner) => {
  // The other user may be unable to reach the project, so gets a copy of the command.
  const copy = folderWith({});
  for (const part of ['bin', 'dist']) cpSync(ROOT + part, `${copy}/${part}`, { recursive: true });
  const run = `${user} node ${copy}/bin/jtx.js -e '"{:int}"' -o f <<< 1`;
  const script = `chmod a+x ..; chmod -R a+rX ${copy}; chmod 777 .; chmod 664 f; ${setUp}; ${run}; cat f; ls -A; stat -c '%u:%g %a' f`;
  expect(shell(script, folderWith({ f: 'older' }))).toMatchObject({ stderr: '', stdout: `1\nf\n${owner} 664\n` });
});

test.each(['SIGINT', 'SIGTERM'])('%s during the replacement takes effect afterwards', async (signal) => {
  const hook = `const fs = require('fs'), { fsyncSync } = fs;
    fs.fsyncSync = (descriptor) => { process.kill(process.pid, '${signal}'); fsyncSync(descriptor); };`;
  const folder = folderWith({ 'hook.cjs': hook, in: '1', out: 'old' });
  const env = { ...ENV, NODE_OPTIONS: '--require ./hook.cjs' };
  const child = spawn('jtx', ['-e', '"$"', 'in', '-o', 'out'], { cwd: folder, env });
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(readFileSync(`${folder}/out`, 'utf8')).toBe('1\n');
  expect(readdirSync(folder).sort()).toEqual(['hook.cjs', 'in', 'out']);
});
