// Patterns with optional parts, against a matcher that tries each choice in turn, in the order that the manual gives.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { seeded } from '../../helpers.js';

const FITS = { word: /^\S+$/, text: /^/, int: /^\d+$/ };

/** Calls `then` with each place where `parts` can end, in order of preference, until it gives a result. */
function match([part, ...rest], line, at, values, then) {
  if (part === undefined) return then(at, values);
  const goOn = (to, found = values) => match(rest, line, to, found, then);
  if (Array.isArray(part)) return match(part, line, at, values, goOn) ?? goOn(at);
  if (part === ' ') {
    const blanks = /^ */.exec(line.slice(at))[0].length;
    for (let length = blanks; length > 0; length--) {
      const result = goOn(at + length);
      if (result) return result;
    }
    return undefined;
  }
  if (typeof part === 'string') return line.startsWith(part, at) ? goOn(at + part.length) : undefined;
  for (let to = at; to <= line.length; to++) {
    const text = line.slice(at, to);
    if (!FITS[part.type].test(text) || (part.type === 'int' && /\d/.test(line[to] ?? ''))) continue;
    const result = goOn(to, { ...values, [part.name]: part.type === 'int' ? Number(text) : text.trim() });
    if (result) return result;
  }
  return undefined;
}

const hole = fc.constantFrom('word', 'word', 'int', 'text').map((type) => ({ type }));
const step = fc
  .tuple(fc.constantFrom([':'], ['%'], [' ', '>'], [' ', 'via', '=']), hole)
  .map(([marks, next]) => [...marks, next]);
const optional = fc.tuple(step, fc.option(step, { freq: 2 })).map(([own, inner]) => [inner ? [...own, inner] : own]);
const patterns = fc
  .tuple(hole, fc.array(fc.oneof(optional, optional, step), { minLength: 1, maxLength: 4 }))
  .map(([first, rest]) => {
    const names = [];
    const named = (part) =>
      Array.isArray(part)
        ? part.map(named)
        : part.type
          ? { ...part, name: `h${names.push(`h${names.length + 1}`)}` }
          : part;
    return { parts: named([first, ...rest.flat()]), names };
  });
const lines = fc.string({
  unit: fc.constantFrom('a', '7', ':b', ':3', '%c', ' >d', '  >4', ' via=e', ' via=5', ' '),
  minLength: 1,
  maxLength: 6,
});

const written = (parts) =>
  parts
    .map((part) => (Array.isArray(part) ? `{?${written(part)}?}` : part.type ? `{${part.name}:${part.type}}` : part))
    .join('');

test('a pattern with optional parts gives what a plain search gives', () => {
  const options = seeded(1500);
  let withAbsentPart = 0;
  fc.assert(
    fc.property(patterns, fc.array(lines, { minLength: 8 }), ({ parts, names }, tails) => {
      const pattern = `^${written(parts)}$`;
      const { run } = compile([pattern, '@*'], { onWarning() {} });
      for (const line of tails.map((tail) => `1${tail}`)) {
        const found = match(parts, line, 0, {}, (at, values) => (line.slice(at).trim() === '' ? values : undefined));
        if (found && names.some((name) => !(name in found))) withAbsentPart++;
        const wanted = found ? [Object.fromEntries(names.map((name) => [name, found[name] ?? null]))] : [];
        expect(run(line), `${pattern} on ${line}`).toEqual(wanted);
      }
    }),
    options,
  );
  expect(withAbsentPart).toBeGreaterThan(options.numRuns / 2);
});
