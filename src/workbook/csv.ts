// Gives a sheet as the CSV that a spreadsheet would save, so that `$csv` reads both alike.
import { JtxError } from '../base/errors.js';
import { checkMemory, MAX_DOCUMENT, tooLarge } from '../base/limits.js';
import { describe } from '../base/value.js';
import { withLineFeeds } from '../input/lines.js';
import { PIECE } from '../input/read.js';
import { cellAddress, STORED } from '../sources/text/csv/sheet.js';
import { XmlScanner } from '../sources/xml/read/scanner.js';
import { Audit, type Notes } from '../template/run/audit.js';
import type { RunOptions } from '../template/run/input-check.js';
import type { Job } from '../template/run/job.js';
import type { Sheet } from '../template/source.js';
import { type Part, scanning } from './parts.js';
import { type CellContext, type Row, RowHandler } from './rows.js';
import { sharedStrings } from './strings.js';
import { takingUsualRows } from './usual-rows.js';
import { namesOf, Workbook, type Worksheet } from './workbook.js';

/** A saved sheet has every row as wide as the widest, which tells a title from a header. So many rows set that width. */
const LEADING_ROWS = 1000;

/** A sheet's CSV, and what `$csv` needs to know about it. */
interface SheetText {
  sheet: Sheet;
  pieces: Generator<string>;
}

/** Writes rows as lines, and remembers which row each line belongs to. */
class Lines {
  private width = 0;
  private lastRow = 0;
  /** For each row with line ends in its cells: its number, and how many such line ends there are up to its end. */
  private readonly tallRows: number[] = [];
  private readonly extraLines: number[] = [];

  constructor(private readonly delimiter: string) {}

  *write(rows: Row[]): Generator<string> {
    const { delimiter, extraLines } = this;
    for (const { cells } of rows) this.width = Math.max(this.width, cells.length);
    const lines: string[] = [];
    let length = 0;
    for (const { number, cells } of rows) {
      while (++this.lastRow < number) lines.push('');
      while (cells.length < this.width) cells.push('');
      const line = cells.join(delimiter);
      lines.push(line);
      if (line.includes('\n')) {
        this.tallRows.push(number);
        extraLines.push((extraLines.at(-1) ?? 0) + line.split('\n').length - 1);
      }
      length += line.length;
      if (length < PIECE) continue;
      yield `${lines.splice(0).join('\n')}\n`;
      length = 0;
    }
    if (lines.length > 0) yield `${lines.join('\n')}\n`;
  }

  rowAt(line: number): number {
    const { tallRows, extraLines } = this;
    let low = 0;
    for (let high = tallRows.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((tallRows[middle] as number) + (extraLines[middle] as number) < line) low = middle + 1;
      else high = middle;
    }
    return Math.min(line - (extraLines[low - 1] ?? 0), tallRows[low] ?? line);
  }
}

class SheetReader {
  private readonly strings: string[];
  private readonly needsQuotes: RegExp;

  constructor(
    private readonly workbook: Workbook,
    private readonly delimiter: string,
    private readonly notes: Notes,
  ) {
    this.needsQuotes = new RegExp(`["\\n\\r${delimiter}]|^[\\f\`~]|${STORED.source}`);
    this.strings = workbook.strings ? sharedStrings(workbook.strings, this.quote) : [];
  }

  private readonly quote = (text: string): string =>
    this.needsQuotes.test(text) ? `"${withLineFeeds(text).replaceAll('"', '""')}"` : text;

  read(worksheet: Worksheet): SheetText {
    const { workbook, delimiter, strings, quote, notes } = this;
    const lines = new Lines(delimiter);
    const place: CellContext['place'] = (row, column) => cellAddress(worksheet.name, row, column);
    const doubt: CellContext['doubt'] = (message, row, column) => {
      const hint = 'This is a warning, and --exact makes an error of it.';
      notes.add('warning', () => ({ message, hint, location: { path: place(row, column) } }), message);
    };
    const handler = new RowHandler({
      strings,
      formats: workbook.formats,
      system: workbook.system,
      quote,
      place,
      doubt,
    });
    const scanner = takingUsualRows(new XmlScanner(handler), handler);
    function* pieces(): Generator<string> {
      let least = LEADING_ROWS;
      for (const _ of scanning(workbook.parts.part(worksheet.target as string), scanner)) {
        if (handler.rows.length < least) continue;
        least = 1;
        yield* lines.write(handler.rows.splice(0));
      }
      yield* lines.write(handler.rows);
    }
    const sheet: Sheet = {
      delimiter,
      place: (line, column) => place(lines.rowAt(line), column),
      other: (name) => (workbook.sheet(name) === worksheet ? undefined : this.whole(workbook.sheet(name))),
    };
    return { sheet, pieces: pieces() };
  }

  private whole(worksheet: Worksheet): { sheet: Sheet; text: string } {
    const { sheet, pieces } = this.read(worksheet);
    return { sheet, text: wholeText(pieces) };
  }
}

export function wholeText(pieces: Iterable<string>): string {
  let text = '';
  for (const piece of pieces) {
    if (text.length + piece.length > MAX_DOCUMENT) throw tooLarge('a sheet that is read whole', MAX_DOCUMENT);
    text += piece;
    checkMemory(text.length);
  }
  return text;
}

/** Opens the sheet that a job reads first. Its `sheet` goes into the options of the run that takes its `pieces`. */
export function openSheet(
  parts: readonly Part[],
  { sheets }: Pick<Job, 'sheets'>,
  options: Pick<RunOptions, 'warn' | 'notes'>,
): SheetText {
  const workbook = new Workbook(parts);
  if (!sheets) {
    throw new JtxError('INPUT_BINARY', 'this is an Excel workbook, and only a template with $csv reads one', {
      hint: `Start from jtx -e '[{$csv: {}}]', or draft a template with jtx infer.`,
    });
  }
  const audit = new Audit(sheets.exactness, options.warn);
  const notes = options.notes ?? audit;
  const read = sheets.names.map((name) => workbook.sheet(name));
  if (sheets.names.includes(undefined)) {
    const others = workbook.sheets.filter((each) => !read.includes(each) && workbook.holdsData(each));
    const hint = 'Choose with "sheet" in $csv.';
    const message = `the sheet ${describe(workbook.sheet(undefined).name)} is read, but there is also data in ${namesOf(others)}. ${hint}`;
    if (others.length > 0) notes.add('guess', () => ({ message, hint, location: {} }));
  }
  const { sheet, pieces } = new SheetReader(workbook, sheets.delimiter, notes).read(read[0] as Worksheet);
  const other: Sheet['other'] = (name) => {
    const found = sheet.other(name);
    audit.flush();
    return found;
  };
  function* warning(): Generator<string> {
    for (const piece of pieces) {
      audit.flush();
      yield piece;
    }
    audit.end();
  }
  return { sheet: { ...sheet, other }, pieces: warning() };
}
