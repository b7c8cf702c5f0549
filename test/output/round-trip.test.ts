import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, render, serialize } from '../../src/index.js';
import { seeded, shell } from '../helpers.js';

const character = fc.oneof(
  fc.constantFrom(...'<>&"\']-\t\n\r \u0085\u2028', ']]>', '&amp;', '{{a}}'),
  fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }).filter((char) => !/[\0-\x1f\ufffe\uffff]/.test(char)),
);
const holdable = fc.string({ unit: character });

test('any string that XML can hold survives render and extraction', () => {
  const template = `<?xml version="1.0"?><r d="{{a}}" s='{{a}}'><!--{{a}}--><t>{{a}}</t><c><![CDATA[]{{a}}{{b}}>]]></c></r>`;
  const extract = compile([null, '/r/@d', '/r/@s', '/r/t', '/r/c']);
  fc.assert(
    fc.property(holdable, holdable, (a, b) => {
      expect(extract.run(render(template, { a, b }))).toEqual([a, a, a, `]${a}${b}>`]);
    }),
    seeded(2000),
  );
});

test('any string that XML can hold survives serialize and extraction', () => {
  const rules = { Object: { a: { nodetype: 'attribute' }, e: {} }, Text: { t: { nodetype: 'content' } } };
  const extract = compile([null, '/Object/@a', '/Object/e', '/Object/Text']);
  fc.assert(
    fc.property(holdable, fc.boolean(), (text, pretty) => {
      const xml = serialize({ a: text, e: text, c: { $type: 'Text', t: text } }, { rules, pretty });
      expect(extract.run(xml)).toEqual([text, text, text]);
    }),
    seeded(1000),
  );
});

test('a value survives as a JSON string and as a shell word', () => {
  const texts = fc.sample(holdable, seeded(200)).concat('$(exit 1) `x` \\', '');
  expect(texts.map((a) => JSON.parse(render('"{{a}}"', { a }, { escape: 'json' })))).toEqual(texts);
  const script = render("printf '%s\\0'{{#.}} {{.}}{{/.}}", texts, { escape: 'shell' });
  expect(shell(script).stdout.split('\0').slice(0, -1)).toEqual(texts);
});
