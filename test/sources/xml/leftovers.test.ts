import fc from 'fast-check';
import { expect, test } from 'vitest';
import { summary, withFindings } from '../../findings.js';
import { seeded, transform } from '../../helpers.js';
import { documents, templates } from './generators.js';

test('streaming finds the leftovers that the DOM engine finds, and looking changes no result', () => {
  const options = seeded(700);
  const seen = { match: 0, number: 0 };
  const all = templates({ axes: ['following::', 'preceding::'], fields: ['number(normalize-space(a))'] });
  fc.assert(
    fc.property(all, documents, fc.integer({ min: 1, max: 40 }), (template, xml, step) => {
      const file = JSON.stringify(template);
      const streamed = withFindings(file, xml, { step });
      for (const kind of new Set(streamed.findings.map((finding) => finding.kind))) seen[kind]++;
      expect(streamed.result).toBe(transform(file, xml));
      expect(summary(streamed)).toEqual(summary(withFindings(file, xml, { engine: 'dom' })));
    }),
    options,
  );
  for (const times of Object.values(seen)) expect(times).toBeGreaterThan(options.numRuns / 20);
});
