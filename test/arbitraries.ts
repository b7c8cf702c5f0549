import fc from 'fast-check';

export const pick = (...choices) => fc.constantFrom(...choices);
export const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? pick(part) : part))).map((all) => all.join(''));
export const several = (part, minLength, maxLength, separator = '') =>
  fc.array(part, { minLength, maxLength }).map((all) => all.join(separator));
export const rarely = (rare, usual, weight = 40) => fc.oneof(rare, { arbitrary: usual, weight });

/** Texts from `samples`, with up to three places cut, doubled or given one of `marks`. */
export function mutated(samples: fc.Arbitrary<string>, marks: string[]) {
  const edit = fc.record({ at: fc.noBias(fc.nat()), cut: fc.nat(3), put: fc.constantFrom('', undefined, ...marks) });
  return fc.tuple(samples, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([sample, edits]) =>
    edits.reduce((text, { at, cut, put }) => {
      const start = at % (text.length + 1);
      return text.slice(0, start) + (put ?? text.slice(start, start + 8)) + text.slice(start + cut);
    }, sample),
  );
}
