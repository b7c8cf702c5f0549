import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { available, ROOT } from '../helpers.js';

export const hasReference = available('/usr/bin/python3 -c "import textfsm"');

/** Puts all the cases to one Python process, and shows the shortest on which `ours` answers otherwise. */
export function expectAgreement(kind, cases, ours) {
  const options = { input: JSON.stringify(cases), encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  const answers = JSON.parse(
    execFileSync('/usr/bin/python3', [join(ROOT, 'test/textfsm/reference.py'), kind], options),
  );
  const differences = cases
    .map((given, at) => [given, ours(...given), answers[at]].map((part) => JSON.stringify(part)))
    .filter(([, found, wanted]) => wanted !== 'null' && found !== wanted)
    .map(([given, found, wanted]) => `${given} gives ${found}, not ${wanted}`)
    .sort((a, b) => a.length - b.length);
  expect(differences.slice(0, 12)).toEqual([]);
  expect(answers.filter((answer) => Array.isArray(answer) && answer.some(Boolean)).length).toBeGreaterThan(
    cases.length / 8,
  );
}
