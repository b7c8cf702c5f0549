// biome-ignore-all lint/suspicious/noTemplateCurlyInString: TextFSM writes its values so

import fc from 'fast-check';
import { test } from 'vitest';
import { JtxError } from '../../src/base/errors.js';
import { resultsOf } from '../../src/template/run/job.js';
import { textFsmJob } from '../../src/textfsm/job.js';
import { parseFsm } from '../../src/textfsm/template.js';
import { joined, pick, rarely, several } from '../arbitraries.js';
import { seeded } from '../helpers.js';
import { expectAgreement, hasReference } from './reference.js';

const options = fc
  .shuffledSubarray(['Filldown', 'Fillup', 'Key', 'Required', 'List'], { maxLength: 3 })
  .map((all) => (all.length > 0 ? `${all} ` : ''));
// TextFSM judges a value by counting its parentheses, so none here is escaped or in a class.
const value = (name) =>
  joined(
    'Value ',
    rarely(pick('Lost ', 'Key,Key ', ' ', 'Key, List '), options, 150),
    `${name} `,
    rarely(
      pick('\\d', '(a', '(a)|(b)', ' (a)', '(a) ', '(a)?', '(?:a)'),
      pick('(\\w+)', '(\\S*)', '(\\d+)', '(.*)', '(a|b c)', '(\\w(\\w)?)', `((?P<${name}x>\\w)(?P<${name}y>\\d)?)`),
      60,
    ),
    rarely(pick('\n# note\n', '\r\n'), pick('\n'), 8),
  );
const action = rarely(
  pick(
    ' -> Continue Other',
    ' -> Lost',
    ' -> Record.Next',
    ' ->',
    ' ->Record',
    '-> Record',
    ' -> Error.Record',
    ' -> Error "no way"',
    ' -> Error',
    ' -> Error Word',
    ' -> End',
    ' -> EOF',
    ' -> Record End',
    ' -> Record EOF',
    ' -> "a"',
    '  ->  Next  Other',
  ),
  fc.oneof(
    pick('', ' -> Record', ' -> Record', ' -> Other', ' -> Start', ' -> Clear', ' -> Clearall', ' -> Record Other'),
    joined(' -> ', pick('Next', 'Continue', 'Continue'), pick('', '.Record', '.NoRecord', '.Clear', '.Clearall')),
  ),
  12,
);
const pattern = rarely(
  pick('$Z', 'a$', '${A}${A}', '(', '${A', '$1'),
  pick(
    '${A}',
    '$B',
    '${A} ${B}',
    'a ${C}$$',
    '\\s*${B}\\s*$$',
    '(?:${A}|-${C})',
    'b(\\s+$C)?',
    '.*?${C}',
    '$$',
    '1',
    '',
    '(?P<B>.)',
    '(?:${A}\\s?)+',
  ),
  100,
);
const rule = joined(rarely(pick('', '   ', '\t', ' ', '  # '), pick('  '), 50), '^', pattern, action, '\n');
const template = joined(
  rarely(pick('# note\n', '\n'), pick('')),
  ...['A', 'B', 'C'].map(value),
  '\nStart\n',
  several(rule, 1, 4),
  pick('\nOther\n', '\n \n# note\nOther \n'),
  several(rule, 0, 3),
  rarely(
    pick('\nEOF\n', '\nEOF', '\nEnd\n', '\nEnd\n  ^a\n', '\nEOF\n  ^a\n', '\nStart\n', '\nRecord\n', '\nx y\n'),
    pick(''),
    5,
  ),
);
const lineEnd = rarely(pick('\r\n', ...'\r\v\f\x1c\x1d\x1e\x85\u2028\u2029'), pick('\n'), 4);
const line = several(pick('a', 'b', 'c', '1', 'a1', '23', '-4', '', 'é٣', '😀', '\xa0'), 0, 3, ' ');
const input = joined(several(joined(line, lineEnd), 0, 9), line);

function rows(source, text) {
  try {
    const pieces = text.match(new RegExp(`.{1,${[1, 3, 1000][text.length % 3]}}`, 'gsu')) ?? [];
    return resultsOf(textFsmJob([parseFsm(source)], {}), pieces, { warn() {} })[0];
  } catch (error) {
    if (error instanceof JtxError) return error.code;
    throw error;
  }
}

test.skipIf(!hasReference)(
  'a template gives the rows of TextFSM, or fails as it does there',
  { timeout: 60_000 },
  () => {
    expectAgreement('template', fc.sample(fc.tuple(template, input), seeded(1000)), rows);
  },
);
