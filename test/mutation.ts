import fc from 'fast-check';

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
