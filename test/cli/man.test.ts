import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { available, ROOT, shell } from '../helpers.js';

const PAGE = `${ROOT}dist/jtx.1`;

test('the man page has every command and flag that completion offers', () => {
  const page = readFileSync(PAGE, 'utf8').replaceAll('\\-', '-');
  const lines = [...shell('jtx completion bash').stdout.matchAll(/^ +(\w+)\) flags="(.*?) --help"/gm)];
  expect(lines.length).toBeGreaterThan(8);
  for (const [, name, flags] of lines) {
    const section = page.split('\n.SS ').find((part) => part.startsWith(`"jtx ${name} `));
    for (const flag of flags.split(' ')) expect(section, name).toContain(flag);
  }
});

test.runIf(available('command -v groff'))('groff sets the man page without a warning', () => {
  const { stdout, stderr } = shell(`groff -man -ww -Tascii -P-cbou ${PAGE}`);
  expect(stderr).toBe('');
  expect(stdout).toContain(`jtx -e '["$.items[*]", {name: "metadata.name"}]' pods.json`);
});
