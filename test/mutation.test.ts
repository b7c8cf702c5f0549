import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { infer } from '../src/authoring/infer/infer.js';
import { stringify } from '../src/base/stringify.js';
import { JtxError, render } from '../src/index.js';
import { mutated } from './arbitraries.js';
import { failureOf, ROOT, seeded, transform } from './helpers.js';

const MARKS = [...'{}[]()<>"\'/\\|@$.,:;*+?^&%#=!- \n\t0é😀', '=>', '::', '..', '{{', '\0', '\ud800'];
const bundled = (name) => JSON.parse(readFileSync(`${ROOT}templates/${name}.json`, 'utf8'));
const sampleOf = (name) => [bundled(name).$tests[0].input].flat().join('\n');

const XML = '<r xmlns:p="u"><a k="1">2<p:b/></a><!--c--><a>x</a></r>';
const TEXT = 'NAME  SIZE Use%\na b     12   1%\nmtu 1500 "q" ::1\n';
const DTD = `<!DOCTYPE r SYSTEM "r" [<!ELEMENT r (a,(b|c)*)><!ELEMENT a (#PCDATA|b)*>
<!ENTITY e "t&#38;#60;"><!ATTLIST r k NMTOKENS "&e;" n (x|y) #IMPLIED><!ENTITY % p "<!ENTITY f '<a>&e;</a>'>">%p;<!NOTATION n PUBLIC "i"><?pi d?><!--c-->]><r>&f;</r>`;

const asValue = (input, from) => (text) => transform(JSON.stringify([null, text]), input, { from });
const asRecords = (input, from) => (text) => transform(JSON.stringify([text]), input, { from });
const XPATHS = [
  '//a[@k = 1]/following-sibling::*[last()] | /r/p:*',
  'concat(sum(//a) div -2, matches(., "a+", "i"), id("x")/..)',
];
const PATTERNS = ['^mtu {n:int} {:quoted} {ip:ip}$', '{a} {b:text} {{{c:hex}}}', '/(?<n>\\d+)(?=\\s[a-z"])|b{2}/g'];

const PARSERS = [
  {
    name: 'templates',
    samples: [
      'var t = {a: [/x(.)/g, "@1 => int(16)? => default({b: [1]})"], /* c */ $$b: {$first: [":x", 1.0]},};',
      '{$template: {$each: "//a", $key: "@k => date(\'dd/MM/yyyy\')?", $value: {$ref: "d"}}, $defs: {d: ["*", {$ref: "d"}]}}',
      JSON.stringify(bundled('df').$template),
    ],
    run: (text) => transform(text, XML),
  },
  { name: 'XPath values', samples: XPATHS, run: asValue(XML, 'xml') },
  { name: 'XPath records', samples: XPATHS, run: asRecords(XML, 'xml') },
  {
    name: 'XPath on the DOM',
    samples: XPATHS,
    run: (text) => transform(JSON.stringify(text), XML, { from: 'xml', engine: 'dom' }),
  },
  { name: 'pattern values', samples: PATTERNS, run: asValue(TEXT, 'text') },
  { name: 'pattern records', samples: PATTERNS, run: asRecords(TEXT, 'text') },
  {
    name: 'JSONPath',
    samples: ["$..a[?@.b > 0.5 && match(@.c, 'x.')][1:-1:2]", "$.a[?(@property === 'b')]^.*~"],
    run: asRecords('{"a": [{"b": 1, "c": "xy"}]}', 'json'),
  },
  {
    name: 'tables',
    samples: [TEXT, sampleOf('df'), '| a | b |\n|---|---|\n| 1 | 2 |'],
    run: (text) => transform('[{$table: {titles: ["", "Mounted on"]}}]', text),
  },
  { name: 'CSV', samples: ['sep=;\nTitle\n\na;b\n"1""\n";2\n'], run: (text) => transform('[{$csv: {}}]', text) },
  { name: 'the DTD subset', samples: [DTD], run: (text) => transform('["//@* | //a"]', text, { step: 7 }) },
  {
    name: 'Mustache',
    samples: ['<?xml version="1.0"?><r k="{{a.0}}">{{#a}}{{@index}}{{>p}}{{/a}}{{=| |=}}|^b||&a||/b|</r>'],
    run: (text) => render(text, { a: [1] }, { partials: { p: '{{.}}' } }),
  },
];

test.each(PARSERS)('damaged $name: a result or a JtxError', ({ samples, run }) => {
  const outcomes = new Set();
  fc.assert(
    fc.property(mutated(fc.constantFrom(...samples), MARKS), (text) => {
      const error = failureOf(() => run(text));
      if (error && !(error instanceof JtxError)) throw error;
      outcomes.add(error === undefined);
    }),
    seeded(1000),
  );
  expect(outcomes).toContain(true);
});

test('whatever infer drafts from a damaged sample runs on that sample', () => {
  const samples = [
    XML,
    TEXT,
    sampleOf('df'),
    'a,b c\n1,x\n',
    'Name: a\nSize: 1\n\nName: b\n',
    '{"a": [{"b c": 1, "$d": [2]}]}',
  ];
  fc.assert(
    fc.property(mutated(fc.constantFrom(...samples), MARKS), (text) => {
      const bytes = Buffer.from(text);
      let draft: string;
      const error = failureOf(() => {
        draft = stringify(infer([bytes], { warn() {} }));
      });
      expect(error).toEqual(error && expect.any(JtxError));
      if (!error)
        expect(
          failureOf(() => transform(draft, bytes)),
          draft,
        ).toBeUndefined();
    }),
    seeded(1500),
  );
});
