import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mostSteps, safeLengths } from '../../src/base/regex/cost.js';
import { mapGuarded } from '../../src/base/regex/guard.js';
import { Regex, regexTokens } from '../../src/base/regex/regex.js';
import { regexTree } from '../../src/base/regex/tree.js';
import { failureOf, seeded } from '../helpers.js';

const treeOf = (source) => regexTree(regexTokens(new Regex(source, '')), '').root;
const lengthFor = (source) => safeLengths(treeOf(source)).anywhere;

test.each(['(a+)+b', '(a|a)*b', '(?:a?){40}a{40}b', '(\\w+ ?)*$', '(?=(a*)*b)', `${'a*'.repeat(9)}b`, '(?:a|ab){2,}c'])(
  '/%s/ can run away, so it is safe on no text',
  (source) => expect(lengthFor(source)).toBe(-1),
);

test.each([
  ['\\d+:\\d+:\\d+:', 4096],
  ['\\S+:\\S+:\\S+:', 64],
  ['abc|d', 1 << 17],
  ['^\\d+(?:[.,]\\d+)?$', 4096],
  ['.*a.*b.*c', 64],
  ['(?:\\w+ )*;', 256],
])('/%s/ is safe up to %d characters', (source, length) => expect(lengthFor(source)).toBe(length));

test('a repeat that may not stop short has one way to end, unless its classes are not known', () => {
  const source = `${'a+(?!a)a?'.repeat(9)}b`;
  expect(lengthFor(source)).toBeGreaterThan(0);
  expect(lengthFor(source.replaceAll('!a', '!b'))).toBe(-1);
  expect(safeLengths(regexTree(regexTokens(new Regex(source.replaceAll('!a', '!b'), 'u')), 'u').root).anywhere).toBe(
    -1,
  );
});

/** Regexes as their source, with a naive backtracking matcher that counts each test of a character. */
const { regex: counted } = fc.letrec((tie) => {
  const char = fc.constantFrom('a', 'b', '[ab]', '[^a]', '.').map((source) => ({
    source,
    match: (run, at, next) => ++run.steps > 0 && new RegExp(source).test(run.text[at] ?? '') && next(at + 1),
  }));
  const end = fc.constant({ source: '$', match: (run, at, next) => at === run.text.length && next(at) });
  const either = fc.tuple(tie('regex'), tie('regex')).map(([one, other]) => ({
    source: `(?:${one.source}|${other.source})`,
    match: (...args) => one.match(...args) || other.match(...args),
  }));
  const look = fc.tuple(fc.constantFrom('=', '!', '!'), fc.oneof(char, tie('regex'))).map(([mark, inner]) => ({
    source: `(?${mark}${inner.source})`,
    match: (run, at, next) => inner.match(run, at, () => true) === (mark === '=') && next(at),
  }));
  const ranges = fc.constantFrom([0, 1], [0, 99], [1, 99], [2, 3]);
  const repeat = fc.tuple(fc.oneof(char, tie('regex')), ranges, fc.boolean()).map(([body, [least, most], isLazy]) => ({
    source: `${/^(?:.|\[...?\])$/.test(body.source) && body.source !== '$' ? body.source : `(?:${body.source})`}{${least},${most}}${isLazy ? '?' : ''}`,
    match(run, start, next) {
      const from = (at, turns) => {
        const again = () =>
          turns < most && body.match(run, at, (to) => (to > at || turns < least) && from(to, turns + 1));
        const stop = () => turns >= least && next(at);
        return isLazy ? stop() || again() : again() || stop();
      };
      return from(start, 0);
    },
  }));
  const part = fc.oneof({ maxDepth: 3, depthIdentifier: 'part' }, char, repeat, repeat, either, look, end);
  const regex = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => ({
    source: parts.map(({ source }) => source).join(''),
    match: (run, at, next) =>
      parts.reduceRight(
        (rest, { match }) =>
          (to) =>
            match(run, to, rest),
        next,
      )(at),
  }));
  return { regex };
});

test('no match takes more steps than its bound', () => {
  const texts = fc.tuple(fc.constantFrom('a', 'b', 'ab', 'aab'), fc.stringMatching(/^[abc]{0,3}$/));
  fc.assert(
    fc.property(counted, texts, ({ source, match }, [unit, tail]) => {
      const run = { text: unit.repeat(12).slice(0, 12) + tail, steps: 0 };
      const bound = mostSteps(treeOf(source), run.text.length);
      fc.pre(bound < 1e6);
      expect(match(run, 0, () => true)).toBe(new RegExp(source, 'y').test(run.text));
      expect(run.steps).toBeLessThanOrEqual(bound);
    }),
    seeded(1500),
  );
});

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
    '(?<=a\\n?)',
    '(?:b|$)',
    '[^a]',
    '\\b',
  );
  const sources = fc.array(fc.tuple(atom, fc.constantFrom('', '', '', '?', '*', '{0}', '{4}', '{4,}?', '{4,5}')), {
    minLength: 1,
    maxLength: 5,
  });
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', 'B', '.', '\n', '\n', '\u2028', 'k') }), {
    minLength: 10,
  });
  fc.assert(
    fc.property(
      fc.constantFrom('', '^', '$'),
      sources,
      fc.constantFrom('', 'm', 'mi', 'ms'),
      texts,
      (start, parts, flags, samples) => {
        const source = start + parts.flat().join('');
        fc.pre(failureOf(() => new RegExp(source)) === undefined);
        const regex = new Regex(source, flags);
        mapGuarded(Array(1000).fill(''), (text) => [regex.find(text, 1), regex.plain.find(text, 1)]);
        const native = (text, lastIndex) => Object.assign(new RegExp(source, `${flags}g`), { lastIndex }).exec(text);
        const plain = (match) => match && [match.index, ...match];
        expect(
          mapGuarded(samples, (text) => [plain(regex.find(text)), regex.test(text), plain(regex.find(text, 2))]),
        ).toEqual(samples.map((text) => [plain(native(text, 0)), native(text, 0) !== null, plain(native(text, 2))]));
        const plainSamples = samples.map((text) => text.replaceAll('\u2028', 'aaaa'));
        expect(mapGuarded(plainSamples, (text) => plain(regex.plain.find(text)))).toEqual(
          plainSamples.map((text) => plain(native(text, 0))),
        );
      },
    ),
    seeded(600),
  );
});
