import { JtxError } from '../../../base/errors.js';
import { lineStartBefore } from '../../../base/position.js';
import type { Selector } from '../../../template/check/selector.js';
import { fault, itemsOf, type Options, spelling, stringOf } from '../../../template/read/syntax.js';
import { type Matcher, optionMatcher } from '../match/matcher.js';
import { Columns, rowValue } from '../records/columns.js';
import { holdingBack } from '../records/held.js';
import {
  type Cutter,
  type Cutting,
  documentOf,
  forEachLine,
  inOnePiece,
  locate,
  markLayout,
  type Passage,
  type TextRecord,
} from '../records/record.js';
import { type CsvLayout, detectLayout, type Hints, isSpacedHeader, SEP_LINE } from './layout.js';
import { type CsvFault, filledWidth, isFence, readRow, readUsualRow } from './rows.js';
import { likenessTo } from './title.js';

const AFTER_FENCE = {
  message: 'this line follows the fence that ends the CSV, and was read as a row',
  hint: 'Remove the text around the fence.',
};

const SHIFTED = {
  message: 'the header has a nameless cell that the first rows lack, so values may be under the wrong names',
  hint: 'If tabs only line up the columns, use $table. Otherwise set "header" and "columns" in $csv.',
};

const LIKE_HEADER = {
  message: 'this row looks like a second header, but was read as a row',
  hint: 'Give jtx each export as a file of its own.',
};

function malformed(passage: Passage, { fault: kind, at }: CsvFault): JtxError {
  const message = kind === 'unclosed' ? 'this quote is never closed' : 'text follows a closing quote';
  return new JtxError('INPUT_MALFORMED', `malformed CSV: ${message}`, {
    location: locate({ passage, offset: at }),
    hint: 'A quote inside a quoted cell is written twice: "5"" nail". If the delimiter is wrong, set "delimiter" in $csv.',
  });
}

/** One CSV text, read a piece at a time. */
class CsvReader {
  private layout?: CsvLayout;
  private columns?: Columns;
  private titles: string[];
  /** The header's cells, to know it when it comes again. */
  private header?: string[];
  private likenessOf?: ReturnType<typeof likenessTo>;
  private skipsHeader: boolean;
  private isSpaced = false;
  private isFenced = false;
  private hasRows = false;
  private hasTitle = false;
  /** For the next row. */
  private doubt: TextRecord['doubt'];

  constructor(
    private readonly parent: TextRecord,
    private readonly hints: Hints,
    names: string[] | undefined,
    private seeking: Matcher | undefined,
  ) {
    this.titles = names ?? [];
    this.columns = names && new Columns(names);
    this.skipsHeader = seeking !== undefined && names !== undefined;
  }

  /** Adds the rows that are whole to `records`, and gives the offset of what must wait. */
  read(passage: Passage, last: boolean, records: TextRecord[]): number {
    const { text, sheet } = passage;
    let at = 0;
    if (this.seeking) {
      const match = this.seeking.regex.find(text);
      at = this.skip(passage, 0, match ? lineStartBefore(text, match.index) : text.length);
      if (!match) return at;
      this.seeking = undefined;
    }
    if (!this.layout) {
      this.layout = detectLayout(
        text.slice(at),
        last,
        sheet ? { ...this.hints, delimiter: sheet.delimiter } : this.hints,
      );
      if (!this.layout) return at;
      if (sheet) this.layout.delimiter = sheet.delimiter;
      this.doubt = this.layout.isShifted && !this.columns ? SHIFTED : this.layout.doubt;
      at = this.skip(passage, at, at + this.layout.start);
    }
    const { delimiter } = this.layout;
    for (let width = 0; at < text.length; ) {
      if (text[at] === '\f') at++;
      if (!this.columns && !sheet) this.isSpaced = isSpacedHeader(text, at, delimiter);
      const isUsual = delimiter.length === 1 && !this.isSpaced;
      const row =
        (isUsual && readUsualRow(text, at, delimiter.charCodeAt(0), width)) ||
        readRow(text, at, delimiter, this.isSpaced, last);
      if ('fault' in row) {
        if (row.fault === 'unclosed' && !last) return at;
        throw malformed(passage, row);
      }
      const record = this.take(text.slice(at, row.end - 1), row.cells, passage, at);
      if (record) records.push(record);
      else markLayout(passage, at, row.end - 1 - at);
      at = row.end;
      width = row.cells.length;
    }
    return at;
  }

  /** Passes over the lines above the header. Those that say something are left unread. */
  private skip(passage: Passage, from: number, to: number): number {
    forEachLine(passage.text.slice(from, to), (line, offset) => {
      if (isFence(line)) this.isFenced = true;
      if (isFence(line) || SEP_LINE.test(line) || /^[,;\s]*$/.test(line))
        markLayout(passage, from + offset, line.length);
      else this.hasTitle = true;
    });
    return to;
  }

  private noteHeader(cells: string[]): void {
    this.header = cells;
    this.likenessOf = likenessTo(cells);
  }

  /** The record of a row, unless it is the header, empty or a fence. */
  private take(text: string, cells: string[], passage: Passage, offset: number): TextRecord | undefined {
    const width = filledWidth(cells);
    const isEmpty = width === 0 && !(text === '""' && this.columns?.names.length === 1);
    if (this.skipsHeader) this.noteHeader(cells);
    if (this.skipsHeader || isEmpty || (width === 1 && this.hasRows && SEP_LINE.test(text))) {
      this.skipsHeader = false;
      return undefined;
    }
    if ((this.isFenced || !this.hasRows) && isFence(text)) {
      if (this.isFenced) this.doubt = AFTER_FENCE;
      this.isFenced = !this.isFenced;
      return undefined;
    }
    const likeness = this.likenessOf?.(cells);
    if (likeness === 'same') return undefined;
    // Columns that the template names go by position, so they cannot follow a header in another order.
    if (likeness === 'reordered' && this.titles === this.header) this.columns = undefined;
    else if (likeness) this.doubt = LIKE_HEADER;
    if (!this.columns) {
      this.titles = cells;
      this.noteHeader(cells);
      this.columns = new Columns(cells.slice(0, Math.max(width, this.layout?.width ?? 0)));
      return undefined;
    }
    // Spreadsheets pad every row to the widest, so a nameless column at the end counts only once it holds a value.
    if (width > this.columns.names.length) {
      // A sheet's header was padded before its widest row was known.
      while (passage.sheet && this.titles === this.header && this.titles.length < width) this.titles.push('');
      if (this.header) this.noteHeader(this.header);
      if (width > this.titles.length) {
        const message = `this CSV row has ${cells.length} cells, but there are ${this.titles.length} columns`;
        throw new JtxError('INPUT_MALFORMED', message, {
          location: locate({ passage, offset }),
          hint: 'Quote cells that hold the delimiter. If the delimiter or the header was misjudged, set "delimiter" or "header" in $csv.',
        });
      }
      this.columns = new Columns(this.titles.slice(0, width));
    }
    const record = this.columns.row(text, cells, passage, offset, this.parent);
    this.hasRows = true;
    // Where a title stood above the header, another may stand above the next.
    record.isApart = cells.length === 1 && this.hasTitle;
    record.doubt = this.doubt;
    this.doubt = undefined;
    return record;
  }
}

/** The record to cut rows from: `parent`, unless that is a workbook's sheet and another is meant. */
function inSheet(parent: TextRecord, name: string | undefined): TextRecord {
  const { sheet, coverage } = parent.passage;
  const other = parent.parent && name === undefined ? undefined : sheet?.other(name);
  if (!other) return parent;
  if (parent.parent) {
    throw new JtxError('INPUT_SHAPE', `a part of one sheet cannot hold the sheet "${name}"`, {
      location: locate(parent),
      hint: 'To read a second sheet, put its $csv outside every other record selector.',
    });
  }
  return documentOf(other.text, coverage !== undefined, other.sheet);
}

/** `asked` has the columns that the template reads, by the time that any input is. */
export function csv(selector: Selector, options: Options, asked: ReadonlySet<string>): Cutting {
  const delimiter = options.delimiter && stringOf(options.delimiter, 'delimiter');
  if (options.delimiter && !/^[^"\n\r]+$/.test(delimiter ?? ''))
    throw fault(options.delimiter, 'this cannot be a delimiter', 'Use a mark such as "," or "\\t".');
  const names = options.columns && itemsOf(options.columns, 'columns').map((name) => stringOf(name, 'a column name'));
  const opener = options.header && optionMatcher(selector, options.header, 'header');
  const hints = { delimiter, startsAtOnce: Boolean(names ?? opener), asked };

  const stream = (parent: TextRecord): Cutter => {
    const reader = new CsvReader(parent, hints, names, opener);
    return holdingBack('a CSV row', (passage, last) => {
      const records: TextRecord[] = [];
      return { records, waitsFrom: reader.read(passage, last, records) };
    });
  };
  const attributes = names && [...names, ...names.map((_, index) => String(index + 1))];
  const name = options.sheet && stringOf(options.sheet, 'sheet');
  const cutWhole = inOnePiece(stream);
  const all = (parent: TextRecord): TextRecord[] => cutWhole(inSheet(parent, name));
  // A pattern for the header of a CSV export must fit the sheet too.
  const written = delimiter ?? (options.header && spelling(options.header).replace('\\t', '\t')) ?? '';
  const sheet = { name, delimiter: (delimiter === '|' ? delimiter : /[;\t]/.exec(written)?.[0]) ?? ',' };
  return { all, sheet, stream, givesRows: true, attributes, value: rowValue, matchesAnything: !opener };
}
