// The rows of a workbook, beside openpyxl's read-only mode.
import { closeSync, openSync, writeSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { strToU8, Zip, ZipDeflate } from 'fflate';
import { vary } from './vary.js';

const OFFICE = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OFFICE}/spreadsheetml/2006/main"`;
const LINK = `${OFFICE}/officeDocument/2006/relationships`;
const TITLES = ['day', 'customer', 'city', 'sku', 'qty', 'price'];
const NAMES = 5000;

const link = ([kind, target], at) => `<Relationship Id="r${at}" Type="${LINK}/${kind}" Target="${target}.xml"/>`;
const links = (...all) =>
  `<Relationships xmlns="${OFFICE}/package/2006/relationships">${all.map(link).join('')}</Relationships>`;
const type = ([part, kind]) =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
const strings = [...TITLES, ...Array.from({ length: NAMES }, (_, at) => `Renée ${at} &amp; Sons`)];

const PARTS = {
  '[Content_Types].xml': `<Types xmlns="${OFFICE}/package/2006/content-types">${Object.entries({ workbook: 'sheet.main', sheet: 'worksheet', sharedStrings: 'sharedStrings', styles: 'styles' }).map(type).join('')}</Types>`,
  '_rels/.rels': links(['officeDocument', 'xl/workbook']),
  'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINK}"><sheets><sheet name="Sales" sheetId="1" r:id="r0"/></sheets></workbook>`,
  'xl/_rels/workbook.xml.rels': links(['worksheet', 'sheet'], ['sharedStrings', 'sharedStrings'], ['styles', 'styles']),
  'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
  'xl/styles.xml': `<styleSheet ${MAIN}><fonts><font/></fonts><fills><fill><patternFill/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs><cellStyles><cellStyle name="Normal" xfId="0"/></cellStyles></styleSheet>`,
};

function row(id) {
  const name = (salt) => [' t="s"', TITLES.length + vary(id, salt, NAMES)];
  const cells =
    id === 1
      ? TITLES.map((_, at) => [' t="s"', at])
      : [
          [' s="1"', 45_000 + vary(id, 1, 700)],
          name(2),
          name(3),
          name(4),
          ['', 1 + vary(id, 5, 9)],
          ['', vary(id, 6, 50_000) / 100],
        ];
  return `<row r="${id}">${cells.map(([kind, value], at) => `<c r="${'ABCDEF'[at]}${id}"${kind}><v>${value}</v></c>`).join('')}</row>`;
}

/** `rows` is a multiple of 1,000. */
export function writeWorkbook(path, rows) {
  const file = openSync(path, 'w');
  const zip = new Zip((_, bytes) => writeSync(file, bytes));
  const added = (name) => {
    const member = new ZipDeflate(name);
    zip.add(member);
    return member;
  };
  for (const [name, xml] of Object.entries(PARTS)) added(name).push(strToU8(xml), true);
  const sheet = added('xl/sheet.xml');
  // Without the dimension, openpyxl would read the sheet twice.
  sheet.push(strToU8(`<worksheet ${MAIN}><dimension ref="A1:F${rows}"/><sheetData>`));
  for (let id = 1; id <= rows; id += 1000)
    sheet.push(strToU8(Array.from({ length: 1000 }, (_, at) => row(id + at)).join('')));
  sheet.push(strToU8('</sheetData></worksheet>'), true);
  zip.end();
  closeSync(file);
}

const ROWS = [
  { $csv: {} },
  { day: '@day', customer: '@customer', city: '@city', sku: '@sku', qty: '@qty => int', price: '@price => number' },
];

export const workbookJob = (jtx, input) => ({
  input,
  view: '.',
  contenders: {
    jtx: jtx('-e', JSON.stringify(ROWS), '--lines'),
    openpyxl: ['/usr/bin/python3', fileURLToPath(new URL('peers/run-openpyxl.py', import.meta.url))],
  },
});
