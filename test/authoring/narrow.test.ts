import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fitting } from '../../src/authoring/auto/fit.js';
import { mayFit } from '../../src/authoring/auto/narrow.js';
import { ROOT } from '../helpers.js';

const candidates = readdirSync(`${ROOT}templates`)
  .filter((file) => file.endsWith('.json'))
  .map((file) => ({ name: file.replace('.json', ''), text: readFileSync(`${ROOT}templates/${file}`, 'utf8') }));
const mayRead = (candidate, text) => mayFit(candidate, text.match(/[^\n]*\n/g), text);

function samplesOf({ text }) {
  const { $topic, $tests = [] } = JSON.parse(text);
  return ($topic === 'XML' ? [] : $tests).map(({ input, inputFile }) => {
    const sample = inputFile ? readFileSync(`${ROOT}templates/${inputFile}`, 'utf8') : [input].flat().join('\n');
    return `${sample.replace(/\r/g, '').replace(/\n$/, '')}\n`;
  });
}

// The choice is made among those that fit, so it is the same if none that is ruled out fits.
test.each(candidates)('no template that fits a sample of $name is ruled out', (own) => {
  for (const sample of samplesOf(own)) {
    const ruledOut = candidates.filter((candidate) => !mayRead(candidate, sample));
    expect(fitting(Buffer.from(sample), ruledOut, undefined, () => true)).toEqual([]);
  }
});

test('most templates are ruled out for a table that none reads', () => {
  const left = candidates.filter((candidate) => mayRead(candidate, 'KILN   HEAT\neast   900\n'));
  expect(left.length).toBeLessThan(candidates.length / 2);
});

test.each([
  [{ $template: ['^kiln {a}{? at {b}?}$'] }, 'kiln 1\n'],
  [{ $template: ['^{{{a}}} {b}'] }, '{1} 2\n'],
  [{ $ignore: ['^# {:rest}'], $template: ['^kiln {a}'] }, '# note\nkiln 1\n'],
  [{ $template: ['/^(?<a>\\w+)\\nkiln$/'] }, 'east\nkiln\n'],
  [{ $template: ['/^KILN (?<a>\\d)/i'] }, 'kiln 1\n'],
  [{ $template: [{ $table: { header: '^KILN HEAT' } }] }, '```text\nKILN   HEAT\na      1\n```\n'],
])('%j is kept for %j', (template, sample) => {
  expect(mayRead({ name: 'own', text: JSON.stringify(template) }, sample)).toBe(true);
});
