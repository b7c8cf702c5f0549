import fc from 'fast-check';
import { test } from 'vitest';
import { joined, pick, several } from '../arbitraries.js';
import { folderWith, seeded, shell } from '../helpers.js';
import { expectAgreement, hasReference } from './reference.js';

const template = (key, name, mark) =>
  `Value ${key}ID (\\d)\nValue ${name} (\\w+)\n\nStart\n  ^${mark} \${ID} \${${name}} -> Record\n`;
// CliTable fails on a name that is part of another.
const FILES = {
  a: template('Key ', 'ALPHA', 'a'),
  b: template('Key ', 'BETA', 'b'),
  c: template('', 'GAMMA', '[bc]'),
  d: template('', 'List DELTA', '[ac]').replace('{List DELTA}', '{DELTA}'),
  index: `# A note
Template, Hostname, Platform, Command

a:b, .*, ios, sh[[ow]] ip int[[erface]] br[[ief]]
c:d, .*, ios, sh[[ow]] ip int[[erface]]
c:a:d, .*, (ios|nxos), sh[[ow]] (ver[[sion]]|all)$
b:d:a, .*, nx, sh[[ow]] ip
d, .*, .*os, sh[[ow]]
`,
};
const line = joined(pick('a ', 'b ', 'c '), pick('1 ', '2 ', '3 '), pick('x', 'y', 'z'), '\n');
const command = joined(
  pick('sh ', 'sho ', 'show ', 'show ', 's '),
  pick('ip int br', 'ip interface brief', 'ip inte', 'vers', 'all', 'version 2'),
);

test.skipIf(!hasReference)('jtx ntc chooses and merges templates as CliTable does', { timeout: 60_000 }, () => {
  const given = fc.tuple(pick(folderWith(FILES)), pick('ios', 'ios_xe', 'nxos'), command, several(line, 3, 8));
  expectAgreement('index', fc.sample(given, seeded(16)), (folder, platform, words, text) => {
    const { status, stdout } = shell(`jtx ntc ${platform} '${words}' --templates .`, folder, text);
    return status === 0 ? JSON.parse(stdout) : 'refused';
  });
});
