import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { JtxError, parse } from '../../../src/index.js';
import { failureOf, seeded, transform } from '../../helpers.js';

const XML = 'http://www.w3.org/XML/1998/namespace';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

const mostly = (usual, odd) =>
  fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...usual) }, { weight: 1, arbitrary: fc.constantFrom(...odd) });
const ODD_NAMES = [':a', 'a:', ':', 'p:a:b', 'p::a', 'z:a', 'xml:a', 'xmlns', 'xmlns:a', 'xmlns:', '__proto__'];
const attribute = fc.tuple(
  mostly(['a', 'p:a', 'q:a', 'xml:lang', 'xmlns', 'xmlns:p', 'xmlns:q'], [...ODD_NAMES, 'xmlns:xml', 'xmlns:xmlns']),
  mostly(['u', 'v'], ['', XML, XMLNS]),
);
const attributes = fc
  .uniqueArray(attribute, { selector: ([name]) => name, maxLength: 3 })
  .map((pairs) => pairs.map(([name, value]) => ` ${name}="${value}"`).join(''));
const element = (content) =>
  fc
    .tuple(mostly(['a', 'p:a', 'q:b'], ODD_NAMES), attributes, content)
    .map(([name, rest, inside]) => `<${name}${rest}>${inside}</${name}>`);
const documents = element(element(mostly(['t', '<?a b?>'], ['<?p:a b?>', '<?xml:a?>']))).map(
  (inside) => `<r xmlns:p="u" xmlns:q="v"><first/>${inside}</r>`,
);

const strictly = (xml, options = {}) =>
  failureOf(() => transform('"/r/first"', xml, { strictNamespaces: true, ...options }));

test('--strict-namespaces refuses what saxes refuses', () => {
  const verdicts = [0, 0];
  fc.assert(
    fc.property(documents, fc.integer({ min: 1, max: 200 }), (xml, step) => {
      const isRefused = failureOf(() => new SaxesParser({ xmlns: true }).write(xml).close()) !== undefined;
      verdicts[Number(isRefused)]++;
      expect(strictly(xml, { step })?.code).toBe(isRefused ? 'INPUT_MALFORMED' : undefined);
    }),
    seeded(2000),
  );
  expect(Math.min(...verdicts)).toBeGreaterThan(seeded(2000).numRuns / 5);
});

// saxes reads no DTD, and lets a local part start with a digit. The fault is at the first `^`.
test.each([
  '<r>^<p:1 xmlns:p="u"/></r>',
  '<!DOCTYPE ^a:b:c><r/>',
  ...[
    '<!ELEMENT ^a: ANY>',
    '<!ELEMENT a (b, (c | ^:d))>',
    '<!ELEMENT a (#PCDATA | p:b | ^c:-)*>',
    '<!ATTLIST ^a:: b CDATA #IMPLIED>',
    '<!ATTLIST a ^b:c:d CDATA #IMPLIED>',
    '<!ATTLIST a b NOTATION (m | ^n:o) #IMPLIED>',
    '<!ENTITY ^a:b "c">',
    '<!ENTITY % ^a:b "c">',
    '<!ENTITY a "&^b:c;">',
    '<!ENTITY a SYSTEM "b" NDATA ^n:o>',
    '<!NOTATION ^n:o SYSTEM "b">',
    '<?^a:b?>',
    '%^a:b;',
    '<!ENTITY % e "<?a:b?>">^%e;',
  ].map((subset) => `<!DOCTYPE r [${subset}]><r/>`),
  '<!DOCTYPE r [<!ATTLIST r xmlns:p CDATA "">]>^<r/>',
  '<!DOCTYPE r [<!ATTLIST r p:a CDATA "1">]>^<r/>',
  '<!DOCTYPE r [<!ATTLIST r q:a CDATA "1" xmlns:q CDATA "u">]>^<r xmlns:p="u" p:a="2"/>',
  '<!DOCTYPE r [<!ENTITY e "<a:/>">]><r>^&e;</r>',
])('only --strict-namespaces refuses %s', (marked) => {
  const xml = marked.replace('^', '');
  for (const engine of ['stream', 'dom']) {
    expect(transform('"name(/*)"', xml, { engine })).toBe('"r"');
    expect(strictly(xml, { engine })).toMatchObject({
      code: 'INPUT_MALFORMED',
      location: { line: 1, column: marked.indexOf('^') + 1 },
    });
  }
});

test('--strict-namespaces takes prefixes in a DTD, and colons in its values', () => {
  const subset = '<!ELEMENT p:r (#PCDATA|p:a)*><!ATTLIST p:r xmlns:p CDATA "u" p:k (a:b:c|:) ":"><!ENTITY e "a:b;">';
  expect(strictly(`<!DOCTYPE p:r [${subset}]><p:r>&e;</p:r>`)).toBeUndefined();
});

test('the DOM engine agrees with the default one on documents that break the rules', () => {
  const fields = ['name()', 'local-name()', 'namespace-uri()', '.', 'lang("u")', 'count(@*)', 'count(@n:a | n:*)'];
  const template = JSON.stringify({ $namespaces: { n: 'u' }, $template: ['//node() | //@*', [null, ...fields]] });
  fc.assert(
    fc.property(documents, (xml) => {
      expect(transform(template, xml, { engine: 'dom' })).toBe(transform(template, xml));
      expect(transform('"outer-xml(/)"', xml, { engine: 'dom' })).toContain('<first/>');
    }),
    seeded(200),
  );
});

test('the DOM engine has the same namespace nodes, or says that it cannot', () => {
  const template = JSON.stringify([
    '//*',
    [
      null,
      'count(namespace::*)',
      'namespace::p',
      'count(namespace::node()[. = "u"])',
      'outer-xml(namespace::q)',
      'name(namespace::*/..)',
    ],
  ]);
  fc.assert(
    fc.property(documents, (xml) => {
      const failure = failureOf(() =>
        expect(transform(template, xml, { engine: 'dom' })).toBe(transform(template, xml)),
      );
      if (failure) expect(failure.message).toMatch(/namespace axis misreads xmlns:(xml)?$/);
    }),
    seeded(200),
  );
});

test('a failure inside the packages is a JtxError with its cause', () => {
  const document = new DOMParser().parseFromString('<r><a/><a/></r>', 'text/xml');
  const cause = new TypeError('no order');
  for (const node of document.getElementsByTagName('a'))
    node.compareDocumentPosition = () => {
      throw cause;
    };
  const failure = failureOf(() => parse(['//a', 'name()'], document));
  expect(failure).toBeInstanceOf(JtxError);
  expect(failure).toMatchObject({ code: 'INPUT_SHAPE', cause });
});
