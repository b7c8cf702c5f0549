import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../src/index.js';
import { failureOf, ROOT } from './helpers.js';

test.each([
  [
    'nmap',
    '<nmaprun><host><status state="up"/></host><runstats><finished exit="error" errormsg="no route"/></runstats></nmaprun>',
    [{ state: 'up' }],
    /ended in an error.*"no route"/,
  ],
  ['junit', '<testsuite><testcase time="soon"/></testsuite>', [{ time: null }], /not a number.*"soon"/],
  ['junit', '<testsuite><testcase status="odd"/></testsuite>', [{ status: 'passed' }], /taken as passed.*"odd"/],
  ['rss', '<rss><channel><link>a</link><link>b</link></channel></rss>', { link: 'a' }, /second match.*"b"/],
  [
    'camt053',
    '<BkToCstmrStmt><Stmt><Ntry><Amt>5</Amt><CdtDbtInd>D</CdtDbtInd></Ntry></Stmt></BkToCstmrStmt>',
    [{ entries: [{ amount: 5 }] }],
    /sign may be wrong/,
  ],
  [
    'svn-log',
    '<log><logentry><revprops><property name="p" encoding="base64">/w==</property></revprops></logentry></log>',
    [{ properties: { p: '/w==' } }],
    /stays encoded/,
  ],
])('%s says what it doubts in %s', (name, input, result, warning) => {
  const template = JSON.parse(readFileSync(`${ROOT}templates/${name}.json`, 'utf8'));
  const warnings = [];
  expect(compile(template, { onWarning: (text) => warnings.push(text) }).run(input)).toMatchObject(result);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect(failureOf(() => compile(template, { exact: true }).run(input))).toMatchObject({ code: 'INPUT_UNREAD' });
});
