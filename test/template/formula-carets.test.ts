import { expect, test } from 'vitest';
import { errorLines } from '../../src/cli/report.js';
import { failureOf, transform } from '../helpers.js';

test.each([
  ['1 + qty', 'qty'],
  ['1 + * 2', '*'],
  ['1 + eval(2)', 'eval'],
  ['1 + 2 => fixd(2)', 'fixd'],
])('the caret in %s stands under %s', (formula, fault) => {
  const lines = errorLines(failureOf(() => transform(`{a: "/r", x: {$calc: "${formula}"}}`, '<r/>')))
    .join('\n')
    .split('\n');
  const at = lines.findIndex((line) => line.trim() === '^');
  expect(lines[at].indexOf('^')).toBe(lines[at - 1].indexOf(fault));
});
