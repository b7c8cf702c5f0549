import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Regex, regexTokens } from '../../src/base/regex.js';
import { safeLength } from '../../src/base/regex-facts.js';
import { mapGuarded } from '../../src/base/regex-guard.js';
import { failureOf, seeded } from '../helpers.js';

const lengthFor = (source) => safeLength(regexTokens(new Regex(source, '')), false);

test.each(['(a+)+b', '(a|a)*b', '(?:a?){40}a{40}b', '(\\w+ ?)*$', '(?=(a*)*b)', `${'a*'.repeat(9)}b`, '(?:a|ab){2,}c'])(
  '/%s/ can run away, so it is safe on no text',
  (source) => expect(lengthFor(source)).toBe(-1),
);

test.each([
  ['\\d+:\\d+:\\d+:', 1024],
  ['\\S+:\\S+:\\S+:', 64],
  ['abc|d', 1 << 17],
  ['^\\d+$', 4096],
  ['^\\d+(?:[.,]\\d+)?$', 256],
  ['.*a.*b.*c', 64],
])('/%s/ is safe up to %d characters', (source, length) => expect(lengthFor(source)).toBe(length));

test('a regex that has been searched often still matches as the engine does', () => {
  const atom = fc.constantFrom(
    'a',
    'b',
    'ab',
    '\\n',
    '\\.',
    '.',
    '[ab]',
    '^',
    '$',
    '|',
    '(?<n>a|b)',
    '(?=b)',
    '(?:a\\n)',
    '(b)\\1',
    '\\k',
  );
  const sources = fc.array(fc.tuple(atom, fc.constantFrom('', '', '', '?', '*', '{0}')), {
    minLength: 1,
    maxLength: 5,
  });
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'B', '.', '\n', '\u2028', 'k') }), {
    minLength: 10,
  });
  fc.assert(
    fc.property(sources, fc.constantFrom('', 'm', 'mi'), texts, (parts, flags, samples) => {
      const source = parts.flat().join('');
      fc.pre(failureOf(() => new RegExp(source)) === undefined);
      const regex = new Regex(source, flags);
      mapGuarded(Array(250).fill(''), (text) => regex.find(text));
      const plain = (match) => match && [match.index, ...match];
      expect(mapGuarded(samples, (text) => [plain(regex.find(text)), regex.test(text)])).toEqual(
        samples.map((text) => new RegExp(source, flags).exec(text)).map((match) => [plain(match), match !== null]),
      );
    }),
    seeded(600),
  );
});
