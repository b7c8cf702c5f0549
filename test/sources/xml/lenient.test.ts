import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';

const ENGINES = ['stream', 'dom'];

async function inPieces(template, input, size, options) {
  const pieces = input.match(new RegExp(`.{1,${size}}`, 'gsu'));
  const items = [];
  for await (const item of compile(template, options).stream(pieces)) items.push(item);
  return items;
}

const BROKEN = '<!DOCTYPE r [\n<!ATTLIST v k CDATA #IMPLIED\n<!ENTITY e "<v>]></v>">\n]>';
const SLOPPY = [
  ['/e', '<e>1</e>\n<e>2</e>', ['1', '2']],
  ['/e', '<?xml version="1.0"?><e>1</e><?xml version="1.0"?><e>2</e>', ['1', '2']],
  ['/e', '<e>1</e>\ufeff<?xml version="1.0"?><e>2</e>\x1a', ['1', '2']],
  ['/e', '<!DOCTYPE e [<!ENTITY a "1">]><e>&a;</e><!DOCTYPE e [<!ENTITY a "2">]><e>&a;</e>', ['1', '2']],
  ['/e[last()]/preceding-sibling::e', '<e>1</e><!--c--><e>2</e><e>3</e>', ['1', '2']],
  ['//@a | /e', '<e a="&ouml;&notit;">&nbsp;&LT;&x;</e>', ['\u00a0<&x;', 'ö&notit;']],
  ['//@a | /e', '<e a="?a&copy=1">R & D &#x;&</e>', ['R & D &#x;&', '?a&copy=1']],
  ['/e', '<e>a\x03&#1;&#0;</e>', ['a\x03\x01\0']],
  ['//@a | /e', '<e a="&#xD83D;&#xDE00;">&#55357;&#56832;</e>', ['😀', '😀']],
  ['/e', '<!DOCTYPE e [<!ENTITY a "&#55357;&#56832; & &yen;">]><e>&a;</e>', ['😀 & ¥']],
  ['//v', `${BROKEN}<r><v>&e;</v></r>`, ['&e;']],
  ['//v', '<!DOCTYPE r [<!ENTITY e "open>]><r><v k="1">1</v></r>', ['1']],
  ['//v', '<!DOCTYPE r [<!ELEMENT r ANY><r><v>1</v></r><!DOCTYPE r []><r><v>2</v></r>', ['1', '2']],
];

describe.each(ENGINES)('the %s engine', (engine) => {
  const lenient = { engine, lenient: true };

  test.each(SLOPPY)('%s in %j', async (path, input, result) => {
    for (const size of [1, 2, 7, 1000]) expect(await inPieces([path], input, size, lenient)).toEqual(result);
    const refusal = await inPieces([path], input, 1000, { engine }).catch((error) => error);
    expect(refusal.hint).toContain('--lenient');
  });

  test.each([
    '<a><b></a>',
    '<a/><a>',
    '<a/><a',
    '<a/><?xml version="1.0"?>',
    '<a><?xml version="1.0"?><a/>',
    '<a/>text<a/>',
    '<a>&#55357;</a>',
    '<!DOCTYPE a [<!ELEMENT',
    '<a/><?xml version="1.0" encoding="ISO-8859-1"?><a/>',
  ])('refuses %j', (input) => {
    expect(() => compile(['/a'], lenient).run(input)).toThrow(/malformed XML/);
  });

  test('a path from the top sees every root', async () => {
    const input = '<a k="1"><v/></a><b k="2"><v/></b><a k="3"><v/></a>';
    expect(await inPieces(['//v', 'concat(/a/@k, /b/@k)'], input, 1, lenient)).toEqual(['12', '12', '12']);
    for (const b of ['/b/@k', 'string(/*[2]/@k)', 'string((/b)/@k)'])
      expect(await inPieces({ b, v: ['//v', '../@k'] }, input, 1, lenient)).toEqual([{ b: '2', v: ['1', '2', '3'] }]);
  });

  test.each([
    [['//v'], `${BROKEN}<r><v/></r>`],
    [{ v: '//v' }, `${BROKEN}<r><v/></r>`],
    [{ $in: '/t', $from: 'xml', $value: ['//v'] }, `<t>${BROKEN.replaceAll('<', '&lt;')}&lt;v/></t>`],
  ])('warns once of a skipped DTD for %j', ($template, input) => {
    const warnings = [];
    compile({ $lenient: true, $template }, { engine, onWarning: (text) => warnings.push(text) }).run(input);
    expect(warnings).toEqual([expect.stringContaining('DTD')]);
  });

  test('XML 1.1 has references to control characters, and more line ends', async () => {
    const body = '<e>a\x85b\u2028&#x85;</e>';
    for (const size of [1, 1000])
      expect(await inPieces(['/e'], `<?xml version="1.1"?>${body}`, size, { engine })).toEqual(['a\nb\n\x85']);
    const { run } = compile('/e', { engine });
    expect(run(`<?xml version="1.0"?>${body}`)).toBe('a\x85b\u2028\x85');
    expect(run('<?xml version="1.1"?><e>&#27;</e>')).toBe('\x1b');
    for (const text of ['&#0;', '\x1b']) expect(() => run(`<?xml version="1.1"?><e>${text}</e>`)).toThrow(/hold/);
  });

  test('lenient reading changes no result for a well-formed document', async () => {
    const texts = fc.constantFrom('x', ' ', '&amp;nbsp;', '&copy;', '&#x1F600;', '&#38;', '\ufeff', '\x85', '&lt;');
    const other = fc.constantFrom('<![CDATA[&nbsp; &]]>', '<!-- & -->', '<?p &?>', '&part;');
    const { element } = fc.letrec((tie) => ({
      element: fc
        .tuple(
          fc.constantFrom('a', 'b'),
          texts,
          fc.array(fc.oneof({ maxDepth: 3 }, texts, other, tie('element')), { maxLength: 4 }),
        )
        .map(([name, value, parts]) => `<${name} k="${value}">${parts.join('')}</${name}>`),
    }));
    const doctype = '<!DOCTYPE a [<!ENTITY copy "mine"><!ENTITY part "<b>&copy;</b>"><!ATTLIST b d CDATA "]>">]>';
    const declarations = fc.constantFrom('', '<?xml version="1.0"?>', '<?xml version="1.1"?>');
    const paths = fc.constantFrom('/a', '/*', '//b', '/a/b', '/*/*', '/a | //b', '//node()', '/a[b]');
    const values = fc.constantFrom('.', '@k', '@d', '/*/@k', '../@k', 'b', 'count(/*)', 'position()', 'outer-xml(.)');
    const property = fc.asyncProperty(
      declarations,
      element,
      paths,
      values,
      fc.integer({ min: 1, max: 60 }),
      async (declaration, root, path, value, size) => {
        const input = `${declaration}${doctype}${root}<!--end-->`;
        const template = { first: value, list: [path, value] };
        expect(await inPieces(template, input, size, lenient)).toEqual([compile(template, { engine }).run(input)]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
