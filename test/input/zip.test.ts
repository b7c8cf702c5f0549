import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { platform } from '#platform';
import { compile, JtxError } from '../../src/index.js';
import { inputsInZip } from '../../src/input/archive.js';
import { sourceOf } from '../../src/input/bytes.js';
import { globFor, globMatcher } from '../../src/input/glob.js';
import { TASKS } from '../../src/playground/tasks.js';
import { failureOf, seeded } from '../helpers.js';
import { checksumOf, fields, zipOf } from './make-zip.js';

function read(archive: Uint8Array, member?: string[], warn = (_: string) => {}) {
  return Array.from(inputsInZip(sourceOf(archive), { member, warn }), ({ path, bytes }) => [
    path,
    Buffer.concat([...bytes()]).toString('latin1'),
  ]);
}

const namesIn = (...given: Parameters<typeof read>) => read(...given).map(([path]) => path);
const failure = (code: string, message: RegExp) => ({ code, message: expect.stringMatching(message) });

/** A browser has no zlib, so fflate unpacks there. */
function unpackWith(engine: string) {
  if (engine === 'zlib') return expect(platform.inflate([], 0)).toBeDefined();
  const spy = vi.spyOn(platform, 'inflate').mockReturnValue(undefined);
  onTestFinished(() => spy.mockRestore());
}

test.each(['zlib', 'fflate'])('members come back as they were packed, with %s', (engine) => {
  unpackWith(engine);
  const data = fc
    .array(fc.tuple(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.integer({ min: 1, max: 2000 })), {
      maxLength: 5,
    })
    .map((runs) => `.${runs.map(([bytes, times]) => Buffer.from(bytes).toString('latin1').repeat(times)).join('')}`);
  const members = fc.array(fc.tuple(data, fc.constantFrom(0, 8)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(members, (all) => {
      const archive = zipOf(
        all.map(([text, method], n) => ({ name: `${n}`, data: Buffer.from(text, 'latin1'), method })),
      );
      expect(read(archive)).toEqual(all.map(([text], n) => [`${n}`, text]));
    }),
    seeded(20),
  );
});

describe('damage', () => {
  const inner = zipOf({ 'c.txt': 'three' });
  const archive = zipOf([
    { name: 'a.txt', data: 'one '.repeat(20) },
    { name: 'b.txt', data: 'two', method: 0 },
    { name: 'in.zip', data: inner, method: 0 },
  ]);

  test('an archive that is cut anywhere is refused, even just after one inside it', () => {
    for (let length = 4; length < archive.length; length++)
      expect(failureOf(() => read(archive.subarray(0, length)))).toMatchObject(failure('INPUT_MALFORMED', /cut short/));
  });

  test.each(['zlib', 'fflate'])('no changed bit changes what is read, with %s', (engine) => {
    unpackWith(engine);
    const whole = read(archive);
    expect(whole).toHaveLength(3);
    for (let bit = 0; bit < 8 * archive.length; bit++) {
      const changed = Buffer.from(archive);
      changed[bit >> 3] ^= 1 << (bit & 7);
      let result = whole;
      const error = failureOf(() => {
        result = read(changed);
      });
      expect([error === undefined || error instanceof JtxError, result]).toEqual([true, whole]);
    }
  });

  test('archives that were joined are refused', () => {
    for (const joined of [Buffer.concat([inner, inner]), Buffer.concat([inner, archive])])
      expect(failureOf(() => read(joined))).toMatchObject(failure('INPUT_MALFORMED', /damaged/));
  });

  test('members that share their bytes are refused', () => {
    const twice = zipOf([0, 1].map(() => ({ name: 'a', data: 'x' })));
    twice.writeUInt32LE(0, twice.lastIndexOf('PK\x01\x02') + 42);
    expect(failureOf(() => read(twice))).toMatchObject(failure('INPUT_MALFORMED', /overlaps/));
  });

  test('it is reported in place of the fault that it causes', () => {
    const long = zipOf([{ name: 'a.xml', data: `<r>${'<o>1</o>'.repeat(50_000)}</r>`, method: 0 }]);
    long.write('<<', 100);
    expect(failureOf(() => compile(['//o']).run(long))).toMatchObject({
      ...failure('INPUT_MALFORMED', /wrong checksum/),
      location: { file: 'a.xml' },
    });
  });

  test('a comment and padding are no damage', () => {
    const padded = Buffer.concat([zipOf({ a: '1' }, `PK\x05\x06${' '.repeat(30)}`), Buffer.alloc(500)]);
    expect(read(padded)).toEqual([['a', '1']]);
  });
});

test.each([
  ['an encrypted member', [{ name: 'a', data: 'x', flags: 1 }], 'INPUT_BINARY', /encrypted/],
  ['another method', [{ name: 'a', data: 'x', method: 12 }], 'INPUT_BINARY', /bzip2/],
  ['a vast member', [{ name: 'a', data: 'x', size: 2e9 }], 'LIMIT_SIZE', /expansion/],
  ['many large members', [1, 2].map((n) => ({ name: `${n}`, data: 'x', size: 6e7 })), 'LIMIT_SIZE', /expansion/],
])('%s is refused before any input is given', (_, members, code, message) => {
  const archive = zipOf([{ name: 'first', data: 'x' }, ...members]);
  const inputs = inputsInZip(sourceOf(archive), { warn() {} });
  expect(failureOf(() => inputs.next())).toMatchObject(failure(code, message));
  expect(namesIn(archive, ['first'])).toEqual(['first']);
});

test('a member that is larger than it claims is refused', () => {
  const archive = zipOf([{ name: 'a', data: 'x'.repeat(1000), size: 10 }]);
  expect(failureOf(() => read(archive))).toMatchObject(failure('INPUT_MALFORMED', /wrong size/));
});

test('an archive with no files is an error', () => {
  for (const archive of [zipOf({}), zipOf({ 'd/': '', '__MACOSX/._a': 'x', 'd/.DS_Store': 'x', 'd/._a': 'x' })])
    expect(failureOf(() => read(archive))).toMatchObject(failure('INPUT_EMPTY', /no files/));
});

test('names are UTF-8, code page 437 or a Unicode field, with slashes', () => {
  const unicode = (of: string) =>
    Buffer.concat([fields([2, 0x7075], [2, 7], [1, 1], [4, checksumOf(Buffer.from(of))]), Buffer.from('Ж')]);
  const members = [
    { name: 'é', flags: 0x800 },
    { name: 'ü' },
    { name: Uint8Array.of(0x4d, 0x84, 0x72, 0x7a, 0xe1, 0xfe) },
    { name: '_', extra: unicode('_') },
    { name: 'renamed', extra: unicode('_') },
    { name: 'd\\a' },
  ];
  const archive = zipOf(members.map((member) => ({ ...member, data: 'x' })));
  expect(namesIn(archive)).toEqual(['é', 'ü', 'Märzß■', 'Ж', 'renamed', 'd/a']);
});

test('a repeated name, and a glob that matches nothing, get warnings', () => {
  const warnings: string[] = [];
  const archive = zipOf(['1', '2'].map((data) => ({ name: 'a', data })));
  expect(read(archive, ['a', 'b'], (message) => warnings.push(message))).toEqual([
    ['a', '1'],
    ['a', '2'],
  ]);
  expect(warnings).toEqual([
    'more than one member is named a, and each is read',
    'no file in the zip archive matches b',
  ]);
});

test('archives in archives are read, to a depth', () => {
  const archive = zipOf({ 'a.csv': '1', 'in.zip': zipOf({ 'b.csv': '2', 'c.txt': '3' }) });
  expect(namesIn(archive, ['*.csv'])).toEqual(['a.csv', 'in.zip/b.csv']);
  expect(namesIn(archive, ['in.zip'])).toEqual(['in.zip/b.csv', 'in.zip/c.txt']);
  const nested = (depth: number): Buffer => zipOf({ z: depth > 1 ? nested(depth - 1) : 'x' });
  expect(namesIn(nested(4))).toEqual(['z/z/z/z']);
  expect(failureOf(() => read(nested(5)))).toMatchObject({ code: 'LIMIT_NESTING' });
});

test('an office file is one input', () => {
  const word = zipOf({ '[Content_Types].xml': '', '_rels/.rels': '', 'word/document.xml': '<d/>' });
  const open = zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<d/>' });
  expect(read(word, ['*.xml'])).toEqual([[undefined, word.toString('latin1')]]);
  expect(namesIn(zipOf({ 'a.docx': word, 'b.ods': open }))).toEqual(['a.docx', 'b.ods']);
});

test.each([
  ['*.csv', ['a.csv', 'd/e/.b.csv'], ['a.csv.gz', 'a.CSV', 'a.csv/b', 'acsv']],
  ['d/*.csv', ['d/a.csv', './d/a.csv'], ['d/e/a.csv', 'x/d/a.csv']],
  ['./a', ['a'], ['d/a']],
  ['d/**', ['d/a', 'd/e/a'], ['a']],
  ['**/e/?', ['e/a', 'd/e/😀'], ['de/a', 'e/ab']],
  ['[!a-c]*.{xml,js*}', ['d.xml', 'e.json'], ['b.xml', 'd.csv']],
  ['a (1) [x]+.csv', ['a (1) [x]+.csv'], ['a 1 x.csv']],
  ['é*', ['e\u0301t\u00e9'], ['ete']],
  [globFor('a*[b]{c,d}'), ['a*[b]{c,d}'], ['axbc', 'd/a*[b]{c,d}']],
])('the glob %s', (glob, matching, others) => {
  expect([...matching, ...others].filter(globMatcher(glob))).toEqual(matching);
});

describe('the library', () => {
  const archive = zipOf({ 'a.txt': 'n=1\nn=2\n', 'b.txt.gz': gzipSync('n=3\n') });
  const template = ['n={n:int}', { n: '@n', file: { $input: 'file' } }];

  test('run takes one file', () => {
    expect(compile(template, { member: '*.gz' }).run(archive)).toEqual([{ n: 3, file: 'b.txt.gz' }]);
    expect(failureOf(() => compile(template).run(archive))).toMatchObject(failure('INPUT_SHAPE', /2 files/));
  });

  test('stream takes them all, from a buffer that is used again', async () => {
    function* chunks() {
      const buffer = new Uint8Array(1);
      for (const byte of archive) yield buffer.fill(byte);
    }
    const items: unknown[] = [];
    for await (const item of compile(['n={:int}']).stream(chunks())) items.push(item);
    expect(items).toEqual([1, 2, 3]);
  });

  test('a warning names the file', () => {
    const warnings: string[] = [];
    compile(['x={:int}'], { member: 'a.txt', onWarning: (message) => warnings.push(message) }).run(archive);
    expect(warnings).toEqual([expect.stringMatching(/^a\.txt/)]);
  });
});

test('the playground opens the first file, and says so', () => {
  expect(TASKS.decode(zipOf({ 'a.txt': 'one\n', 'b.txt': 'two\n' }), {})).toEqual({
    text: 'one\n',
    member: 'a.txt',
    warnings: [expect.stringContaining('a.txt is used')],
  });
});
