import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type CompileOptions, compile } from '../../src/index.js';
import { TASKS } from '../../src/playground/tasks.js';
import { failureOf, folderWith, seeded, shell } from '../helpers.js';
import { type Extras, rows, workbook, zipOf } from './maker.js';

const ALL = [{ $csv: {} }];

function read(template: unknown, input: Uint8Array | string, options: CompileOptions = {}) {
  const warnings: string[] = [];
  const result = compile(template, { ...options, onWarning: (message) => warnings.push(message) }).run(input);
  return { result, warnings };
}

const quiet = (result: unknown) => ({ result, warnings: [] });
const sheet = (data: string, extras?: Extras) => workbook({ One: data }, extras);
const cell = (xml: string, extras?: Extras, selector = '@b') =>
  read([{ $csv: {} }, selector], sheet(rows(['a', 'b'], [1, xml]), extras));
const styled = (serial: number) => `<c s="1"><v>${serial}</v></c>`;

describe('cells', () => {
  test.each([
    ['<c><v>0.30000000000000004</v></c>', '0.3'],
    ['<c><v>1.50</v></c>', '1.5'],
    ['<c><v>1.2E-3</v></c>', '0.0012'],
    ['<c><v>-0</v></c>', '0'],
    ['<c t="b"><v>0</v></c>', 'false'],
    ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '#DIV/0!'],
    ['<c t="str"><f>""</f><v></v></c>', ''],
    ['<c t="str"><f>A1</f><v>a_x0009_b</v></c>', 'a\tb'],
    [' a, "b" ', ' a, "b" '],
    ['a_x000D_\nb', 'a\nb'],
    ['_x005F_x000D_ _xD83D__xDE00_', '_x000D_ 😀'],
    ['<c t="inlineStr"><is>\n<r><rPr><b/></rPr><t>東</t></r> <r><t>京</t></r><rPh><t>とう</t></rPh></is></c>', '東京'],
    ['<c t="s"><v>1</v></c>', '大阪'],
    ['<c t="d"><v>2024-03-04</v></c>', '2024-03-04'],
    ['<c t="d" s="1"><v>2024-03-04T00:00:00.000Z</v></c>', '2024-03-04'],
    ['<c t="d"><v>2024-03-04T10:29:59.9999999979</v></c>', '2024-03-04T10:30:00'],
    ['<c t="d" s="1"><v>00:00:00</v></c>', '00:00:00'],
    ['<c t="d" s="2"><v>1899-12-31T10:30:00</v></c>', '10:30:00'],
    ['<c t="d"><v>PT36H30M0.000S</v></c>', '36:30:00'],
  ])('%j is %j', (xml, text) => {
    const strings = '<si><t/></si><si><t>大阪</t><rPh><t>おおさか</t></rPh><phoneticPr/></si>';
    expect(cell(xml, { strings, formats: [14, 20] })).toEqual(quiet([text]));
  });

  test.each([
    [14, 45355, '2024-03-04'],
    [14, 45355.5, '2024-03-04T12:00:00'],
    [22, 45355, '2024-03-04T00:00:00'],
    [22, 45355.99999999, '2024-03-05T00:00:00'],
    [14, 1, '1900-01-01'],
    [14, 59, '1900-02-28'],
    [14, 60, '1900-02-29'],
    [14, 61, '1900-03-01'],
    [14, -1, '1899-12-29'],
    [31, 45355, '2024-03-04'],
    [20, 0, '00:00:00'],
    [20, 0.4375, '10:30:00'],
    [20, 45355.4375, '2024-03-04T10:30:00'],
    [46, 1.5, '36:00:00'],
    ['[h]:mm', -0.0625, '-01:30:00'],
    ['mm:ss.000', 1.25 / 86400, '00:00:01.25'],
    ['[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', 45355, '2024-03-04'],
    ['[$-411]ggge"年"m"月"d"日";@', 45355, '2024-03-04'],
    ['[$-x-systime]h:mm:ss\\ AM/PM', 0.75, '18:00:00'],
    ['[Red]0.0\\h', 7.5, '7.5'],
    ['#,##0.00\\ [$USD-409]', 7.5, '7.5'],
    ['0.00E+00', 7.5, '7.5'],
    ['General" days"', 7.5, '7.5'],
    [10, 0.125, '0.125'],
  ])('the format %j makes %d %j', (format, serial, text) => {
    expect(cell(styled(serial), { formats: [format] })).toEqual(quiet([text]));
  });

  test('dates may count from 1904', () => {
    expect(cell(styled(0), { formats: [14], properties: 'date1904="true"' })).toEqual(quiet(['1904-01-01']));
  });

  test.each([
    ['<c><f>A2</f><v/></c>', '', /One!B2: a formula has no stored value/],
    ['<c t="str"><f t="shared" si="0"/></c>', '', /One!B2: a formula has no stored value/],
    [styled(0), '0', /One!B2: .*holds no date/],
    [styled(20240304), '20240304', /One!B2: .*holds no date/],
  ])('%s is read with a warning', (xml, text, warning) => {
    expect(cell(xml, { formats: [14] })).toEqual({ result: [text], warnings: [expect.stringMatching(warning)] });
  });

  test.each(['<c t="s"><v>7</v></c>', '<c><v>1,5</v></c>', '<c t="b"><v>2</v></c>'])('%s is damage', (xml) => {
    expect(failureOf(() => cell(xml))).toMatchObject({ code: 'INPUT_MALFORMED', location: { path: 'One!B2' } });
  });
});

describe('numbers and dates under a template for a German export', () => {
  const book = sheet(rows(['note', 'n', 't', 'day'], ['"a",\nb', 1.204, '1.204', styled(45355)]), { formats: [14] });
  const each = (item: unknown) => read([{ $csv: { delimiter: ';', header: '^note;n;' } }, item], book);

  test.each([
    [
      [null, "@n => number(',')", "@t => number(',')", "@n => money(',')", '@n'],
      [1.204, 1204, 1.204, '1.204'],
    ],
    ["@n => trim => replace(/ €/, '') => number(',')", 1.204],
    ["@n => replace(/\\./, ',') => number(',')", 1.204],
    [{ $in: '@n', $value: ". => number(',')" }, 1.204],
    [{ $in: '@t', $value: ". => number(',')" }, 1204],
    [{ $each: { $pairs: '@*' }, $where: '@key => match(/^.$/)', $value: "@value => number(',')" }, [1.204, 1204]],
    ["@day => date('dd.MM.yyyy')", '2024-03-04'],
    ["@day => date('yyyy-dd-MM')", '2024-03-04'],
    [{ $value: { day: '@day' }, $then: "$.day => date('dd.MM.yyyy')" }, '2024-03-04'],
  ])('%j', (item, value) => expect(each(item)).toEqual(quiet([value])));

  test('a value that has left its cell is a guess', () => {
    const { result, warnings } = each({ $value: { n: '@n' }, $then: "$.n => number(',')" });
    expect([result, warnings]).toEqual([[1.204], [expect.stringContaining('Put the filter on the column itself')]]);
  });

  test("taking a number cell's point for a separator is said", () => {
    const filters = "=> replace(/\\./g, '') => replace(/,/, '.') => number";
    expect(each(`@n ${filters}`).warnings).toEqual([expect.stringMatching(/One!B2.*lost its decimal point/)]);
    expect(each(`@t ${filters}`)).toEqual(quiet([1204]));
  });

  test('a text cell must fit the pattern', () => {
    const error = failureOf(() => cell('2024-03-04', {}, "@b => date('dd.MM.yyyy')"));
    expect(error).toMatchObject({ code: 'VALUE_INVALID', location: { path: 'One!B2' } });
  });

  test('one compiled template tells a workbook from a CSV file', () => {
    const { run } = compile([{ $csv: {} }, "@n => number(',')"]);
    expect([book, 'm;n\nx;1.204\n', book].map(run)).toEqual([[1.204], [1204], [1.204]]);
  });
});

describe('sheets', () => {
  const three = workbook(
    { Old: rows(['a'], [0]), Jan: rows(['a'], [1]), Blank: '', 'Feb 24': rows(['a'], [2]) },
    { hidden: ['Old'] },
  );
  const column = (name?: string) => [{ $csv: name ? { sheet: name } : {} }, '@a => int'];

  test('the first visible one is read, and others with data are named', () => {
    expect(read(column(), three)).toEqual({ result: [1], warnings: [expect.stringContaining('in "Old", "Feb 24".')] });
    expect(failureOf(() => read(column(), three, { exact: true }))).toMatchObject({ code: 'INPUT_UNREAD' });
  });

  test('a template may read several', () => {
    const template = { feb: column('feb 24'), old: column('Old'), first: column() };
    expect(read(template, three)).toEqual(quiet({ feb: [2], old: [0], first: [1] }));
  });

  test('a wrong name lists the right ones', () => {
    expect(failureOf(() => read(column('Mar'), three))).toMatchObject({ hint: expect.stringContaining('"Feb 24"') });
  });

  test('a title, gaps and short rows are as in the saved CSV', () => {
    const data = `${rows(['Stock; March'])}<row r="3"><c r="A3" t="str"><v>item</v></c><c r="C3" t="str"><v>n</v></c></row><row><c r="B5"><v>4</v></c><c><v>5</v></c></row>${rows(['bolt'])}`;
    const template = [{ $csv: {} }, { $merge: ['@*', { line: { $input: 'line' } }] }];
    expect(read(template, sheet(data))).toEqual(read(template, 'Stock; March,,\n\nitem,,n\n\n,4,5\nbolt,,\n'));
  });

  test('a late row may be wider than the header', () => {
    const data = rows(['a'], ...Array.from({ length: 9000 }, (_, at) => [at]), [1, 2]);
    expect((read(ALL, sheet(data)).result as unknown[]).at(-1)).toEqual({ a: '1', column_2: '2' });
  });

  test('prefixes and the names of strict OOXML make no difference', () => {
    const change = (xml: string) =>
      xml
        .replaceAll('schemas.openxmlformats.org/officeDocument/2006', 'purl.oclc.org/ooxml/officeDocument')
        .replace(/<(\/?)(?=\w)/g, '<$1x:')
        .replace('xmlns=', 'xmlns:x=');
    expect(cell(styled(45355), { formats: ['d.m.yy'], change })).toEqual(quiet(['2024-03-04']));
  });

  test('an error names the cell, below cells of several lines too', () => {
    const book = workbook({ "Bob's": rows(['a', 'b'], ['x\ny\nz', 1], ['x\ny', 'none']) });
    expect(failureOf(() => read([{ $csv: {} }, '@b => int'], book))).toMatchObject({
      location: { path: "'Bob''s'!B3" },
    });
  });

  test.each([
    ['rows out of order', sheet('<row r="2"/><row r="1"/>')],
    ['a column past the last', sheet('<row><c r="XFE1"/></row>')],
    ['a part cut short', sheet(rows(['a'], [1]), { change: (xml) => xml.replace('</sheetData></worksheet>', '') })],
  ])('%s is an error', (_, book) => {
    expect(failureOf(() => read(ALL, book))).toMatchObject({ message: expect.stringContaining('workbook is damaged') });
  });
});

test('rows in the usual spelling are read as the XML reader would', () => {
  const content = fc.constantFrom(
    '/>',
    ' s="1" />',
    '><v>1.50</v></c>',
    ' s="1"><v>45355</v></c>',
    ' s="0" t="s"><v>0</v></c>',
    ' t="n" s="1"><f t="shared" si="0"/><v>61</v></c>',
    ' t="str"><f>IF(A1&gt;2,"&lt;v>","")</f><v>é > _x0041_</v></c>',
    ' t="str"><v>a &amp; b</v></c>',
    ' t="inlineStr"><is><t xml:space="preserve"> 1.204\n</t></is></c>',
    ' t="inlineStr"><is><t>1.204</t></is></c>',
    '><f>A1</f></c>',
    '/><!-- </row><row r="1"></row> -->',
  );
  const gap = fc.constantFrom('', '\n', '<!-- </row><row r="1"></row> -->');
  const template = [{ $csv: { columns: ['a', 'b', 'c', 'd'] } }, [null, '@*', "@b => number?(',')"]];
  const extras = { formats: [14], strings: '<si><t>x,y</t></si>' };
  fc.assert(
    fc.property(fc.array(fc.tuple(gap, fc.array(content, { maxLength: 4 })), { minLength: 1 }), (kinds) => {
      // Enough rows to cross several pieces.
      const data = Array.from({ length: 1500 }, (_, at) => {
        const [before, cells] = kinds[at % kinds.length];
        const written = cells.map((rest, column) => `<c r="${'ABCD'[column]}${at + 1}"${rest}`);
        return `${before}<row r="${at + 1}" spans="1:4">${written.join('')}</row>`;
      }).join('');
      const unusual = data.replaceAll('<row r', '<row  r');
      expect(read(template, sheet(data, extras))).toEqual(read(template, sheet(unusual, extras)));
    }),
    seeded(12),
  );
});

describe('where a workbook is taken', () => {
  const book = sheet(rows(['Item', 'Unit price'], ['nut', 1.204], ['bolt', 2]));
  const PRICES = [{ $csv: {} }, "@'Unit price' => number(',')"];
  const folder = folderWith({
    'b.xlsx': book,
    't.json': JSON.stringify(PRICES),
    'e.zip': zipOf({ 'a.csv': 'Item;Unit price\nrod;1.204\n', 'd/b.xlsx': book }),
    'o.ods': zipOf({ mimetype: 'application/vnd.oasis.opendocument.spreadsheet', 'content.xml': '<a/>' }),
    'o.xls': Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1, 0x1a, 0xe1, 0, 0),
  });

  test.each([
    ['cat b.xlsx | jtx -t t.json', '[1.204,2]'],
    ['jtx -t t.json --concat e.zip', '[1204,1.204,2]'],
    [`jtx select "@'Unit price' => number(',')" b.xlsx`, '[1.204,2]'],
    ["jtx select '^bolt,{:int}' b.xlsx", '[2]'],
    ['jtx auto b.xlsx', '[{"item":"nut","unit_price":1.204},{"item":"bolt","unit_price":2}]'],
    ['jtx infer b.xlsx > d.json && jtx -t d.json b.xlsx', '"unit_price":1.204'],
    ['jtx explain -t t.json b.xlsx', 'nothing reads the column @Item'],
  ])('%s', (script, output) => {
    expect(shell(script, folder)).toMatchObject({ status: 0, stdout: expect.stringContaining(output) });
  });

  test.each([
    [`jtx -e '["//row"]' b.xlsx`, 'only a template with $csv'],
    ['jtx -t t.json o.ods', 'Save it as .xlsx'],
    ['jtx -t t.json o.xls', 'Save it as .xlsx'],
  ])('%s is refused', (script, message) => {
    expect(shell(script, folder)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });

  test('the library streams one', async () => {
    const items = [];
    for await (const item of compile(PRICES).stream([book.subarray(0, 2), book.subarray(2)])) items.push(item);
    expect(items).toEqual([1.204, 2]);
  });

  test('the playground shows its CSV, and runs on its cells', () => {
    const input = TASKS.decode(book, {});
    expect(input.text).toBe('Item,Unit price\nnut,1.204\nbolt,2\n');
    const { result } = TASKS.run({ template: JSON.stringify(PRICES), input, options: {} });
    expect(JSON.parse(result?.text ?? '')).toEqual([1.204, 2]);
  });
});
