import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fitting } from '../../src/authoring/auto/fit.js';
import { ROOT } from '../helpers.js';

const candidates = readdirSync(`${ROOT}templates`)
  .filter((file) => file.endsWith('.json'))
  .map((file) => ({ name: file.replace('.json', ''), text: readFileSync(`${ROOT}templates/${file}`, 'utf8') }));
const fits = (text) => fitting(Buffer.from(`${text}\n`), candidates);

test.each([
  'backup 2025-06-24 14:36:53: done, 3 files',
  'kiln.c:12:5: too hot',
  'the kiln:east:3:shut',
  'at 14:36:53:07:a:b:c',
  'kiln:36:east:shut',
  '1:2:3:4:5:6:7:8:9',
])('%j is no account', (text) => {
  expect(fits(text)).toEqual([]);
});

test.each([
  ['<project name="x" default="b"><target name="b"><javac srcdir="s"/></target></project>', []],
  ['<project name="x"><description>Pots</description><target name="b" depends="c"/></project>', []],
  ['<project><groupId>g</groupId><artifactId>a</artifactId><version>1</version></project>', ['maven-pom']],
  ['<project><artifactId>a</artifactId></project>', ['maven-pom']],
  ['<plist version="1.0"><dict><key>heat</key><real>1.50</real></dict></plist>', ['plist']],
])('a root alone does not decide: %s', (text, names) => {
  expect(fits(text)).toEqual(names);
});

test.each([
  ['2024-03-01 10:00:00,21.5,40\n2024-03-01 10:05:00,21.7,41', []],
  ['2024-03-01 10:00:00 status installed clay:all 1.2', []],
  ['2024-03-01 10:00:00', []],
  ['2024-03-01 10:00:00 ERROR disk full', ['java-log']],
  ['12.4', []],
  ['192.0.2.1\n192.0.2.0/24', []],
  ['nameserver 192.0.2.1', ['resolv-conf']],
  ['blackhole 192.0.2.0/24', ['ip-route']],
  ['192.0.2.0/24 \n\tnexthop via 192.0.2.1 dev eth0 weight 1', ['ip-route']],
  ['20010db8000000000000000000000007 02 40 00 80     eth1', []],
])('a time, an address or a hash at the start does not decide: %j', (text, names) => {
  expect(fits(text)).toEqual(names);
});

test.each([
  [1, 35],
  [1, 200],
  [20, 100],
])('%i commits of %i files fit, wherever the judged lines end', (commits, files) => {
  const head = 'commit 3c59dc0\nAuthor: Bo <bo@example.org>\nDate:   Tue Mar 5 09:12:00 2024 +0100\n\n    Start\n\n';
  const commit = `${head}${' pot.c | 1 +\n'.repeat(files)} ${files} files changed, ${files} insertions(+)\n\n`;
  expect(fits(commit.repeat(commits))).toEqual(['git-log']);
});

test.each([
  ['ID=5\nCOLOUR=red\nSIZE=big', []],
  ['NAME="Kiln OS"\nID=kiln\nVERSION_ID=3\nLOGO=pot\nHOME_URL=x\nBUILD=7', ['os-release']],
  ['Clay: 4 kB\nGlaze: 8 kB', []],
])('a template that takes any keys needs more than one of its words: %j', (text, names) => {
  expect(fits(text)).toEqual(names);
});

test('tests play no part in the choice', () => {
  const choose = (template, text) => fitting(Buffer.from(text), [{ name: 'kilns', text: JSON.stringify(template) }]);
  const pairs = { $each: '^{key}={value}$', $key: '@key', $value: '@value' };
  const $tests = [{ input: 'heat=9\n', expected: { heat: '9' } }];
  expect(choose({ $template: pairs, $tests }, 'heat=9\n')).toEqual([]);
  expect(choose({ $template: ['^{name}={heat:int}$'] }, 'east=9\n')).toEqual(['kilns']);
  const xml = { $topic: 'XML', $template: ['/kilns/kiln', { heat: '@heat' }] };
  expect(choose(xml, '<kilns><kiln heat="9"/></kilns>')).toEqual(['kilns']);
  const deep = '<works><shed><kiln heat="9"/></shed></works>';
  expect(choose({ ...xml, $template: ['//kiln', { heat: '@heat' }], $tests: [{ input: deep }] }, deep)).toEqual([]);
});

test('a few named fields are enough beside any others', () => {
  const line = '/dev/sda1: LABEL="Pots" UUID="7A3C-11F0" BLOCK_SIZE="512" TYPE="vfat" PARTLABEL="a" PARTUUID="5c-02"';
  expect(fits(line)).toEqual(['blkid']);
});
