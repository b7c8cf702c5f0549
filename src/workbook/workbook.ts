import { JtxError } from '../base/errors.js';
import { describe } from '../base/value.js';
import { XmlScanner } from '../sources/xml/read/scanner.js';
import type { StartTag } from '../sources/xml/read/tag.js';
import { type TimeFormat, timeFormats } from './formats.js';
import { attribute, damaged, forEachTag, Package, type Part, PartHandler, scanning } from './parts.js';
import type { DateSystem } from './serials.js';
import { unescaped } from './strings.js';

export interface Worksheet {
  name: string;
  isVisible: boolean;
  /** Undefined for a sheet that holds only a chart. */
  target: string | undefined;
}

const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

const notWorkbook = (what: string): JtxError =>
  new JtxError('INPUT_BINARY', `this is ${what}, which jtx cannot read`, { hint: 'Save it as .xlsx or as CSV.' });

export const namesOf = (sheets: Worksheet[]): string => sheets.map(({ name }) => describe(name)).join(', ');

class ValueFinder extends PartHandler {
  isFound = false;

  open({ name: { local } }: StartTag): void {
    this.isFound ||= local === 'v' || local === 'is';
  }
}

/** What a workbook says of itself: its sheets, its dates and its styles. */
export class Workbook {
  readonly sheets: Worksheet[] = [];
  system: DateSystem = 1900;
  readonly formats: (TimeFormat | undefined)[];
  readonly strings: Part | undefined;
  readonly parts: Package;

  constructor(members: readonly Part[]) {
    const parts = new Package(members);
    this.parts = parts;
    if (parts.find('mimetype')) throw notWorkbook('an OpenDocument file, such as .ods');
    const declared = parts.find('_rels/.rels') && parts.links('').find(({ kind }) => kind === 'officeDocument');
    const main = declared?.target.replaceAll('\\', '/') ?? 'xl/workbook.xml';
    if (main.endsWith('.bin')) throw notWorkbook('a binary .xlsb workbook');
    if (/^\/?(?:word|ppt|visio)\//.test(main)) throw notWorkbook('an Office file that is no workbook');
    const links = parts.links(main);
    forEachTag(parts.part(main), (tag, parent) => {
      if (parent === 'workbook' && tag.name.local === 'workbookPr') {
        if (/^(?:0|false)$/.test(attribute(tag, 'dateCompatibility') ?? '')) this.system = 1899;
        if (isTrue(attribute(tag, 'date1904'))) this.system = 1904;
      }
      if (parent !== 'sheets' || tag.name.local !== 'sheet') return;
      const name = unescaped(attribute(tag, 'name') ?? '');
      const link = links.find(({ id }) => id === attribute(tag, 'id'));
      const isVisible = (attribute(tag, 'state') ?? 'visible') === 'visible';
      if (!link && isVisible) throw damaged(`the sheet ${describe(name)} is missing`);
      this.sheets.push({ name, isVisible, target: link?.kind === 'worksheet' ? link.target : undefined });
    });
    const linked = (wanted: string): string | undefined => links.find(({ kind }) => kind === wanted)?.target;
    const [styles, strings] = [linked('styles'), linked('sharedStrings')];
    // Without its styles a date would pass for a number. Missing strings show when a cell asks for one.
    this.formats = styles === undefined ? [] : timeFormats(parts.part(styles));
    this.strings = strings === undefined ? undefined : parts.find(strings);
  }

  /** The sheet of that name, in any letter case as in a spreadsheet, or else the first that is visible. */
  sheet(name: string | undefined): Worksheet {
    const sheets = this.sheets.filter(({ target }) => target !== undefined);
    const folded = (text: string): string => text.normalize().toLowerCase();
    const found =
      name === undefined
        ? sheets.find(({ isVisible }) => isVisible)
        : (sheets.find((each) => each.name === name) ?? sheets.find((each) => folded(each.name) === folded(name)));
    if (found) return found;
    const lacking = name === undefined ? 'visible sheet of cells' : `sheet ${describe(name)}`;
    throw new JtxError('INPUT_SHAPE', `the workbook has no ${lacking}`, {
      hint: sheets.length > 0 ? `Set "sheet" in $csv to one of ${namesOf(sheets)}.` : 'Check the export.',
    });
  }

  holdsData({ target }: Worksheet): boolean {
    if (target === undefined) return false;
    const finder = new ValueFinder();
    for (const _ of scanning(this.parts.part(target), new XmlScanner(finder))) if (finder.isFound) break;
    return finder.isFound;
  }
}
