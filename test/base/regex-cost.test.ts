import { expect, test } from 'vitest';
import { Regex, regexTokens } from '../../src/base/regex.js';
import { safeLength } from '../../src/base/regex-cost.js';

const lengthFor = (source) => safeLength(regexTokens(new Regex(source, '')), false);

test.each(['(a+)+b', '(a|a)*b', '(?:a?){40}a{40}b', '(\\w+ ?)*$', '(?=(a*)*b)', `${'a*'.repeat(9)}b`, '(?:a|ab){2,}c'])(
  '/%s/ can run away, so it is safe on no text',
  (source) => expect(lengthFor(source)).toBe(-1),
);

test.each([
  ['abc|d', 4096],
  ['^\\d+$', 4096],
  ['^\\d+(?:[.,]\\d+)?$', 256],
  ['.*a.*b.*c', 64],
])('/%s/ is safe up to %d characters', (source, length) => expect(lengthFor(source)).toBe(length));
