import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { available, folderWith, shell } from '../helpers.js';
import { zipOf } from '../input/make-zip.js';

const FILES = { 'd/1.xml': '<r><o>1</o></r>', 'd/2.xml': '<r><o>2</o></r>' };
const LIST = `jtx -e '["//o => int"]'`;
const folder = folderWith({
  ...FILES,
  'e.zip': zipOf(FILES),
  'mixed.zip': zipOf({ 'a.xml.gz': gzipSync(FILES['d/1.xml']), 'in.zip': zipOf({ 'bad.xml': '<r>\n<o>x</o></r>' }) }),
  'json.zip': zipOf({ 'a.json': '[{"k":1}]' }),
  // Too large for a pipe's copy to stay in memory.
  'large.zip': zipOf([
    { name: 'noise', data: randomBytes(1 << 21), method: 0 },
    { name: 'a.xml', data: FILES['d/2.xml'] },
  ]),
  't.textfsm': 'Value N (\\d)\n\nStart\n  ^<r><o>$N -> Record\n',
});

test.each([
  [`${LIST} e.zip d/1.xml`, '[1]\n[2]\n[1]\n'],
  [`${LIST} --concat < e.zip`, '[1,2]\n'],
  [`{ head -c 1 e.zip; sleep 0.3; tail -c +2 e.zip; } | ${LIST} --concat`, '[1,2]\n'],
  [`cat large.zip | ${LIST} --member a.xml`, '[2]\n'],
  [`${LIST} --member '2.*' --member 'd/1*' --concat <(cat e.zip)`, '[1,2]\n'],
  [`jtx -e '["/r", {o: "o"}]' --member 2.xml --file-field f e.zip`, '[{"f":"e.zip/d/2.xml","o":"2"}]\n'],
  [`jtx select //o --member '*.gz' mixed.zip`, '["1"]\n'],
  ['jtx -t t.textfsm --concat e.zip', '[{"n":"1"},{"n":"2"}]\n'],
  [`jtx explain -e '["//o"]' e.zip | grep ^In`, 'In e.zip/d/1.xml:\nIn e.zip/d/2.xml:\n'],
  ['cmp <(jtx infer e.zip) <(jtx infer d/*) && cmp <(jtx auto e.zip) <(jtx auto d/*) && echo same', 'same\n'],
  [`jtx render -e '{{#.}}{{k}}{{/.}}' json.zip`, '1\n'],
  ['jtx join --on k json.zip json.zip', '[{"k":1}]\n'],
  [
    `jtx play --member 2.xml e.zip -o - | grep -o '"file":"e.zip"\\|"member":"d/2.xml"' | sort`,
    '"file":"e.zip"\n"member":"d/2.xml"\n',
  ],
])('%s', (script, stdout) => {
  expect(shell(script, folder)).toMatchObject({ status: 0, stdout });
});

test.each([
  [`${LIST} --concat mixed.zip`, /^jtx: mixed\.zip\/in\.zip\/bad\.xml:2:1: "x"/],
  [`${LIST} --member '*.csv' e.zip`, /^jtx: e\.zip: no file .* matches \*\.csv\n {2}It holds d\/1\.xml, d\/2\.xml\./],
  [`head -c -1 e.zip | ${LIST}`, /^jtx: <stdin>: the zip archive is damaged or cut short/],
])('%s fails', (script, message) => {
  expect(shell(script, folder)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

describe.skipIf(!available('command -v zip && command -v python3'))('archives that other tools make', () => {
  const python = (method: string, isWide: string) =>
    `python3 -c '
import sys, zipfile
with zipfile.ZipFile(sys.stdout.buffer, "w", zipfile.${method}) as archive:
    for name in ("d/1.xml", "d/2.xml"):
        with archive.open(name, "w", force_zip64=${isWide}) as member: member.write(open(name, "rb").read())'`;

  test.each([
    'zip -q a.zip d d/*',
    'zip -q -0 a.zip d/*',
    'zip -q -fz a.zip d/*',
    'zip -q - d/* | cat > a.zip',
    'echo a comment | zip -q -z a.zip d/*',
    'ln -s 1.xml d/link; zip -q -y a.zip d/*',
    `${python('ZIP_DEFLATED', 'True')} > a.zip`,
    `${python('ZIP_DEFLATED', 'True')} | cat > a.zip`,
    `${python('ZIP_STORED', 'False')} | cat > a.zip`,
  ])('%s', (make) => {
    expect(shell(`${make}; ${LIST} --concat a.zip`, folderWith(FILES))).toMatchObject({ status: 0, stdout: '[1,2]\n' });
  });

  test.each([
    ['zip -q -P secret a.zip d/*', 'encrypted'],
    [`${python('ZIP_BZIP2', 'False')} > a.zip`, 'bzip2'],
    ['seq 100000 > n; zip -q -0 -s 64k a.zip n', 'split'],
  ])('%s is refused', (make, word) => {
    const expected = { status: 1, stdout: '', stderr: expect.stringContaining(word) };
    expect(shell(`${make}; ${LIST} a.zip`, folderWith(FILES))).toMatchObject(expected);
  });
});
