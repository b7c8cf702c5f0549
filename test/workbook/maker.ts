import { strToU8, zipSync } from 'fflate';

const OFFICE = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${OFFICE}/spreadsheetml/2006/main"`;
const LINK = `${OFFICE}/officeDocument/2006/relationships`;

const links = (...all: string[][]) =>
  `<Relationships xmlns="${OFFICE}/package/2006/relationships">${all
    .map(([kind, target], at) => `<Relationship Id="r${at}" Type="${LINK}/${kind}" Target="${target}"/>`)
    .join('')}</Relationships>`;

export const zipOf = (files: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [name, typeof content === 'string' ? strToU8(content) : content]),
    ),
  );

export interface Extras {
  /** Style n has the nth of these: a format's code, or a built-in format's number. */
  formats?: (string | number)[];
  strings?: string;
  properties?: string;
  hidden?: string[];
  change?(xml: string, part: string): string;
}

/** A workbook with this content in each sheet's `sheetData`. */
export function workbook(sheets: Record<string, string>, extras: Extras = {}) {
  const { formats = [], strings = '', properties = '', hidden = [], change = (xml) => xml } = extras;
  const names = Object.keys(sheets);
  const codes = formats.map((code, at) =>
    typeof code === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode="${code.replaceAll('"', '&quot;')}"/>` : '',
  );
  const styles = formats.map((code, at) => `<xf numFmtId="${typeof code === 'string' ? 164 + at : code}"/>`);
  const listed = names.map(
    (name, at) => `<sheet name="${name}" state="${hidden.includes(name) ? 'hidden' : 'visible'}" r:id="r${at}"/>`,
  );
  const parts = {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': links(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${LINK}"><workbookPr ${properties}/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': links(
      ...names.map((_, at) => ['worksheet', `worksheets/${at}.xml`]),
      ['sharedStrings', '/xl/strings.xml'],
      ['styles', '../xl/Styles.xml'],
    ),
    'xl/strings.xml': `<sst ${MAIN}>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${codes.join('')}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet ${MAIN}><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipOf(Object.fromEntries(Object.entries(parts).map(([part, xml]) => [part, change(xml, part)])));
}

/** Rows with no addresses. A string is a text cell, unless it is a cell's XML. */
export function rows(...all: (string | number)[][]) {
  const cell = (value: string | number) => {
    if (typeof value === 'number') return `<c><v>${value}</v></c>`;
    return value.startsWith('<c') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return all.map((cells) => `<row>${cells.map(cell).join('')}</row>`).join('');
}
