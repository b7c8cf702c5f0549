import { checkMemory } from '../../../base/limits.js';
import { lineEndFrom, lineIndex, type Position, positionAt, START } from '../../../base/position.js';
import { isPlainText } from '../../../base/regex/lines.js';
import type { Regex } from '../../../base/regex/regex.js';
import type { Value } from '../../../base/value.js';
import type { RecordSelector, Sheet } from '../../../template/source.js';
import { ReadCoverage } from '../audit/read-coverage.js';

/** What holds for all of a document that has arrived. */
export interface Tidiness {
  isPlain: boolean;
}

/** A stretch of the input, and where it starts. Records point into one, so that positions cost nothing until asked for. */
export interface Passage {
  text: string;
  start(): Position;
  /** How many characters of the document come before it. */
  at: number;
  tidiness: Tidiness;
  /** Kept only if leftovers are looked for. */
  coverage: ReadCoverage | undefined;
  /** The record whose text it is, if it was not cut straight from the input. */
  within?: TextRecord;
  /** It is an attribute's value, which may stand nowhere in the input. */
  isAttribute?: boolean;
  /** The workbook's sheet that it is a part of. */
  sheet?: Sheet;
  /** For an attribute's value, the cell of a sheet that it comes from. */
  cell?: Cell;
}

export interface Cell {
  row: TextRecord;
  column: number;
}

/** A guess that a record rests on. Each is said, unless they are counted under a `topic`. */
export interface Doubt {
  message: string;
  hint: string;
  topic?: string;
}

export interface TextRecord {
  text: string;
  passage: Passage;
  offset: number;
  parent: TextRecord | undefined;
  /** Where in `values` each attribute is. Records from one selector share it. */
  slots: ReadonlyMap<string, number>;
  values: readonly (Value | undefined)[];
  /** What the record selector itself read to make it, as offsets in the document. */
  readFrom: number;
  readTo: number;
  /** Where in the passage it starts, if that is before its text. */
  head?: number;
  /** For a row, its columns' names in order. */
  columns?: readonly string[];
  /** For a wrapped row, the last part that was joined to it. */
  tail?: TextRecord;
  /** For a row, that a blank line or a rule stands before it, or that it is printed like a sentence. */
  isApart?: boolean;
  doubt?: Doubt;
}

/** The records that a piece completes. `heldFrom` is the offset in the document of any text that is still undecided. */
interface Cut {
  records: TextRecord[];
  heldFrom?: number;
}

/** Takes a text as whole lines, a piece at a time. */
export type Cutter = (piece: Passage, last: boolean) => Cut;

/** A compiled record selector. */
export interface Cutting {
  all(parent: TextRecord): TextRecord[];
  /** The first record, where that can be had without cutting them all. */
  first?(parent: TextRecord): TextRecord | undefined;
  /** For a text that is still arriving. It gives the records that `all` would. */
  stream?(parent: TextRecord): Cutter;
  /** The attributes that its records have; undefined if only the input can tell. */
  attributes: readonly string[] | undefined;
  value(record: TextRecord): Value;
  lacks?: RecordSelector<TextRecord, unknown>['lacks'];
  matchesAnything?: boolean;
  /** Its records have columns. */
  givesRows?: boolean;
  /** What it would read of a workbook. */
  sheet?: { name: string | undefined; delimiter: string };
}

const NO_SLOTS: ReadonlyMap<string, number> = new Map();
const NO_VALUES: TextRecord['values'] = [];

/** A function of its own, so that the closure cannot keep its caller's earlier passages alive. */
export function passageAt(
  text: string,
  start: Position,
  at: number,
  { tidiness, coverage, sheet }: Pick<Passage, 'tidiness' | 'coverage' | 'sheet'>,
): Passage {
  return { text, start: () => start, at, tidiness, coverage, within: undefined, isAttribute: false, sheet };
}

/** The quickest regex that matches as this one does, in any text of the passage's document. */
export const regexFor = (regex: Regex, { tidiness }: Passage): Regex => (tidiness.isPlain ? regex.plain : regex);

export function locate(
  { passage, offset }: Pick<TextRecord, 'passage' | 'offset'>,
  within = 0,
): Position & { path?: string } {
  const position = positionAt(passage.text, offset + within, passage.start());
  return passage.sheet ? { ...position, path: passage.sheet.place(position.line) } : position;
}

export const startOf = ({ passage, head, offset }: TextRecord): Position => locate({ passage, offset: head ?? offset });

const lineIndexes = new WeakMap<Passage, (offset: number) => number>();

function lineAt(passage: Passage, offset: number): number {
  let index = lineIndexes.get(passage);
  if (!index) {
    const { text, within } = passage;
    index = lineIndex(text, within ? lineAt(within.passage, within.offset) : passage.start().line);
    lineIndexes.set(passage, index);
  }
  return index(offset);
}

/** The line where a record starts. All that is cut from an attribute has the line of the attribute's owner. */
export function lineOf(record: TextRecord): number {
  let placed = record;
  for (let at = record; at.parent; at = at.parent) if (at.passage.isAttribute) placed = at.parent;
  const { passage, head, offset, readFrom, readTo } = placed;
  // A match starts before its text if that is a group.
  return lineAt(passage, head ?? (readTo > readFrom ? Math.min(offset, readFrom - passage.at) : offset));
}

/** A record's text, for cutting further. */
export function passageOf(record: TextRecord): Passage {
  const { at, tidiness, coverage, sheet } = record.passage;
  return {
    text: record.text,
    start: () => locate(record),
    at: at + record.offset,
    tidiness,
    coverage,
    within: record,
    isAttribute: false,
    sheet,
  };
}

/** All records are made here, so that they have one hidden class. Its selector read `length` characters from `from`. */
export function newRecord(
  text: string,
  passage: Passage,
  offset: number,
  parent: TextRecord | undefined,
  slots = NO_SLOTS,
  values = NO_VALUES,
  from = offset,
  length = 0,
): TextRecord {
  const readFrom = passage.at + from;
  return {
    text,
    passage,
    offset,
    parent,
    slots,
    values,
    readFrom,
    readTo: readFrom + length,
    head: undefined,
    columns: undefined,
    tail: undefined,
    isApart: false,
    doubt: undefined,
  };
}

export function documentOf(text: string, seeksLeftovers = false, sheet?: Sheet): TextRecord {
  const coverage = seeksLeftovers ? new ReadCoverage().add(text) : undefined;
  const tidiness = { isPlain: isPlainText(text) };
  return newRecord(text, passageAt(text, START, 0, { tidiness, coverage, sheet }), 0, undefined);
}

/** Notes that a selector has read this part of a record's text. */
export function markRead({ passage, offset, text }: TextRecord, from = 0, length = text.length): void {
  passage.coverage?.read(passage.at + offset + from, passage.at + offset + from + length);
}

/** Notes that this part of a passage only shapes the rest, as a separator or a header does. */
export function markLayout({ coverage, at }: Passage, from: number, length: number): void {
  coverage?.excuse(at + from, at + from + length);
}

export function wholeText(record: TextRecord): string {
  markRead(record);
  return record.text;
}

/** `all` for a cutting that goes through its text a line at a time anyway. */
export function inOnePiece(stream: (parent: TextRecord) => Cutter): Cutting['all'] {
  return (parent) => stream(parent)(passageOf(parent), true).records;
}

/** Whether a text holds more than blanks. Its first character mostly tells. */
export function isFilled(text: string): boolean {
  const first = text === '' ? 0 : text.charCodeAt(0);
  return (first > 32 && first < 127) || text.trim() !== '';
}

/** Calls `visit` with each line of `text`, without its line end, and the line's offset. */
export function forEachLine(text: string, visit: (line: string, offset: number) => void): void {
  for (let start = 0; start < text.length; ) {
    const end = lineEndFrom(text, start);
    checkMemory();
    visit(text.slice(start, end), start);
    start = end + 1;
  }
}
