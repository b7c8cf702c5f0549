import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, serialize } from '../src/index.js';
import { failureOf, ROOT, shell } from './helpers.js';

const bundled = (name) => JSON.parse(readFileSync(`${ROOT}templates/${name}.json`, 'utf8'));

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
  ['ofx', '<OFX><M><T><INVSTMTRS/></T></M></OFX>', { statements: [] }, /only bank and card/],
  ['xml-keys', '<p><b>a</b> <i>b</i></p>', { p: { b: 'a', i: 'b' } }, /loses its places/],
  ['xml-keys', '<p xml:space="preserve"><b/>\n</p>', { p: { '#text': '\n' } }, /loses its places/],
  ['xml-keys', `<r><a/>${'<b/>'.repeat(30)}<a/></r>`, { r: { a: ['', ''] } }, /order is lost/],
])('%s says what it doubts in %s', (name, input, result, warning) => {
  const template = bundled(name);
  const warnings = [];
  expect(compile(template, { onWarning: (text) => warnings.push(text) }).run(input)).toMatchObject(result);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
  expect(failureOf(() => compile(template, { exact: true }).run(input))).toMatchObject({ code: 'INPUT_UNREAD' });
});

test.each(['checkstyle', 'dmarc', 'jacoco', 'kml', 'ofx', 'trx', 'ubl-invoice', 'wordpress'])(
  'every outer list of %s streams',
  (name) => {
    const { stdout } = shell(`jtx explain -t ${name} < /dev/null`);
    expect(stdout).toContain('Streams: ');
    expect(stdout).not.toContain('Does not stream');
  },
);

test.each([
  [
    'ofx',
    '<OFX><M><STMTTRNRS><STMTRS><LEDGERBAL><BALAMT>-90071992547409931,05</BALAMT></LEDGERBAL></STMTRS></STMTTRNRS></M></OFX>',
  ],
  ['ubl-invoice', bundled('ubl-invoice').$tests[1].input.join('\n').replace('20.20', '-90071992547409931.05')],
])('%s keeps every digit of an amount', (name, input) => {
  expect(shell(`jtx -t ${name}`, undefined, input).stdout).toContain('"amount":-90071992547409931.05,');
});

test('xml-keys gives back what serialize --keys was given', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a0 \n\t\r&<"é😀') });
  const { element } = fc.letrec((tie) => {
    const child = fc.oneof(tie('element'), fc.array(tie('element'), { minLength: 2, maxLength: 3 }));
    const plain = { noNullPrototype: true };
    return {
      element: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.record({ '@id': text, '#text': text.filter(Boolean) }, { ...plain, requiredKeys: ['@id'] }),
        fc.record({ '@id': text, b: child, a: child }, { ...plain, requiredKeys: ['b'] }),
      ),
    };
  });
  const { run } = compile(bundled('xml-keys'), { exact: true });
  fc.assert(
    fc.property(element, (root) => {
      expect(JSON.stringify(run(serialize({ root }, { keys: true })))).toBe(JSON.stringify({ root }));
    }),
    { seed: 26, numRuns: 200 },
  );
});
