import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from '../../../src/base/stringify.js';
import { pickObject } from '../../../src/sources/json/pick.js';
import { mutated } from '../../arbitraries.js';
import { failureOf, seeded, transform } from '../../helpers.js';

const { constantFrom: pick, tuple, array, oneof } = fc;
const blank = pick('', '', '', ' ', '\n', '\t\r');
const key = pick('"a"', '"b"', '"a"', '"ab"', '"\\u0061"', '"7"', '""', '"__proto__"');
const scalar = pick(
  ...'0 -0 10 1.5 1.50 0.0 0.000001 0.0000001 -2.5 1e3 1E+2 9007199254740993 0.12345678901234567'.split(' '),
  ...['true', 'false', 'null', '""', '"é!"', '"a,\\"\\\\\\n"', '"\\ud83d\\uDE00"', '"a text that is long"'],
);
const spaced = (part) => tuple(blank, part, blank).map((parts) => parts.join(''));
const { object } = fc.letrec((tie) => ({
  value: spaced(oneof({ maxDepth: 3 }, scalar, tie('object'), tie('list'))),
  list: array(tie('value'), { maxLength: 3 }).map((items) => `[${items}]`),
  object: array(tuple(spaced(key), tie('value')), { maxLength: 4 }).map((all) => `{${all.map((m) => m.join(':'))}}`),
}));
const damaged = mutated(object, [...',"\\[]{}:x0-.eu \n\x01']);
const needing = (key, ...members) => ({ key, isWhole: members.length === 0, members });

test('an object is picked just when JSON.parse takes it', () => {
  fc.assert(
    fc.property(damaged, (text) => {
      const picked = pickObject(
        text,
        0,
        needing('', needing('a', needing('b')), {
          ...needing('b'),
          isWhole: false,
          children: needing('', needing('a')),
        }),
      );
      const isTaken = picked !== undefined && /^[ \t\r\n]*$/.test(text.slice(picked.end));
      expect(isTaken).toBe(text.startsWith('{') && !failureOf(() => JSON.parse(text)));
    }),
    seeded(5000),
  );
});

test('only the members that are needed are built', () => {
  const text = '{"x": [1], "a": {"y": 2, "b": {"z": 1.10, "7": 0}}}';
  const { value } = pickObject(text, 0, needing('', needing('a', needing('b'))));
  expect(stringify(value)).toBe('{"a":{"b":{"z":1.10,"7":0}}}');
});

const ITEMS = [
  { x: 'a', y: 'b.a', z: 'b.ab' },
  { x: 'a.b', y: 'a' },
  { x: '__proto__', y: "['7']", z: "['']" },
  { x: 'a.b => int', line: { $input: 'line' } },
  { x: 'a[0].b', y: 'b.*', n: 'ab.length' },
  { x: 'a[*].b', y: ['b[*]', { a: 'a', key: '@~' }], z: ['b[1:]', 'b'] },
  { x: 'a[-1].a^', y: 'b..a' },
  { x: ['a[?@.b]', 'a'], y: ['a[*]', 'ab.a'] },
  { x: 'a[0]', y: 'a[*].b~', z: ['b[*].a[*]'] },
  { $in: 'a', $value: { x: 'b', line: { $input: 'line' } } },
  { $in: 'a', $value: '@' },
  { $in: 'a', $from: 'text', $value: '.' },
  { $in: 'a', $value: { x: ['*', '$.b.a'] } },
  { x: 'a.b^', y: 'b~' },
  { x: ['a[*]', 'b'], y: 'a[0].a', z: 'a.ab' },
  { x: ['a', 'b'], y: ['b[*][*]', { $input: 'line' }], z: { $each: 'ab[*]', $where: 'a', $key: '@~', $value: 'b' } },
];

function outcome(template, text, options) {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  try {
    return [transform(JSON.stringify(template), Buffer.from(text), { from: 'json', warn, ...options }), warnings];
  } catch ({ message, location }) {
    return { message, location };
  }
}

// No object fits in a piece of one character, so none is picked.
test('results, faults and their places are those of reading every member', () => {
  const several = (part) => array(part, { minLength: 2, maxLength: 5 });
  fc.assert(
    fc.property(pick(...ITEMS), several(object), damaged, pick(30, 200, Infinity), (item, texts, bad, step) => {
      const check = (template, text, slurp = false) =>
        expect(outcome(template, text, { step, slurp })).toEqual(outcome(template, text, { step: 1, slurp }));
      check(item, texts.join('\n'));
      check(['$[*]', item], texts.join(' '), true);
      check(['$[*]', item], `[${texts}]`);
      check({ all: ['$.a[*]', item], b: '$.b.a' }, `{"a": [${texts}]}${texts[0]}`);
      check({ x: 'a.b' }, [...texts, bad, texts[0]].join('\n'));
      check(['$[*]', 'a.b'], `[${[...texts, bad, texts[0]]}]`);
    }),
    seeded(300),
  );
});
