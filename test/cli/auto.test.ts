import { expect, test } from 'vitest';
import { available, folderWith, shell } from '../helpers.js';

const DF = 'Filesystem  Size  Used Avail Use% Mounted on\n/dev/sda1    20G   18G  1.5G  93% /\n';
const run = (command, input = '') => shell(command, undefined, input);

test('auto takes the template that fits, and says so in one line', () => {
  const { stdout, stderr } = run('jtx auto', DF);
  expect(stdout).toBe(run('jtx -t df', DF).stdout);
  expect(stderr).toMatch(/^jtx: <stdin>: .* jtx -t df\n$/);
});

test('auto knows an XML format by its root', () => {
  expect(run('jtx auto', '<?xml version="1.0"?><urlset><url><loc>x</loc></url></urlset>').stderr).toContain(
    '-t sitemap',
  );
});

test('pairs that no template knows get a draft', () => {
  const { stdout, stderr } = run('jtx auto', 'Colour: red\nWeight: light\n');
  expect(JSON.stringify(JSON.parse(stdout))).toContain('"colour":"red"');
  expect(stderr).toContain('jtx infer');
});

test('auto does not choose between equals', () => {
  const swaps = 'Filename\tType\t\tSize\tUsed\tPriority\n/swapfile\tfile\t\t1024\t0\t-2\n';
  expect(run('jtx auto', swaps)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('proc-swaps, swapon'),
  });
});

test('infer says when a bundled template fits', () => {
  expect(run('jtx infer', DF).stderr).toContain('already fits: jtx -t df');
});

test.runIf(available('script --version | grep util-linux'))('for XML, infer says so only on a terminal', () => {
  const folder = folderWith({ 'a.xml': '<urlset><url><loc>x</loc></url></urlset>' });
  expect(shell('jtx infer a.xml', folder).stderr).toBe('');
  expect(shell(`script -qec 'jtx infer a.xml' /dev/null`, folder).stdout).toContain('jtx -t sitemap');
});

test('explain names the selector for which an ancestor is held', () => {
  expect(run(`jtx explain -e '["//rev", "../title"]'`).stdout).toContain('../title reads outside its record');
});

test('list is narrowed by a word, and says so if none has it', () => {
  const names = run('jtx list --names network').stdout.split('\n');
  expect(names).toContain('ifconfig');
  expect(names).not.toContain('df');
  expect(run('jtx list ifcnofig')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean ifconfig?'),
  });
});

test('auto warns of a line that its draft keeps nothing of', () => {
  expect(run('jtx auto', 'Stock report\nitem,qty\nnut,1\nbolt,2\n').stderr).toContain(
    '<stdin>:1: warning: the draft leaves this line unread: "Stock report"',
  );
});

test('explain tells an empty column from one that the input lacks', () => {
  const template = '[{$table: {titles: ["Move Log"]}}, {a: "@a", m: "@move_log", z: "@zone"}]';
  const { stdout } = run(`jtx explain -e '${template}'`, 'A Move Log B\n1          x\n');
  expect(stdout).toContain('the column "move_log" is empty');
  expect(stdout).toContain('the input has no "zone"');
});
