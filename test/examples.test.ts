import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { available, ROOT, shell } from './helpers.js';

const examples = readdirSync(`${ROOT}examples`).map((name) => {
  const folder = `${ROOT}examples/${name}`;
  return { name, folder, expected: readdirSync(folder).find((file) => file.startsWith('expected.')) };
});

test.each(examples)('$name gives its expected output', ({ folder, expected }) => {
  expect(shell('. ./command.sh', folder)).toEqual({
    status: 0,
    stderr: '',
    stdout: readFileSync(`${folder}/${expected}`, 'utf8'),
  });
});

test.runIf(available('command -v xmllint')).each(examples.filter(({ expected }) => expected === 'expected.xml'))(
  'xmllint accepts the output of $name',
  ({ folder }) => {
    expect(shell('. ./command.sh | xmllint --noout -', folder)).toEqual({ status: 0, stdout: '', stderr: '' });
  },
);
