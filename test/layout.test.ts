import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './helpers.js';

const read = (path: string) => readFileSync(ROOT + path, 'utf8');
const files = readdirSync(`${ROOT}src`, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => `src/${name.replaceAll('\\', '/')}`);
const imports = files.flatMap((from) =>
  [...read(from).matchAll(/^(?:import|export) (type )?(?:[^;']*? from )?'(\.[^']*)\.js';/gm)].map(([, type, path]) => ({
    from,
    to: posix.join(from, '..', `${path}.ts`),
    isValue: !type,
  })),
);

test('no file imports a value from itself, by way of others', () => {
  // A file that imports none of those left is in no circle.
  let left = imports.filter(({ isValue }) => isValue);
  expect(left.length).toBeGreaterThan(files.length);
  for (let before = 0; before !== left.length; ) {
    before = left.length;
    const [importers, imported] = [new Set(left.map(({ from }) => from)), new Set(left.map(({ to }) => to))];
    left = left.filter(({ from, to }) => importers.has(to) && imported.has(from));
  }
  expect(left).toEqual([]);
});

test('imports point down the list in the architecture page', () => {
  const layers = [...read('docs/architecture.md').matchAll(/^\| `(src\/(?:\w+\/|index\.ts))` \|/gm)].map(
    ([, path]) => path,
  );
  const rank = (file: string) => layers.findIndex((layer) => file.startsWith(layer));
  expect(files.filter((file) => rank(file) === -1)).toEqual([]);
  expect(imports.filter(({ from, to }) => rank(to) < rank(from))).toEqual([]);
});

test('a source imports no other source', () => {
  const sourceOf = (file: string) => /^src\/sources\/(\w+)\//.exec(file)?.[1];
  const crosses = ({ from, to }) => sourceOf(from) && sourceOf(to) && sourceOf(from) !== sourceOf(to);
  expect(imports.filter(crosses)).toEqual([]);
});
