import type { Passage, TextRecord } from '../records/record.js';
import { unframed } from './bars.js';
import type { CellType } from './cell-types.js';
import { Column, type Span } from './column.js';
import { AFTER_END, type Doubt, LONG_HEADER } from './doubts.js';
import { continued, restSplitter } from './extras.js';
import { type Header, squeezedCells, tabbedCells } from './header.js';
import { type Cells, Layout, type Line } from './layout.js';
import { flushCuts } from './plain.js';
import { type Row, RowReader } from './rows.js';
import type { SureCutter } from './sure.js';
import { wordsOf } from './words.js';

/** How many more words than columns a row is searched for. Any further ones belong to the last cell. */
const SPARE_WORDS = 40;
/** How many lines are read together. More would only keep their words in memory for longer. */
const BATCH = 256;
/** The layout is taken as sure after so many rows, and again each time that as many more were not flush with it. */
const SURE_AFTER = 256;

/** What database clients print under a table. */
const ROW_COUNT = /^(?:\(\d+ rows?(?: affected)?\)|\d+ rows? (?:in set\b.*|selected\.?))\s*$/;

interface InputLine extends Line {
  passage: Passage;
  offset: number;
  /** The line before, which holds this row's first cell. */
  lead: InputLine | undefined;
  /** It is as the input has it, where `text` has lost its frame. */
  written: string;
  isApart: boolean;
  followsRule: boolean;
  doubt: Doubt;
}

/** The options of `$table` that bear on rows. */
interface Shaping {
  types: ReadonlyMap<string, CellType>;
  wrap: boolean;
  rest: string | undefined;
}

/** Turns the lines under one header into records. */
export class Body {
  /** Set once the layout is sure. What it cuts goes to `addCut`. */
  cutSurely: SureCutter | undefined;
  private untilSure = SURE_AFTER;
  private readonly columns: Column[];
  private readonly reader: RowReader<InputLine>;
  private batch: InputLine[] = [];
  private readonly splitRest?: (rows: TextRecord[]) => TextRecord[];
  /** Rows that are cut, and the one before them that a further line may go on. */
  private rows: TextRecord[] = [];
  private open: TextRecord | undefined;
  private hasRows = false;
  /** Since the last row: how many rules there were, where a line with no bars counts as two. */
  private closers = 0;
  private followsHeader = true;
  /** The rule under the header. It is empty once the rows have shown that there is none. */
  private rule: string | undefined;
  /** Rows that `wrap` must not join to the one above. */
  private readonly afterRule = new WeakSet<object>();
  /** A line that may be a first cell alone, after which `df` and others go on with the row on the next line. */
  private lead: InputLine | undefined;

  constructor(
    readonly header: Header,
    private readonly shaping: Shaping,
    private readonly parent: TextRecord,
    private readonly records: TextRecord[],
  ) {
    const { columns, spans } = header;
    const types = columns.names.map((name, at) => shaping.types.get(name) ?? shaping.types.get(String(at + 1)));
    if (shaping.rest !== undefined) this.splitRest = restSplitter(header, shaping.rest, types.pop());
    this.columns = columns.names.map((name, at) => new Column(name, (spans[at] ?? spans.at(-1)) as Span, types[at]));
    this.reader = new RowReader(new Layout(this.columns), (row) => this.rows.push(this.recordOf(row)));
  }

  /** Where in the document the first line that is still undecided starts. */
  get heldFrom(): number | undefined {
    const line = this.reader.firstWaiting ?? this.lead;
    const first = line?.lead ?? line;
    return this.open?.readFrom ?? (first && first.passage.at + first.offset);
  }

  /** `isApart` says that the line before was blank or a rule. */
  add(written: string, passage: Passage, offset: number, isApart: boolean): void {
    const { header } = this;
    const text = header.isFramed ? unframed(written) : written;
    const barred = header.bars?.cut(written);
    if (text === undefined || (header.bars ? !barred : ROW_COUNT.test(text))) {
      this.closers += 2;
      return;
    }
    const cells = barred?.cells ?? tabbedCells(header, text) ?? squeezedCells(header, text);
    const words = cells ? [] : wordsOf(text, this.columns.length + SPARE_WORDS);
    const doubt = (header.bars || header.isFramed ? this.placeDoubt() : undefined) ?? barred?.doubt;
    const line: InputLine = {
      text,
      words,
      cells,
      passage,
      offset,
      lead: undefined,
      written,
      isApart: (isApart && !(barred && this.closers > 0)) || text[0] === '\f',
      followsRule: barred !== undefined && this.closers > 0 && !this.followsHeader,
      doubt,
    };
    this.closers = 0;
    this.followsHeader = false;
    const { lead } = this;
    this.hasRows = true;
    this.lead = undefined;
    if (lead && this.lacksFirstCell(line)) line.lead = lead;
    else if (lead) this.batch.push(lead);
    if (this.mayBeLead(line)) this.lead = line;
    else if (this.batch.push(line) >= BATCH) this.advance();
    if (cells || header.isFramed || --this.untilSure > 0) return;
    this.advance();
    this.cutSurely = this.reader.sureCutter(this.cutSurely);
    this.untilSure = SURE_AFTER;
  }

  /** As `add`, for a line that follows a row and that `cutSurely` has cut. */
  addCut(text: string, cells: Cells, passage: Passage, offset: number): void {
    if (this.batch.length > 0) this.reader.read(this.batch.splice(0));
    if (this.lead || this.reader.firstWaiting) this.add(text, passage, offset, false);
    else this.rows.push(this.header.columns.row(text, cells, passage, offset, this.parent));
  }

  noteHeader(): void {
    this.closers = 0;
    this.followsHeader = true;
  }

  /** Between bars, only its place tells Markdown's shortest rule from a row, and a row of dashes from a rule. */
  isRule(line: string, looksSo: boolean): boolean {
    if (!this.header.bars) return looksSo;
    if (!this.hasRows && this.rule === undefined) return looksSo || /^(?=.*(?::-|-:|-\||\|-))[-:| ]+$/.test(line);
    return looksSo && (line === this.rule || !/^[^+]*(?:\| | \|)[^+]*$|^[-=]{1,2}(?:\|[-=]{0,2})+$/.test(line));
  }

  /** What the lines above say against a row between bars. */
  private placeDoubt(): Doubt {
    if (!this.hasRows || this.closers === 0 || this.followsHeader) return undefined;
    if (this.closers > 1) return AFTER_END;
    const isFirstRule = this.rule === undefined;
    this.rule ??= '';
    return isFirstRule ? LONG_HEADER : undefined;
  }

  /** A rule under the header that has a stroke for each column shows how wide they are. */
  noteRule(text: string): void {
    this.closers++;
    if (!this.hasRows) this.rule ??= text;
    this.header.bars?.noteRule(text);
    const strokes = this.hasRows ? [] : wordsOf(text);
    const isUnder = ({ title }: Column, at: number): boolean =>
      (strokes[at] as Span).start <= title.start && (strokes[at] as Span).end >= title.end;
    if (strokes.length !== this.columns.length || !this.columns.every(isUnder)) return;
    for (const [at, column] of this.columns.entries()) column.notePlace(strokes[at] as Span);
  }

  /** Makes records of all the lines so far that need not wait. */
  advance(): void {
    const { batch } = this;
    this.batch = [];
    this.reader.read(batch);
    this.handOn();
  }

  /** Makes records of the rest, as no more lines will come. */
  flush(): void {
    if (this.lead) this.batch.push(this.lead);
    this.lead = undefined;
    this.advance();
    this.reader.flush();
    this.handOn();
    if (this.open) this.records.push(this.open);
    this.open = undefined;
  }

  private handOn(): void {
    const cut = this.rows;
    this.rows = [];
    const rows = this.splitRest?.(cut) ?? cut;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index] as TextRecord;
      if (!this.shaping.wrap) this.records.push(row);
      else if (this.open && row.values[0] === undefined && !this.afterRule.has(cut[index] as TextRecord))
        this.open = continued(this.open, row);
      else {
        if (this.open) this.records.push(this.open);
        this.open = row;
      }
    }
  }

  /** This and `lacksFirstCell` first read the lines before, so that the answer is the same wherever a piece ends. */
  private mayBeLead(line: InputLine): boolean {
    const { words } = line;
    const first = this.columns[0]?.title;
    const second = this.columns[1]?.title;
    if (this.header.isTabbed || !first || !second || words[0]?.start !== 0) return false;
    const isOneCell = words.every(({ start }, at) => at === 0 || start === (words[at - 1] as Span).end + 1);
    const { end } = words.at(-1) as Span;
    // A title that is flush right starts some way into its column.
    if (words.length === 1) return end >= Math.min(second.start - 2, Math.max(second.start - 6, first.end + 1));
    if (!isOneCell || end < second.start - 2) return false;
    if (words.length >= this.columns.length && !this.columns.some(({ type }, at) => type && at > 0)) return false;
    this.advance();
    const cuts = flushCuts(words, this.columns);
    if (cuts) return cuts[0] === words.length;
    if (words.length < this.columns.length) return true;
    const { cells, misfit } = this.reader.weigh(line);
    return misfit !== undefined || this.columns.every(({ type }, at) => !type || at === 0 || cells[at] === undefined);
  }

  private lacksFirstCell(line: InputLine): boolean {
    if (line.cells || line.words[0]?.start === 0) return false;
    this.advance();
    return (flushCuts(line.words, this.columns) ?? this.reader.weigh(line).verdict.cuts)[0] === 0;
  }

  /** Whether a line runs on like a sentence, heedless of the columns. */
  private isProse({ words }: Line, cells: Cells): boolean {
    if (words.length < 2 || words.some(({ start }, at) => at > 0 && start > (words[at - 1] as Span).end + 1))
      return false;
    const crosses = ({ start, end }: Span): boolean =>
      this.columns.some(
        ({ before, title }) => before && start <= before.end && end >= title.start && end !== title.end,
      );
    return words.some(crosses) || (words.length > 2 && cells.filter(Boolean).length === 1);
  }

  private recordOf({ line, cells, doubt }: Row<InputLine>): TextRecord {
    const { lead } = line;
    const { passage, offset } = lead ?? line;
    const text = lead ? `${lead.written}\n${line.written}` : line.written;
    const record = this.header.columns.row(text, cells, passage, offset, this.parent);
    if (line.followsRule && this.shaping.wrap) this.afterRule.add(record);
    record.readTo = line.passage.at + line.offset + line.written.length;
    record.doubt = line.doubt ?? doubt;
    record.isApart = (lead ?? line).isApart || this.isProse(line, cells);
    return record;
  }
}
