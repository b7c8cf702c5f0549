import { cpSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { compile, JtxError } from '../../src/index.js';
import { FILTERS } from '../../src/template/filters/catalogue.js';
import { folderWith, ROOT, seeded, shell } from '../helpers.js';
import { FILTER_CALLS, SOURCES, templatesFor } from './templates.js';

const installed = folderWith();
beforeAll(() => {
  expect(shell(`node scripts/types.js '${installed}/dist/types'`, ROOT)).toMatchObject({ status: 0, stdout: '' });
  cpSync(`${ROOT}package.json`, `${installed}/package.json`);
}, 100_000);

/** What tsc says of a user's program, each with its line. It has neither Node's types nor the DOM's. */
function complaintsOf(program: string): string[] {
  const folder = folderWith({ 'a.mts': program });
  cpSync(installed, `${folder}/node_modules/jtx-cli`, { recursive: true });
  const flags = '--noEmit --strict --target es2022 --lib es2022 --module nodenext';
  const { status, stdout, stderr } = shell(`'${ROOT}node_modules/.bin/tsc' ${flags} a.mts`, folder);
  const lines = program.split('\n');
  const complaints = (stdout + stderr).split(/\n(?=\S)/).filter(Boolean);
  expect(status === 0).toBe(complaints.length === 0);
  const byLine = new Map(complaints.map((text) => [Number(/^a\.mts\((\d+)/.exec(text)?.[1]), text]));
  return [...byLine].map(([line, text]) => `${text}\n${lines[line - 1]?.slice(0, 600)}`);
}

function written(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof RegExp) return String(value);
  if (Array.isArray(value)) return `[${value.map(written)}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, member]) => `${JSON.stringify(key)}: ${written(member)}`)}}`;
}

const PRELUDE = `import { compile } from 'jtx-cli';
type Run<T> = T extends { run(input: string): infer R } ? R : never;
type Item<T> = T extends { stream(chunks: []): AsyncGenerator<infer I> } ? I : never;
`;

/** A line that compiles only if the engine's results fit the inferred types. None if no input gives a result. */
async function claimFor(template: unknown, options: object, inputs: string[]): Promise<string[]> {
  const [results, items] = [[], []] as unknown[][];
  for (const input of inputs) {
    try {
      const compiled = compile(template, { ...options, var: { v: '1' }, onWarning() {} });
      results.push(compiled.run(input));
      for await (const item of compiled.stream([input])) items.push(item);
    } catch (error) {
      if (!(error instanceof JtxError)) throw error;
    }
  }
  const checks = `const r: Run<typeof t>[] = ${written(results)}; const i: Item<typeof t>[] = ${written(items)};`;
  return results.length === 0 ? [] : [`{ const t = compile(${written(template)}, ${written(options)}); ${checks} }`];
}

test('the types are exact where they can be, and programs written for Json still compile', () => {
  expect(complaintsOf(readFileSync(`${ROOT}test/typing/exact.mts`, 'utf8'))).toEqual([]);
}, 100_000);

test('the results of every bundled template fit its type', async () => {
  const claims = [];
  const files = readdirSync(`${ROOT}templates`).filter((name) => name.endsWith('.json'));
  for (const file of files) {
    const { $tests, ...template } = JSON.parse(readFileSync(`${ROOT}templates/${file}`, 'utf8'));
    const inputs = $tests.map(({ input }) => [input].flat().join('\n'));
    claims.push(...(await claimFor(template, {}, inputs)));
  }
  expect(claims.length).toBe(files.length);
  expect(complaintsOf(PRELUDE + claims.join('\n'))).toEqual([]);
}, 100_000);

test('the results of generated templates fit their types', async () => {
  expect(new Set(FILTER_CALLS.map((call) => /\w+/.exec(call)[0]))).toEqual(new Set(Object.keys(FILTERS)));
  const claims = new Set();
  for (const source of Object.values(SOURCES))
    for (const [template, options] of fc.sample(templatesFor(source), seeded(300)))
      for (const claim of await claimFor(template, options, source.inputs)) claims.add(claim);
  expect(claims.size).toBeGreaterThan(400);
  expect(complaintsOf(PRELUDE + [...claims].join('\n'))).toEqual([]);
}, 300_000);

test('so do those of each selector in each record, and of each filter after each kind of value', async () => {
  const claims = [];
  for (const [$from, { records, values, inputs }] of Object.entries(SOURCES)) {
    const inRecords = records.flatMap((record) => [[record], ...values.map((value) => [record, value])]);
    for (const $template of [...values, ...inRecords])
      claims.push(...(await claimFor({ $from, $template }, {}, inputs)));
  }
  const kinds = [
    '/r/a/@n',
    'count(//a)',
    ['//a/@n'],
    ['//a', ['id']],
    { $in: '//a', $value: [null, '@n', 1] },
    { a: 1 },
  ];
  for (const $value of kinds)
    for (const $as of FILTER_CALLS) claims.push(...(await claimFor({ $value, $as }, {}, SOURCES.xml.inputs)));
  expect(claims.length).toBeGreaterThan(500);
  expect(complaintsOf(PRELUDE + claims.join('\n'))).toEqual([]);
}, 300_000);

test('a big template does not overtax the compiler', async () => {
  const many = (text: string, length = 1100) => Array.from({ length }, (_, index) => text.replace('#', `${index}`));
  const templates = [
    Object.fromEntries(many('a#').map((key) => [key, `${key} => int`])),
    many('', 60).reduce((inner) => ({ a: ['.', inner] }), 'a' as unknown),
    [null, ...many('a#')],
    { $merge: many('a#', 200).map((key) => ({ [key]: key })) },
    `a${many(' => trim').join('')}`,
    `a${many(' ').join('')}=> trim`,
    many('a').join(''),
    `${many('a', 150).join('[1]/')} => default('')`,
    [many('{a#}', 150).join(' '), '@a1'],
  ];
  const claims = (await Promise.all(templates.map((template) => claimFor(template, {}, ['<a/>'])))).flat();
  expect(claims.length).toBe(templates.length);
  expect(complaintsOf(PRELUDE + claims.join('\n'))).toEqual([]);
}, 100_000);
