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

async function inPieces(template, bytes, size) {
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  const items = [];
  for await (const item of template.stream(pieces)) items.push(item);
  return items;
}

test('gzip members after zeros are read, and other bytes there are an error', async () => {
  const lines = compile(['\n']);
  const [a, zeros] = [gzipSync('a\n'), Buffer.alloc(5)];
  const padded = Buffer.concat([a, zeros, gzipSync('b\n'), gzipSync('c\n'), zeros]);
  const spoilt = Buffer.concat([a, zeros, Buffer.from('more text')]);
  expect(lines.run(padded)).toEqual(['a', 'b', 'c']);
  expect(failureOf(() => lines.run(spoilt))).toMatchObject({ code: 'INPUT_MALFORMED' });
  for (const size of [1, 2, 7, a.length, a.length + 5, 1000]) {
    expect(await inPieces(lines, padded, size)).toEqual(['a', 'b', 'c']);
    await expect(inPieces(lines, spoilt, size)).rejects.toMatchObject({ code: 'INPUT_MALFORMED' });
  }
});

test('every byte of ISO-8859-1 is valid, and those of Windows-1252 mean what they do there', () => {
  const high = Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index));
  const wanted = [...iconv.decode(high, 'windows-1252')].map((char, index) =>
    char === '\ufffd' ? String.fromCharCode(128 + index) : char,
  );
  expect(compile('/^.+/', { encoding: 'ISO-8859-1', from: 'text' }).run(high)).toBe(wanted.join(''));
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'gb18030', 'ucs2', 'utf-7', 'cesu8'])(
  'a real U+FFFD is valid in %s',
  async (encoding) => {
    const [template, bytes] = [compile(['\n'], { encoding }), iconv.encode('a\ufffd😀𐐀\n', encoding)];
    expect(template.run(bytes)).toEqual(['a\ufffd😀𐐀']);
    expect(await inPieces(template, bytes, 1)).toEqual(['a\ufffd😀𐐀']);
  },
);

test.each([
  ['gb18030', [0x61, 0xff, 0x61]],
  ['shift_jis', [0x61, 0x93]],
  ['windows-1250', [0x61, 0x81]],
  ['utf-32le', [0x61, 0, 0, 0, 0, 0, 0x11, 0]],
  ['utf-16le', [0x61, 0, 0, 0xdc]],
])('bytes that %s lacks are an error', (encoding, bytes) => {
  expect(failureOf(() => compile(['\n'], { encoding }).run(Uint8Array.from(bytes)))).toMatchObject({
    code: 'INPUT_ENCODING',
  });
});

test('bytes and strings may take turns', async () => {
  const items = [];
  for await (const item of compile(['\n']).stream([Buffer.from('a long first line\nc'), 'b\n'])) items.push(item);
  expect(items).toEqual(['a long first line', 'cb']);
});

test('UTF-16 with no mark is known even if its first zero byte comes late', async () => {
  expect(await inPieces(compile(['\n']), Buffer.from('日本語\nab\n', 'utf16le'), 1)).toEqual(['日本語', 'ab']);
});

test.each([
  ['<!doctype html><html><head><title>t</title><meta charset=koi8-r>', 'koi8-r'],
  ['<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">', 'koi8-r'],
  ['<!-- <meta charset=koi8-r> -->', 'utf-8'],
  ['<meta name=url content="/?charset=koi8-r">', 'utf-8'],
  ['<a title="<meta charset=koi8-r>"></a>', 'utf-8'],
  ['<meta charset=utf-7><meta charset=" KOI8-R ">', 'koi8-r'],
  ['<meta charset=utf-16>', 'utf-8'],
  ['<meta name=keywords content="html, charset"><meta content=charset= ><meta charset=koi8-r>', 'koi8-r'],
  ['<?xml version="1.0" encoding="koi8-r"?>', 'koi8-r'],
  ['<?xml version="1.0" encoding="koi8-r"?><meta charset=cp1251>', 'cp1251'],
  ['<?xml version="1.0" encoding="utf-7"?>', 'utf-8'],
])('HTML after %s is read as %s', async (head, encoding) => {
  const bytes = iconv.encode(`${head}<p>да`, encoding);
  expect(await inPieces(compile(['//p'], { from: 'html' }), bytes, 3)).toEqual(['да']);
});

test.each([
  ['iso-8859-9', '\x93\x80\xf0\x94', '“€ğ”'],
  ['us-ascii', 'caf\xe9 \x80', 'café €'],
  ['x-user-defined', '\xe9', 'é'],
  ['tis-620', '\x85\xa1', '…ก'],
  ['euc-kr', '\x8c\x63', '똠'],
  ['gb2312', '\x80\x94\x39\xfc\x36', '€😀'],
  ['iso-2022-jp', '\x1b$BEl5~\x1b(B', '東京'],
  ['utf-7', '1+1 in C++', '1+1 in C++'],
])('the label %s means in HTML what it does to a browser', async (label, bytes, text) => {
  const page = Buffer.from(`<meta charset="${label}">${' '.repeat(1024)}<p>${bytes}`, 'latin1');
  expect(await inPieces(compile(['//p'], { from: 'html' }), page, 1)).toEqual([text]);
});

test.each(['<meta charset=iso-2022-kr><p>a', '<meta charset=shift_jis><p>\x93'])('%j cannot be decoded', (page) => {
  expect(failureOf(() => compile('//p', { from: 'html' }).run(Buffer.from(page, 'latin1')))).toMatchObject({
    code: 'INPUT_ENCODING',
    hint: expect.stringContaining('--encoding'),
  });
});
