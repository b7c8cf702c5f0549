import { expect, test } from 'vitest';
import { groupsOf, matchValue } from '../../src/base/regex/capture.js';
import { failureOf, transform } from '../helpers.js';

const SOURCE = '(?<a>x)|(?<a>y)';

test('a name in two alternatives is the group that took part', () => {
  // What an engine that allows this gives for "x".
  const match = Object.assign(['x', 'x', undefined], { groups: { a: 'x' } });
  const { names, numbers, count, captures } = groupsOf({
    groups: () => ({ count: 2, names: ['a', 'a'], numbers: [1, 2] }),
  });
  expect(matchValue(names, numbers, count)(captures(match))).toEqual({ a: 'x' });
});

test('such a regex is read rightly, or else refused', () => {
  const run = () => transform(`[null, [/${SOURCE}/], [/${SOURCE}/, "@a"], ". => match(/${SOURCE}/)"]`, 'xy');
  if (failureOf(() => new RegExp(SOURCE)))
    expect(failureOf(run)).toMatchObject({ message: expect.stringContaining('invalid regex') });
  else expect(run()).toBe('[[{"a":"x"},{"a":"y"}],["x","y"],{"a":"x"}]');
});
