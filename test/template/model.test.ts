import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withFindings } from '../findings.js';
import { failureOf, seeded, transform } from '../helpers.js';
import { documents, write } from '../sources/json/model.js';
import { fileOf, outcomeOf, templates } from './model.js';

test('the directives on JSON give what the manual says, and pass over the same second matches', () => {
  const options = seeded(2000);
  const seen = { results: 0, faults: 0, seconds: 0 };
  fc.assert(
    fc.property(templates, documents, (template, document) => {
      const [file, input] = [fileOf(template), write(document)];
      const { value, faults, seconds } = outcomeOf(template, document);
      const label = `${file} on ${input}`;
      seen[faults.length > 0 ? 'faults' : seconds > 0 ? 'seconds' : 'results']++;
      if (faults.length > 0) {
        expect(faults, label).toContain(failureOf(() => transform(file, input))?.code);
        return;
      }
      expect(transform(file, input), label).toBe(write(value));
      const { result, findings } = withFindings(file, input);
      // A result may hold one part of the input twice, and $then notes a second match in it only once.
      const counted = (times: number) => (file.includes('$then') ? Math.sign(times) : times);
      expect({ result, seconds: counted(findings.filter(({ kind }) => kind === 'match').length) }, label).toEqual({
        result: write(value),
        seconds: counted(seconds),
      });
    }),
    options,
  );
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(options.numRuns / 20);
});
