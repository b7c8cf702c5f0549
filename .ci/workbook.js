// Writes a workbook with one column, whose one cell is 2024-03-04 in a format of its own.
import { strToU8, zipSync } from 'fflate';

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const SHEETS = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const links = (targets) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${Object.entries(targets)
    .map(([type, target]) => `<Relationship Id="${type}" Type="${OFFICE}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

const parts = {
  '[Content_Types].xml': '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>',
  '_rels/.rels': links({ officeDocument: 'xl/workbook.xml' }),
  'xl/_rels/workbook.xml.rels': links({ worksheet: 'sheet.xml', styles: 'styles.xml' }),
  'xl/workbook.xml': `<workbook ${SHEETS} xmlns:r="${OFFICE}">
    <sheets><sheet name="a" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
  'xl/styles.xml': `<styleSheet ${SHEETS}><numFmts><numFmt numFmtId="164" formatCode="d mmm yyyy"/></numFmts>
    <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  'xl/sheet.xml': `<worksheet ${SHEETS}><sheetData>
    <row r="1"><c r="A1" t="inlineStr"><is><t>day</t></is></c></row>
    <row r="2"><c r="A2" s="1"><v>45355</v></c></row></sheetData></worksheet>`,
};
process.stdout.write(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
