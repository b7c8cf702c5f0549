// Parts of a template take quicker forms once they have been used often. Here they take them at once.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { JsonWriter } from '../src/output/json-writer.js';
import { prepare } from '../src/sources/prepare.js';
import { parseTemplate } from '../src/template/read/parse.js';
import { Run } from '../src/template/run/run.js';
import { ROOT, seeded, shell } from './helpers.js';
import './sources/text/model.test.js';
import './sources/text/optional.test.js';

vi.mock('../src/base/warmth.js', () => ({
  USES_BEFORE: { simplifying: 1, proving: () => 1, narrowing: 1, unrolling: 1 },
}));

/** A line at a time, so that every record but the first may be printed straight from its selectors. */
function printed(program, lines) {
  const pieces = [];
  const writer = new JsonWriter({ write: (data) => pieces.push(Buffer.from(data)) }, {}, () => expect.fail('it waits'));
  const run = new Run(program, writer, { warn() {} });
  for (const line of lines) run.write(`${line}\n`);
  run.end();
  return { text: Buffer.concat(pieces).toString().trimEnd(), matches: [...run.matches] };
}

const bundled = readdirSync(`${ROOT}templates`)
  .filter((file) => file.endsWith('.json'))
  .map((file) => [file, readFileSync(`${ROOT}templates/${file}`, 'utf8')])
  .filter(([, text]) => JSON.parse(text).$topic !== 'XML');

test.each(bundled)('%s prints what its tests expect', (_, text) => {
  const program = prepare(parseTemplate(text), {});
  for (const { name, input, expected } of JSON.parse(text).$tests) {
    const lines = [input]
      .flat()
      .join('\n')
      .replace(/\r?\n$/, '')
      .split(/\r?\n/);
    expect.soft(JSON.parse(printed(program, input.length > 0 ? lines : []).text), name).toEqual(expected);
  }
});

/** Each part is its template, and what the manual says that it gives for a line's holes. */
const hole = fc.constantFrom('a', 'b', 'c');
const key = fc.constantFrom('a', 'b', 'c', 'x', '7');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    hole.map((name) => [`@${name}`, (line) => line[name]]),
    hole.map((name) => [`@${name} => int?`, (line) => (/^\d+$/.test(line[name]) ? Number(line[name]) : null)]),
    hole.map((name) => [`@${name} => default('none')`, (line) => line[name] ?? 'none']),
    hole.map((name) => [`@${name} => exists`, (line) => line[name] !== undefined]),
    hole.map((name) => [{ $in: `@${name}`, $value: { own: '.' } }, (line) => line[name] && { own: line[name] }]),
    fc.constantFrom([':say "hi"', () => 'say "hi"'], [null, () => null], [1.5, () => 1.5]),
    fc
      .array(tie('value'), { minLength: 1, maxLength: 3 })
      .map((parts) => [
        { $first: parts.map(([template]) => template) },
        (line) => parts.map(([, of]) => of(line) ?? null).find((value) => value !== null),
      ]),
    tie('object'),
  ),
  object: fc.oneof(
    { maxDepth: 3 },
    fc.constant(['@*', ({ a = null, b = null, c = null }) => ({ a, b, c })]),
    fc
      .uniqueArray(fc.tuple(key, tie('value')), { selector: ([name]) => name, maxLength: 4 })
      .map((fields) => [
        Object.fromEntries(fields.map(([name, [template]]) => [name, template])),
        (line) => Object.fromEntries(fields.map(([name, [, of]]) => [name, of(line) ?? null])),
      ]),
    fc
      .tuple(hole, key)
      .map(([name, own]) => [
        { $in: `@${name}`, $value: { [own]: '.' } },
        (line) => line[name] && { [own]: line[name] },
      ]),
    fc
      .array(tie('object'), { minLength: 1, maxLength: 3 })
      .map((parts) => [
        { $merge: parts.map(([template]) => template) },
        (line) => Object.assign({}, ...parts.map(([, of]) => of(line))),
      ]),
  ),
}));

const word = fc.constantFrom('1', '20', 'é', 'a"b', 'a-word-of-more-than-16');
const line = fc.oneof(
  fc.record({ a: word, b: word }).map((holes) => [`both ${holes.a} ${holes.b}`, holes]),
  fc.record({ a: word }).map((holes) => [`both ${holes.a}`, holes]),
  fc.record({ c: word }).map((holes) => [`last ${holes.c}`, holes]),
);

test('a template that is narrowed to each kind of line gives what the manual says', () => {
  fc.assert(
    fc.property(object, fc.array(line, { minLength: 4 }), ([item, of], lines) => {
      const template = JSON.stringify([{ $any: ['^both {a}{? {b}?}$', '^last {c}$'] }, item]);
      const { text } = printed(
        prepare(parseTemplate(template), {}),
        lines.map(([own]) => own),
      );
      expect(JSON.parse(text), template).toEqual(lines.map(([, holes]) => of(holes) ?? null));
    }),
    seeded(600),
  );
});

test('a narrowed template keeps the order of its keys, and counts each match once', () => {
  const template = '[{$any: ["^both {b} {a}$", "^last {c}$"]}, {$merge: ["@*", {z: "@a", b: "@b => int"}]}]';
  const { text, matches } = printed(prepare(parseTemplate(template), {}), ['last x', 'both 1 y', 'last x']);
  const last = '{"b":null,"a":null,"c":"x","z":null}';
  expect(text).toBe(`[${last},{"b":1,"a":"y","c":null,"z":"y"},${last}]`);
  expect(matches).toEqual([3, 3, 1, 1]);
});

test('objects are still made where Node may make no code', () => {
  const template = '{$each: "{n:int}", $value: {n: "@n", "a\\"b": "@n"}, $totals: {sum: "sum(n)"}}';
  const script = `seq 1000 | NODE_OPTIONS=--disallow-code-generation-from-strings jtx -e '${template}'`;
  expect(shell(script)).toEqual({ status: 0, stdout: '{"sum":500500}\n', stderr: '' });
});

test('a no-break space or a form feed that comes late in a text is still a blank', () => {
  const lines = ['a 1', 'b 2', 'c\u00a03', '\fd 4', 'e 5'];
  const { text } = printed(prepare(parseTemplate('["^{name} {n:int}$", "@n"]'), {}), lines);
  expect(text).toBe('[1,2,3,4,5]');
});
