import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { failureOf } from '../helpers.js';

const WORD = 'crème “€” 😀';
const SAMPLES = [
  { name: 'XML', template: ['//w'], text: `<?xml version="1.0"?>\n<r>\n<w>${WORD}</w>\n</r>\n` },
  { name: 'JSON', template: ['$.w'], text: `{\n"w": "${WORD}"\n}\n` },
  { name: 'CSV', template: [{ $csv: {} }, '@w'], text: `w,n\n${WORD},1\n` },
  { name: 'command output', template: ['^w {:rest}'], text: `w ${WORD}\n` },
];

const FORMS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a mark': (text) => iconv.encode(`\ufeff${text}`, 'utf-16le'),
  'UTF-16BE with a mark': (text) => iconv.encode(`\ufeff${text}`, 'utf-16be'),
  'UTF-16LE': (text) => iconv.encode(text, 'utf-16le'),
  'UTF-16BE': (text) => iconv.encode(text, 'utf-16be'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'no last newline': (text) => Buffer.from(text.trimEnd()),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 2)), gzipSync(text.slice(2))]),
};

describe.each(SAMPLES)('$name', ({ template, text }) => {
  test.each(Object.entries(FORMS))('saved with %s', async (_, save) => {
    const bytes = save(text);
    expect(compile(template).run(bytes)).toEqual([WORD]);
    const items = [];
    for await (const item of compile(template).stream([...bytes].map((byte) => Uint8Array.of(byte)))) items.push(item);
    expect(items).toEqual([WORD]);
  });
});

test.each([
  ['windows-1252', '“5 €”'],
  ['Shift_JIS', '東京 ソ表'],
  ['GB18030', '北京'],
  ['EUC-KR', '서울'],
  ['Big5', '臺北'],
])('%s is read when it is declared or named', (encoding, word) => {
  expect(compile('/w').run(iconv.encode(`<?xml version="1.0" encoding="${encoding}"?><w>${word}</w>`, encoding))).toBe(
    word,
  );
  expect(compile('w {:rest}', { encoding }).run(iconv.encode(`w ${word}`, encoding))).toBe(word);
});

test('UTF-8 that declares UTF-16, as .NET writes it', () => {
  expect(compile('/w').run(Buffer.from('<?xml version="1.0" encoding="utf-16"?><w>é</w>'))).toBe('é');
});

test('colour codes are not part of text', () => {
  expect(compile('mtu {:int}').run('\x1b[1;32mmtu\x1b[0m \x1b[K15\x1b[m00\n')).toBe(1500);
});

test('text that is not UTF-8 is read as Windows-1252, with one warning', () => {
  const warnings = [];
  expect(
    compile(['\n'], { onWarning: (text) => warnings.push(text) }).run(Buffer.from('\x80\n\xe9\n', 'latin1')),
  ).toEqual(['€', 'é']);
  expect(warnings).toEqual([expect.stringContaining('--encoding')]);
});

test.each([
  ['/w', '<w>\n\xe9</w>'],
  ['$', '[\n\xe9]'],
])('for %s, bytes that are not UTF-8 are an error with a place', (template, text) => {
  expect(failureOf(() => compile(template).run(Buffer.from(text, 'latin1')))).toMatchObject({
    code: 'INPUT_ENCODING',
    location: { line: 2, column: 1 },
    hint: expect.stringContaining('--encoding'),
  });
});

test('gzip data that is cut short is an error', () => {
  expect(failureOf(() => compile(['\n']).run(gzipSync('a\nb\n').subarray(0, -4)))).toMatchObject({
    code: 'INPUT_MALFORMED',
  });
});
