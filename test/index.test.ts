import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { DOMParser } from '@xmldom/xmldom';
import { expect, test } from 'vitest';
import * as library from '../src/index.js';
import { failureOf } from './helpers.js';

const { compile, parse, JtxError } = library;

test('the public names', () => {
  expect(Object.keys(library).sort()).toEqual(['JtxError', 'compile', 'load', 'parse', 'render', 'serialize']);
});

test('a compiled template takes strings and bytes, any number of times', () => {
  const template = compile([/n=(\d+)/, '. => int']);
  expect(template.run('n=1 n=9007199254740993')).toEqual([1, 9007199254740993n]);
  expect(template.run(gzipSync('n=2'))).toEqual([2]);
});

test('a failed run leaves the template fit for the next', () => {
  const template = compile(['//a => int']);
  expect(failureOf(() => template.run('<r>\n<a>x</a></r>'))).toMatchObject({
    code: 'VALUE_INVALID',
    location: { line: 2, column: 1 },
  });
  expect(template.run('<r><a>1</a></r>')).toEqual([1]);
});

test('stream gives each item before it asks for the input after it', async () => {
  const order = [];
  async function* chunks() {
    for (const chunk of ['<root><a>1</a><a>', '2</a>', '</root>']) {
      order.push('read');
      yield Buffer.from(chunk);
    }
  }
  for await (const item of compile(['//a']).stream(chunks())) order.push(item);
  expect(order).toEqual(['read', '1', 'read', '2', 'read']);
});

test('stream gives the items before a fault, and then throws', async () => {
  const items = [];
  const reading = async () => {
    for await (const item of compile(['//a']).stream(['<r><a>1</a><a></b>'])) items.push(item);
  };
  await expect(reading()).rejects.toBeInstanceOf(JtxError);
  expect(items).toEqual(['1']);
});

test("parse is Jath's call, from the document or from a node", () => {
  const document = new DOMParser().parseFromString(
    '<r xmlns="u"><s id="1"><m>a<![CDATA[b]]></m></s><s id="2"/></r>',
    'text/xml',
  );
  expect(parse(['//s', { id: '@id => int', m: 'm' }], document)).toEqual([
    { id: 1, m: 'ab' },
    { id: 2, m: null },
  ]);
  expect(parse({ id: '@id' }, document, document.documentElement.lastChild)).toEqual({ id: '2' });
});

test.each([
  ['TEMPLATE_INVALID', () => compile({ a: () => 1 })],
  ['USAGE', () => compile('a', { from: 'yaml' })],
  ['USAGE', () => compile('a').run(5)],
  ['USAGE', () => parse('a', '<r/>')],
  ['INPUT_SHAPE', () => compile('$').run('1 2')],
])('misuse is a JtxError: %s', (code, work) => {
  expect(failureOf(work)).toMatchObject({ name: 'JtxError', code });
});

test('a source that fails is a JtxError with its cause, after the items before it', async () => {
  const cause = new Error('the disk is gone');
  async function* chunks() {
    yield '<root><a>1</a>';
    throw cause;
  }
  const items = compile(['//a']).stream(chunks());
  expect((await items.next()).value).toBe('1');
  await expect(items.next()).rejects.toMatchObject({ name: 'JtxError', code: 'FILE_READ', cause });
});

test('values of another realm count as what they are', () => {
  const [regex, bytes, map] = runInNewContext('[/a(b)/, Uint8Array.of(97, 98), new Map()]');
  expect(compile(regex).run(bytes)).toBe('b');
  expect(failureOf(() => library.render('', map))).toMatchObject({ code: 'USAGE' });
});

test('a template may hold itself, in two places and under a header', () => {
  const node = { id: '@id' };
  Object.assign(node, { parts: ['part', node], first: { $in: 'spare', $value: node } });
  const leaf = (id) => ({ id, parts: [], first: null });
  expect(compile({ $from: 'xml', $template: ['/r', node] }).run('<r id="a"><part id="b"/><spare id="c"/></r>')).toEqual(
    [{ id: 'a', parts: [leaf('b')], first: leaf('c') }],
  );
});

test('render flattens on request', () => {
  expect(library.render('{{#@columns}}{{.}};{{/@columns}}', [{ who: { name: 'Ann' } }], { flatten: true })).toBe(
    'who.name;',
  );
});

test.each(['1e999', '-1e-999'])('%s, which no double comes near, is an error', (digits) => {
  expect(failureOf(() => compile('{:number}').run(digits))).toMatchObject({ code: 'VALUE_INVALID' });
  expect(compile('{:number} => string').run(digits)).toBe(digits);
});
