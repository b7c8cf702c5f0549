import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { available, seeded } from '../../helpers.js';
import { xpaths } from './generators.js';

const FILES = [
  {
    file: '/usr/share/mime/packages/freedesktop.org.xml',
    starts: ['/*/*[3]', '/*/*[400]', '/*/*[last()]', '(//*[@offset])[700]', '(//*[@pattern])[90]'],
    names: ['mime-type', 'comment', 'glob', 'magic', 'match', 'sub-class-of'],
    ends: ['@type', '@*', '@xml:lang', '@weight', '@offset', 'text()', 'node()', 'comment()'],
    literals: ["'string'", "'de'", '50', '0'],
  },
  {
    file: '/usr/share/xml/iso-codes/iso_3166-1.xml',
    starts: ['/*', '/*/*[7]', '/*/*[260]', '/*/*[position() mod 50 = 0]'],
    names: ['iso_3166_entry', 'iso_3166_3_entry'],
    axes: ['following::', 'preceding::'],
    ends: ['@name', '@*', '@numeric_code', '@official_name', 'text()', 'node()'],
    literals: ["'France'", '250', "'004'"],
  },
];

const FUNCTIONS = [
  (path) => `substring(${path}, 2, 3)`,
  (path) => `translate(${path}, 'aeé ', 'AE')`,
  (path) => `substring-after(${path}, ' ')`,
  (path) => `substring-before(${path}, 'a')`,
  (path) => `normalize-space(${path})`,
  (path) => `round(${path} div 7) mod 3`,
  (path) => `floor(sum(${path}))`,
  (path) => `(${path}) > 100`,
  (path) => `count((${path})[lang('pt') or contains(., 'an') or starts-with(., 'A')])`,
  (path) => `namespace-uri(${path})`,
];

test.runIf(available(`command -v xmllint && ls ${FILES.map(({ file }) => file).join(' ')}`)).each(FILES)(
  'XPath agrees with xmllint on $file',
  ({ file, starts, names, ...vocabulary }) => {
    const paths = fc
      .tuple(fc.constantFrom(...starts), xpaths({ names, ...vocabulary }).relative)
      .map((parts) => parts.join('/'));
    const expressions = fc
      .sample(paths, seeded(200))
      .map(
        (path, index) =>
          `concat(count(${path}), '|', name((${path})[last()]), '|', substring(${path}, 1, 60), '|', ${FUNCTIONS[index % FUNCTIONS.length](path)})`,
      );
    const ours = compile([null, ...expressions], { onWarning() {} }).run(readFileSync(file));
    expect(ours.filter((result) => !result.startsWith('0|')).length).toBeGreaterThan(ours.length / 4);

    // xmllint has no way to match names in a default namespace but by name().
    const anyName = new RegExp(`(?<![-\\w@])(?:${names.join('|')})(?![-\\w(])`, 'g');
    for (let from = 0; from < expressions.length; from += 20) {
      const batch = expressions.slice(from, from + 20);
      const xpath = `concat(${batch.join(", '§', ")}, '§')`.replace(anyName, "*[name() = '$&']");
      const theirs = execFileSync('xmllint', ['--nonet', '--dtdattr', '--noent', '--nocdata', '--xpath', xpath, file], {
        encoding: 'utf8',
      }).split('§');
      expect(batch.map((text, at) => [text, ours[from + at]])).toEqual(batch.map((text, at) => [text, theirs[at]]));
    }
  },
);
