import fc from 'fast-check';
import { expect, test } from 'vitest';
import { infer } from '../../src/authoring/infer/infer.js';
import { seeded, transform } from '../helpers.js';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const read = (xml) => transform(JSON.stringify(infer([Buffer.from(xml)], { warn() {} })), xml, { exact: true });

test.each([
  [
    '<d><k>a</k><s>b</s><k>c</k><true/></d>',
    [
      { k: 'a', s: 'b' },
      { k: 'c', true: '' },
    ],
  ],
  [
    '<d><t>x</t><h>a</h><p>b</p><p>c</p><h>d</h></d>',
    { t: 'x', items: [{ h: 'a' }, { p: 'b' }, { p: 'c' }, { h: 'd' }] },
  ],
  ['<p>bolt<q>4</q></p>', { text: 'bolt', q: 4 }],
  ['<p>1<q>4</q>2</p>', { text: ['1', '2'], q: 4 }],
  [`<r ${XSI}><a i:nil="1"/><a i:nil="false"/><a>x</a></r>`, [null, '', 'x']],
  [`<r ${XSI}><a i:nil="true"/><a><b>x</b></a></r>`, [null, { b: 'x' }]],
  [
    `<r ${XSI}><a i:nil="true" k="y"/><a>x</a></r>`,
    [
      { k: 'y', text: null },
      { k: null, text: 'x' },
    ],
  ],
  ['<r xmlns:p="u" xmlns:q="u"><o><p:a>x</p:a></o><o><q:a>y</q:a></o></r>', [{ a: 'x' }, { a: 'y' }]],
  ['<r xmlns:p="u"><a>x</a><p:a>y</p:a></r>', { a: 'x', a_2: 'y' }],
])('%s', (xml, result) => expect(JSON.parse(read(xml))).toEqual(result));

test('a draft reads its sample exactly, and gives each value once and alone', () => {
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'a', 'b', 'b', 'text', 'p:a', 'q:a', 's:a', 'loose:b'),
        fc.subarray([' k="§"', ' p:k="§"', ' q:a="§"', ' i:nil="true"', ' xmlns="u"', ' xmlns:q="w"'], {
          maxLength: 2,
        }),
        fc.array(
          fc.oneof(
            { maxDepth: 3 },
            fc.constantFrom('§<!---->', ' ', '<a>§</a><b>§</b>'),
            tie('element'),
            tie('element'),
          ),
          { maxLength: 4 },
        ),
      )
      .map(([name, attributes, parts]) => {
        const content = parts.some((part) => /^<[a-z]/.test(part)) ? parts.join('') : parts.slice(0, 1).join('');
        return `<${name}${attributes.join('')}>${content}</${name}>`;
      }),
  }));
  fc.assert(
    fc.property(fc.array(element, { maxLength: 3 }), (elements) => {
      const values = [];
      const xml = `<r ${XSI} xmlns:p="u" xmlns:q="u" xmlns:s="v'">${elements.join('')}</r>`.replace(/§/g, () => {
        values.push(`v${values.length}`);
        return values.at(-1);
      });
      const found = [...read(xml).matchAll(/" *(v\d+) *"/g)].map((match) => match[1]);
      expect(found.sort()).toEqual(values.sort());
    }),
    seeded(400),
  );
});
