// A page's console blocks run in order in one folder, where "$ cat FILE" makes the file and "…" is any text.
// In a js block, the comment after each console.log is what it prints.
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { EXIT_STATUS } from '../src/base/errors.js';
import { escapeRegex } from '../src/base/regex/regex.js';
import { FILTERS } from '../src/template/filters/catalogue.js';
import { available, folderWith, ROOT, shell } from './helpers.js';

const read = (page) => readFileSync(ROOT + page, 'utf8');
const files = ['README.md', 'CONTRIBUTING.md', ...readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)];
const pages = files.filter((file) => file.endsWith('.md'));
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text);

test.each(pages.filter((page) => blocksOf(page, 'console').length > 0))('the commands in %s', (page) => {
  const folder = folderWith();
  symlinkSync(`${ROOT}examples`, `${folder}/examples`);
  for (const [, command, output] of blocksOf(page, 'console')
    .join('')
    .matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const shown = new RegExp(`^${output.split('…').map(escapeRegex).join('.*')}$`, 's');
    const script = `ifconfig() { cat examples/ifconfig/input.txt; }; exec 2>&1; ${command}`;
    if (/^cat \S+$/.test(command)) writeFileSync(join(folder, command.slice(4)), output);
    else if (!command.startsWith('parallel') || available('parallel --version | grep GNU')) {
      const { stdout } = shell(script, folder);
      expect(shown.test(stdout) ? output : stdout, command).toBe(output);
    }
  }
});

test.each(pages.flatMap((page) => blocksOf(page, 'js').map((code) => ({ page, code }))))(
  'the code in $page',
  ({ code }) => {
    const printed = [...code.matchAll(/console\.log.* \/\/ (.*\n)/g)].map(([, line]) => line).join('');
    expect(shell('node --input-type=module', ROOT, code)).toEqual({ status: 0, stdout: printed, stderr: '' });
  },
);

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(ROOT + target) && (!anchor || anchorsOf(target).includes(anchor));
}

test('every link within the project leads to a file, and to a heading if it names one', () => {
  const dead = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)]+)/g)]
      .filter(([, link]) => !leadsSomewhere(page, link))
      .map(([, link]) => `${page}: ${link}`),
  );
  expect(dead).toEqual([]);
});

test('every filter and error code is in the manual', () => {
  expect(Object.keys(FILTERS).filter((name) => !new RegExp(`\`${name}[\`(]`).test(read('docs/templates.md')))).toEqual(
    [],
  );
  expect(Object.keys(EXIT_STATUS).filter((code) => !read('docs/limits-and-errors.md').includes(code))).toEqual([]);
});
