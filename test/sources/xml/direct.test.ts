import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Decoder } from '../../../src/input/decoder.js';
import { JsonBytes } from '../../../src/output/json-bytes.js';
import { JsonWriter } from '../../../src/output/json-writer.js';
import { prepare } from '../../../src/sources/prepare.js';
import { DirectReader } from '../../../src/sources/xml/direct/reader.js';
import { XmlScanner } from '../../../src/sources/xml/read/scanner.js';
import { syntaxOf } from '../../../src/template/read/syntax.js';
import { Run } from '../../../src/template/run/run.js';
import { joined, mutated, pick, rarely, several } from '../../arbitraries.js';
import { failureOf, seeded, transform } from '../../helpers.js';
import { readingParents, templates } from './generators.js';

afterEach(() => vi.restoreAllMocks());

/** The direct reader leaves the start of a document to the general one. */
const PADDING = `<!--${'.'.repeat(4100)}-->\n`;

const CHARACTERS = [
  ...['1', '2', 'x', '-3.50', 'a longer run of text', ' ', '\t', '\n', '\r\n', '\r', '\\', '>', ']', ']]', '-', '\x7f'],
  ...['é', '東京', '😀', '\x85', '\u2028', '\ufffd', '\ufeff', '&lt;', '&gt;', '&amp;', '&quot;', '&apos;', '&amp;lt;'],
  ...['&#10;', '&#13;', '&#x9;', '&#xe9;', '&#x20AC;', '&#128512;', '&#0000000065;'],
];
const characters = (...more) => several(pick('1', '2', ...more, ...CHARACTERS), 0, 3);
const blank = pick(' ', ' ', ' ', '\r\n  ', '\n', '\t');
const attribute = (name) =>
  fc.oneof(
    pick('', '', ` ${name}="1"`),
    joined(
      blank,
      name,
      pick('=', '=', ' =\r\n'),
      fc.oneof(joined('"', characters("'"), '"'), joined("'", characters('"'), "'")),
    ),
  );
const declaration = rarely(pick(' xmlns="u"', ' xmlns="d"', ' xmlns:p="other"', " xmlns:p='&#117;'"), pick(''), 5);
const leaf = fc.oneof(
  characters('"'),
  characters('"'),
  joined('<![CDATA[', characters('<a>', '&'), ']]>'),
  joined('<!--', characters('<a>', '&'), ' -->'),
  rarely(pick('<?pi d?>'), pick('\r\n  '), 3),
);
const element = (depth) =>
  fc
    .tuple(
      pick('a', 'a', 'b', 'b', 'c', 'p:a', 'ab', 'größe', 'abcd'),
      joined(
        attribute('k'),
        declaration,
        attribute('n'),
        rarely(fc.oneof(attribute('p:k'), attribute('ü')), pick(''), 3),
      ),
      pick('', '', ' ', '\r\n'),
      depth === 0 ? leaf : several(fc.oneof(leaf, element(depth - 1), element(depth - 1)), 0, 3),
    )
    .map(([name, given, gap, inner]) => `<${name}${given}${gap}${inner ? `>${inner}</${name}${gap}>` : '/>'}`);

const MARKS = [
  ...[
    '<',
    '>',
    '/',
    '&',
    ';',
    '"',
    "'",
    '=',
    ' ',
    '\r',
    '--',
    ']]>',
    '<![CDATA[',
    '<!--',
    '</a>',
    '</r>',
    '<r>',
    ' k="1"',
  ],
  ...['\0', '\x0b', '\ufffe', '\uffff', '×', '&#0;', '&#xD800;', '&#xFFFE;', '&#x110000;', '&#X41;', '&#;', '&#x;'],
  ...['&#1a;', '&#xg;', '&e;', '&nbsp;', '&quot', '&lt', '<1/>', '<q:a/>', '<?xml version="1.0"?>', '\ud800'],
];
const whole = joined(
  '<r xmlns:p="u" k="1">',
  several(fc.oneof(leaf, element(2), element(1), element(1)), 4, 12),
  '</r>\n',
);
const bodies = fc.oneof(
  whole,
  whole,
  mutated(whole, MARKS),
  mutated(whole, MARKS),
  rarely(joined(whole, whole), whole, 2),
);
const prologs = pick(
  ...['', '', '', '<?xml version="1.0" encoding="UTF-8"?>\r\n', '\ufeff', '<?xml version="1.1"?>'],
  '<!DOCTYPE r [<!ENTITY e "<b>1</b>"><!ATTLIST a n NMTOKENS " d  e " k CDATA #IMPLIED>]>',
);

const path = joined(
  pick('', '', 'a/', 'b/', './/', '*/', 'a[@k="1"]/'),
  pick('a', 'b', 'c', '*', 'p:a', 'größe', '@k', '@n', '@*', 'b[@n="1"]', 'text()', 'comment()'),
);
const field = fc.oneof(
  path,
  path,
  joined(path, pick(' => number?', ' => int', ' => trim', ' => replace(/1+/, "y")', ' => default(0)')),
  pick('.', 'position()', '../@k', { $input: 'line' }, 'outer-xml(.)'),
);
const item = fc.oneof(
  field,
  fc.record({ x: field, 'é"': path, list: fc.tuple(path, fc.oneof(field, fc.record({ y: field }))) }),
);
const records = pick('//a', '//b', '/r/*', '//*/*', '/r/a[@k="1"]');
const list = fc.oneof(
  fc.tuple(records, item),
  fc.tuple(records, item),
  fc.record({ $each: records, $where: path, $value: item }),
);
const exports = fc.oneof(
  list,
  list,
  fc.record({ head: pick('/r/@k', '/r/a', '//c'), list, more: list }),
  fc.record({
    $each: records,
    $value: fc.record({ x: path }),
    $group: fc.constant(['x']),
    $totals: fc.constant({ n: 'count()' }),
  }),
);

const flag = rarely(pick(true), pick(false), 5);
const settings = fc.record({ lenient: flag, exact: flag, strict: flag, strictNamespaces: flag, lines: flag });
const steps = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 10, max: 200 })), {
  minLength: 1,
  maxLength: 5,
});

/** All that a run gives. With `isDirect` false, no byte is passed on, no span is read and nothing is printed. */
function outcome(template, { lines, ...options }, pieces, isDirect) {
  const [written, warnings] = [[], []];
  const storeIn = (parts) => ({
    write: (data) => parts.push(Buffer.from(data)),
    moveTo: (output) => output.write(Buffer.concat(parts)),
  });
  const writer = new JsonWriter(storeIn(written), { lines }, () => storeIn([]));
  const program = prepare(syntaxOf(template), {
    from: 'xml',
    ns: options.strictNamespaces ? { p: 'u' } : {},
    ...options,
  });
  const warn = (...warning) => warnings.push(warning);
  const run = new Run(program, writer, { strict: options.strict, warn });
  const decoder = new Decoder('xml', { warn });
  const spy = isDirect ? undefined : vi.spyOn(XmlScanner.prototype, 'readDirectly').mockImplementation((text) => text);
  if (!isDirect) writer.moreItems = undefined;
  const error = failureOf(() => {
    for (const piece of pieces)
      run.write(isDirect && typeof piece !== 'string' ? decoder.pass(piece, run.bytes.reached) : decoder.write(piece));
    run.write(decoder.end());
    run.end();
  });
  spy?.mockRestore();
  const output = Buffer.concat(written).toString('latin1');
  return { output, warnings, matches: [...run.matches], error: error && { ...error, message: error.message } };
}

function cut(head, body, lengths) {
  const pieces = [head];
  for (let at = 0; at < body.length; at += pieces.at(-1).length)
    pieces.push(body.slice(at, at + lengths[pieces.length % lengths.length]));
  return pieces;
}

const spoilers = rarely(fc.tuple(fc.nat(), pick(0xff, 0xc3, 0x80)), pick(undefined), 15);

/** Compares the two ways, and gives the shares of the cases that were read directly, printed, and malformed. */
function compare(anyTemplate, anyBody, runs) {
  const [reads, prints] = [vi.spyOn(DirectReader.prototype, 'read'), vi.spyOn(JsonBytes.prototype, 'utf8')];
  const shares = { taken: 0, printed: 0, malformed: 0 };
  const one = 1 / seeded(runs).numRuns;
  const cases = fc.record({
    template: anyTemplate,
    options: settings,
    prolog: prologs,
    body: anyBody,
    lengths: steps,
    isText: flag,
    spoiler: spoilers,
  });
  fc.assert(
    fc.property(fc.noBias(cases), ({ template, options, prolog, body, lengths, isText, spoiler }) => {
      const bytes = Buffer.from(body);
      if (spoiler) bytes[spoiler[0] % bytes.length] = spoiler[1];
      const pieces = isText ? cut(prolog + PADDING, body, lengths) : cut(Buffer.from(prolog + PADDING), bytes, lengths);
      const general = outcome(template, options, pieces, false);
      expect(outcome(template, options, pieces, true)).toEqual(general);
      if (reads.mock.results.some(({ value }) => value > 0)) shares.taken += one;
      if (prints.mock.calls.length > 0) shares.printed += one;
      if (general.error?.code === 'INPUT_MALFORMED') shares.malformed += one;
      reads.mockClear();
      prints.mockClear();
    }),
    seeded(runs),
  );
  return shares;
}

test('the direct reader and the general one give the same output, warnings, errors and positions', () => {
  const anyTemplate = fc.oneof(exports, exports, exports, templates({ fields: [] }), readingParents(false));
  const { taken, malformed } = compare(anyTemplate, bodies, 800);
  expect(taken).toBeGreaterThan(0.4);
  expect(malformed).toBeGreaterThan(0.2);
});

test('printing a list gives what building it does', () => {
  const copied = pick('.', '@k', '@n', 'text()');
  const record = fc.record({
    x: copied,
    y: field,
    'é"': copied,
    list: fc.tuple(pick('*', '@*', './/node() | .//@*'), fc.oneof(copied, item)),
  });
  const { printed } = compare(fc.tuple(pick('/r/*', '//a', '//*/*'), fc.oneof(copied, record)), whole, 400);
  expect(printed).toBeGreaterThan(0.15);
});

test('a numeral is printed as its filter would give it', () => {
  const numeral = several(pick('1', '10', '0', '00', '9', '1234567', '.', '.', '-', '+', ',', 'e', ' ', '&#49;'), 0, 4);
  const body = joined('<r>', several(joined('<a n="', numeral, '">', numeral, '</a>'), 20, 30), '</r>');
  const filter = pick('int?', 'int?', 'number?', 'number?', 'int(16)?', 'int(8)?', "number(',')?", "number('.')?");
  const template = fc.tuple(pick('//a'), fc.record({ n: joined('@n => ', filter), text: pick('.') }));
  expect(compare(template, body, 300).printed).toBeGreaterThan(0.4);
});

test('the direct reader takes all of a usual export', () => {
  const record = `<p:a k='é &amp;\r\n&#x41;' xmlns="d">\r\n<größe><![CDATA[<]]]></größe ><!-- - -->😀&lt;<b/></p:a>`;
  const reads = vi.spyOn(DirectReader.prototype, 'read');
  const pieces = [`${PADDING}<r xmlns:p="u">`, record, record, '</r>'].map((text) => Buffer.from(text));
  const { output } = outcome(['//p:a', { k: '@k', size: 'größe' }], { lines: true }, pieces, true);
  expect(Buffer.from(output, 'latin1').toString()).toBe('{"k":"é & A","size":"<]"}\n'.repeat(2));
  const upToEndTag = pieces[1].lastIndexOf('<');
  expect(reads.mock.results.slice(0, 2).map(({ value }) => value)).toEqual([upToEndTag, upToEndTag]);
});

test('a printed record may be larger than the buffer, and one that fails leaves nothing behind', () => {
  const long = '"\\'.repeat(200_000);
  const body = Buffer.from(
    `<a n="1">x</a>${' '.repeat(60_000)}<a n="2">${long}</a><a n="3">y</a><a n="z">lost</a></r>`,
  );
  const pieces = cut(Buffer.from(`${PADDING}<r>`), body, [50_000]);
  const { output, error } = outcome(['//a', { text: '.', n: '@n => int' }], { lines: true }, pieces, true);
  expect(output).toBe(['x', long, 'y'].map((text, at) => `${JSON.stringify({ text, n: at + 1 })}\n`).join(''));
  expect(error.code).toBe('VALUE_INVALID');
});

test('a plain path finds what the evaluator finds', () => {
  const wrapped = (form, selector) => JSON.stringify(['//*', { first: form(selector), all: [form(selector), '.'] }]);
  fc.assert(
    fc.property(joined(path, pick('', '', '/@k', '/a', '//b')), whole, (selector, xml) => {
      const attempt = (form) =>
        failureOf(() => transform('"/r"', xml)) ? '' : transform(wrapped(form, selector), xml);
      expect(attempt((text) => text)).toBe(attempt((text) => `(${text})[true()]`));
    }),
    seeded(400),
  );
});
