// Lists here are padded until they pass what is held in memory, so that they are read back from a spool.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { START } from '../../src/base/position.js';
import { stringify } from '../../src/base/stringify.js';
import { SpilledList } from '../../src/cli/io/spilled-list.js';
import { render } from '../../src/index.js';
import { drafter, renderer } from '../../src/output/render/render.js';
import { parseJson } from '../../src/sources/json/documents.js';
import { failureOf, folderWith, seeded, shell } from '../helpers.js';

const scalar = fc.constantFrom(
  '1',
  '0',
  '1.10',
  '-0',
  '9007199254740993',
  'null',
  'true',
  '""',
  '"a,<b>"',
  '"é\\n😀"',
  '"\\ud800"',
);
const key = fc.constantFrom('a', 'b', '2', '1', 'length', '__proto__');
const objectOf = (value) =>
  fc.array(fc.tuple(key, value), { maxLength: 3 }).map((pairs) => `{${pairs.map(([k, v]) => `"${k}":${v}`)}}`);
const item = fc.oneof(
  scalar,
  objectOf(scalar),
  objectOf(objectOf(scalar)),
  fc.array(scalar, { maxLength: 2 }).map((all) => `[${all}]`),
);
const name = fc.constantFrom(
  ...'. . a b length .length 0 3.a 99 @index @first @last @columns @rows @rows.1 @rows.length @rows.@columns @entries @exists'.split(
    ' ',
  ),
);
const { template } = fc.letrec((tie) => ({
  template: fc.array(tie('part'), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
  part: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(',', '\n', '<i/>', '<i>', '{{>row}}'),
    name.map((text) => `{{${text}}}`),
    fc
      .tuple(fc.constantFrom('#', '#', '^'), name, tie('template'))
      .map(([mark, text, body]) => `{{${mark}${text}}}${body}{{/${text}}}`),
  ),
}));

function outcome(work) {
  let text = '';
  const error = failureOf(() => work((piece) => (text += piece)));
  return error ? [error.code, error.message, error.hint, error.location] : text;
}

test('a spilled list renders as it does whole', () => {
  const options = fc.record({ escape: fc.constantFrom('xml', 'csv', 'markdown', 'none'), strict: fc.boolean() });
  const partial = () => ({ text: '{{#@rows}}{{@index}}{{.}}{{/@rows}}' });
  const batches = fc.array(fc.array(item, { maxLength: 3 }), { maxLength: 5 });
  fc.assert(
    fc.property(batches, template, options, fc.boolean(), (texts, body, settings, isXml) => {
      const source = { text: isXml ? `<?xml version="1.0"?><r>${body}</r>` : body };
      const values = texts.map((batch) => batch.map((text) => parseJson(text, START)));
      const spilled = new SpilledList();
      for (const batch of values) spilled.add(batch, 150_000);
      expect(stringify([...spilled.batches()].flat())).toBe(stringify(values.flat()));
      expect(outcome((take) => drafter(source, partial, settings).fill(spilled.list(), take))).toEqual(
        outcome((take) => renderer(source, partial, settings)(values.flat()).forEach(take)),
      );
    }),
    seeded(2000),
  );
});

test('a list that is rendered as it arrives comes out as it does whole', () => {
  let streamed = 0;
  fc.assert(
    fc.property(fc.array(fc.array(item, { maxLength: 3 })), template, fc.boolean(), (texts, body, strict) => {
      const source = { text: `<?xml version="1.0"?><r>{{#.}}${body}{{/.}}</r>` };
      const values = texts.map((batch) => batch.map((text) => parseJson(text, START)));
      const partial = () => ({ text: '{{length}}' });
      const { open } = drafter(source, partial, { strict });
      if (!open) return;
      streamed++;
      const arriving = (take) => {
        const draft = open(take);
        for (const batch of values) draft.add(batch);
        draft.end();
      };
      expect(outcome(arriving)).toEqual(
        outcome((take) => renderer(source, partial, { strict })(values.flat()).forEach(take)),
      );
    }),
    seeded(1500),
  );
  expect(streamed).toBeGreaterThan(0);
});

const pad = 'é'.repeat(1000);
const row = fc.record(
  { id: fc.constantFrom(1, '1', 2, 3, null), x: fc.nat(2), y: fc.constantFrom('<', 'a,b') },
  { requiredKeys: [] },
);
const rows = fc.sample(row, { ...seeded(0), numRuns: 1500 }).map((each) => ({ ...each, pad }));
const folder = folderWith({
  'list.json': JSON.stringify(rows),
  'lines.json': rows.map((each) => JSON.stringify(each)).join('\n'),
  'cut.json': JSON.stringify(rows).slice(0, -1),
});
const SECTIONS =
  '{{length}} {{@columns}}{{#.}}{{@index}}{{y}}{{pad}}{{^@last}},{{/@last}}{{/.}}{{#@rows}}{{0}}{{/@rows}}\n';

test.each([
  ['jtx render list.json', rows],
  ['TMPDIR=missing jtx render list.json', rows],
  ['jtx render --slurp lines.json', rows],
  [`jtx render list.json --select '$[?@.x != 1]'`, rows.filter(({ x }) => x !== 1)],
  [`jtx render list.json --select '$[?@.x == 1, ?@.x == 0]'`, [1, 0].flatMap((n) => rows.filter(({ x }) => x === n))],
  [`jtx render list.json --select '$[?@.x == $[0].x]'`, rows.filter(({ x }) => x === rows[0].x)],
  [`jtx render list.json --select '$[-1]'`, rows.slice(-1)],
])('%s agrees with the library', (command, data) => {
  const { stdout, stderr } = shell(`${command} -e '${SECTIONS}'`, folder);
  expect(stderr).toBe('');
  expect(stdout === render(SECTIONS, data)).toBe(true);
});

test('lists and other values in one input are rendered in their order', () => {
  const { stdout } = shell(`jtx render -e '({{#.}}{{.}}{{^@last}},{{/@last}}{{/.}})'`, folder, '[1,2] 3 [] [[4]] 5');
  expect(stdout).toBe('(1,2)\n(3,)\n()\n([4])\n(5,)\n');
});

test.each([
  [`jtx render list.json -e '<?xml version="1.0"?><r>{{#.}}{{pad}}{{/.}}</x>'`, 'not well-formed'],
  [`jtx render cut.json --strict -e '{{#.}}{{nothing}}{{/.}}'`, 'the input ends'],
  ['jtx join cut.json list.json --on id', 'the input ends'],
  [`echo 5 | cat lines.json - | jtx join - list.json --on id`, '$[1500]'],
])('%s fails late and writes nothing', (command, message) => {
  expect(shell(command, folder)).toMatchObject({ stdout: '', stderr: expect.stringContaining(message) });
});

test('join agrees with a loop in a loop', () => {
  fc.assert(
    fc.property(
      fc.array(row, { maxLength: 3 }),
      fc.constantFrom('list', 'lines'),
      fc.boolean(),
      (some, file, keeps) => {
        const right = [...some, { id: 2, z: 0 }];
        const expected = rows.flatMap((left) => {
          const partners = right.filter(({ id }) => id != null && String(id) === String(left.id));
          if (partners.length === 0) return keeps ? [left] : [];
          return partners.map(({ id: _, ...rest }) => {
            const both = { ...left };
            for (const [field, value] of Object.entries(rest))
              both[field in left && left[field] !== value ? `right_${field}` : field] = value;
            return both;
          });
        });
        const { stdout } = shell(
          `jtx join ${file}.json - --on id ${keeps ? '--left' : ''}`,
          folder,
          JSON.stringify(right),
        );
        expect(stdout === `${JSON.stringify(expected)}\n`).toBe(true);
      },
    ),
    seeded(5),
  );
});
