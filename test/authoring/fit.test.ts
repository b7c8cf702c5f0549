import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fitting } from '../../src/authoring/fit.js';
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
