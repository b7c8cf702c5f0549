// What `$tests` cannot say about the templates for disks, the kernel and processes: that a form is reported.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../src/index.js';
import { ROOT } from './helpers.js';

function read(name: string, lines: string[]) {
  const warnings: string[] = [];
  const template = JSON.parse(readFileSync(`${ROOT}templates/${name}.json`, 'utf8'));
  const result = compile(template, { onWarning: (message) => warnings.push(message) }).run(lines.join('\n'));
  return { result, warnings };
}

const TOP = 'top - 08:00:00 up 4 min,  2 users,  load average: 0.25, 1.50, 0.05';

test.each([
  ['top', ['top - 08:00:00 up 2 Tage,  load average: 0.25, 1.50, 0.05'], [{ time: '08:00:00' }], 'unknown form'],
  ['top', [TOP, 'Tasks: 9 gesamt,   1 laufend'], [{ users: 2 }], 'Tasks: 9'],
  ['top', [TOP, '%Cpu(s):   2.5/1.5     4[||   ]'], [{ users: 2 }], '%Cpu(s)'],
  ['top', [TOP, 'Mem:  900M total,  700M used,  200M free,  50M buffers'], [{ users: 2 }], 'Mem:'],
  ['lsattr', ['--------------e------- draft '], [{ file: 'draft' }], 'blanks at the end'],
  ['jobs', ['[1] 4321'], [{ job_number: 1, status: null }], 'the status'],
  ['sfdisk', ['Disk /dev/sdb: 2 Gio, 2147483648 bytes, 4194304 sectors'], [{ disk: '/dev/sdb' }], 'unknown form'],
  ['sysctl', ['kern.ostype: Darwin', 'Connection closed.', 'hw.ncpu: 2'], { 'hw.ncpu': 2 }, 'lines with no name'],
  ['time', ['real 1.50', 'step 12elapsed'], { real_time: 1.5 }, '12elapsed'],
  ['zpool-status', ['  pool: a', 'errors: None', '/dev/sdb is busy'], [{ errors: 'None' }], '/dev/sdb'],
  ['zpool-status', ['  pool: a', 'bash: zfs: command not found'], [{ pool: 'a' }], 'bash:'],
  [
    'df',
    ['Filesystem     4K-blocks  Used Available Use% Mounted on', '/dev/sdb1           4000  1000      3000  25% /'],
    [{ used: 1000 }],
    '4k_blocks',
  ],
])('%s reports %j', (name, lines, expected, warning) => {
  const { result, warnings } = read(name, lines);
  expect(result).toMatchObject(expected);
  expect(warnings[0]).toContain(warning);
});

test.each([
  [
    'zipinfo',
    ['Archive:  b.zip', '-rw-r--r--  3.0 unx        4 tx stor 24-Apr-02 08:00 draft '],
    [{ files: [{ filename: 'draft ' }] }],
  ],
  ['time', ['\tCommand being timed: "sh -c a ', 'b"'], { command_being_timed: 'sh -c a \nb' }],
])('%s keeps a blank at the end of a line of its value', (name, lines, result) => {
  expect(read(name, lines)).toMatchObject({ result, warnings: [] });
});
