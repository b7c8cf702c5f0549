import { expect, test } from 'vitest';
import { serialize } from '../../src/index.js';
import { failureOf } from '../helpers.js';

test('with no rules, elements are named after types and nulls are left out', () => {
  expect(serialize({ a: ['x', 1, true, null], b: { $type: 'Cat' } })).toBe(
    '<Object><Array><String>x</String><Number>1</Number><Boolean>true</Boolean></Array><Cat/></Object>',
  );
});

test("a member's rule beats its value's __def__", () => {
  const rules = { Object: { a: { nodename: 'mine' } }, String: { __def__: { nodename: 'text' } } };
  expect(serialize({ a: '1', b: '2' }, { rules })).toBe('<Object><mine>1</mine><text>2</text></Object>');
});

test('namespaces are declared on the root, and an attribute never takes the default one', () => {
  const rules = {
    Object: { __def__: { namespace: 'u' }, a: { nodetype: 'attribute', namespace: 'u' }, b: { namespace: '' } },
  };
  expect(serialize({ a: 1, b: 2 }, { rules, namespaces: { u: '' } })).toBe(
    '<Object xmlns="u" xmlns:ns1="u" ns1:a="1"><b xmlns="">2</b></Object>',
  );
});

test.each([
  ['a type that is no XML name', { a: [{ $type: 'a b' }] }, {}, '$.a[0]'],
  ['a member that is no XML name', { '1st': 1 }, { Object: { '1st': {} } }, "$['1st']"],
  ['an attribute twice', { a: 1, b: 2 }, { Number: { __def__: { nodetype: 'attribute' } } }, '$.b'],
  ['a list as an attribute', { a: [] }, { Object: { a: { nodetype: 'attribute' } } }, '$.a'],
])('%s is an error', (_, data, rules, path) => {
  expect(failureOf(() => serialize(data, { rules }))).toMatchObject({ code: 'OUTPUT_INVALID', location: { path } });
});

test('indenting adds no blanks at any depth under text', () => {
  const rules = { P: { text: { nodetype: 'content' } } };
  expect(serialize({ $type: 'P', text: 'a', list: [1] }, { rules, pretty: true })).toBe(
    '<P>a<Array><Number>1</Number></Array></P>',
  );
});
