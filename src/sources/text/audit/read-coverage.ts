import { lineEndFrom, lineStartBefore, positionAt } from '../../../base/position.js';

const LINE_FEED = 10;
const SEPARATOR = /[\u2028\u2029]/;
const READ = 1;
const EXCUSED = 2;
/** Up to this length a loop is quicker than `fill`. */
const SHORT_RUN = 40;

interface UnreadLine {
  text: string;
  line: number;
}

const isBlank = (code: number): boolean => (code > 32 && code < 127 ? false : /\s/.test(String.fromCharCode(code)));

/** What has been read of each character of a document, from its first line that is not yet closed. */
export class ReadCoverage {
  private text = '';
  /** A regex takes U+2028 and U+2029 for line ends, so each part between them must be read. */
  private hasParts = false;
  private marks = new Uint8Array(0);
  /** The offset in the document of `text`. */
  private at = 0;
  /** The offset in `text` of the first open line. */
  private open = 0;
  /** An offset in the document, and its line. Others are counted from there. */
  private known = { offset: 0, line: 1 };
  /** What was read last, and is not yet in `marks`. Records that follow one another only make it longer. */
  private runFrom = 0;
  private runTo = 0;

  /** `seenColumns` holds those that have been judged, so that each is reported once. */
  constructor(readonly seenColumns = new Set<string>()) {}

  /** `line` is where the piece starts. */
  add(piece: string, line = 1): this {
    this.markRun();
    this.known = { offset: this.at + this.text.length, line };
    if (this.open > 0) {
      this.marks.copyWithin(0, this.open, this.text.length).fill(0, this.text.length - this.open, this.text.length);
      this.text = this.text.slice(this.open);
      this.at += this.open;
      this.open = 0;
    }
    this.text += piece;
    this.hasParts ||= SEPARATOR.test(piece);
    if (this.text.length > this.marks.length) {
      const marks = new Uint8Array(Math.max(this.text.length, 2 * this.marks.length));
      marks.set(this.marks);
      this.marks = marks;
    }
    return this;
  }

  read(from: number, to: number): void {
    if (from >= to) return;
    let reach = this.runTo;
    while (reach > 0 && reach < from && this.text.charCodeAt(reach - this.at) === LINE_FEED) reach++;
    if (reach === 0 || from < this.runFrom || from > reach) {
      this.markRun();
      this.runFrom = from;
    }
    if (to > this.runTo) this.runTo = to;
  }

  /** These characters need no reading, but they do not make the rest of their line read. */
  excuse(from: number, to: number): void {
    for (let at = this.index(from), end = this.index(to); at < end; at++) this.marks[at] ||= EXCUSED;
  }

  isTouched(from: number, to: number): boolean {
    this.markRun();
    return this.marks.subarray(this.index(from), this.index(to)).includes(READ);
  }

  /** Closes the lines that end by `offset`, once `report` has had those that were not read. */
  close(offset: number, report: (lines: UnreadLine[]) => void): void {
    const { text } = this;
    const limit = this.index(offset);
    const unread: UnreadLine[] = [];
    let { open } = this;
    if (this.runFrom <= this.at + open)
      open = Math.max(open, lineStartBefore(text, Math.min(this.index(this.runTo), limit)));
    this.markRun();
    while (open < limit) {
      const end = lineEndFrom(text, open);
      if (end > limit) break;
      if (this.hasParts ? this.hasUnreadPart(open, end) : this.isUnread(open, end))
        unread.push({ text: text.slice(open, end), line: this.lineAt(open) });
      open = Math.min(end + 1, text.length);
    }
    if (unread.length > 0) report(unread);
    this.open = open;
  }

  private markRun(): void {
    const { marks } = this;
    const [from, to] = [this.index(this.runFrom), this.index(this.runTo)];
    if (to - from > SHORT_RUN) marks.fill(READ, from, to);
    else for (let at = from; at < to; at++) marks[at] = READ;
    // In this order, as the regex guard may cut in between.
    this.runTo = 0;
    this.runFrom = 0;
  }

  private lineAt(index: number): number {
    const from = this.index(this.known.offset);
    const between = positionAt(this.text.slice(Math.min(from, index), Math.max(from, index)), Infinity).line - 1;
    this.known = { offset: this.at + index, line: this.known.line + (index < from ? -between : between) };
    return this.known.line;
  }

  private index(offset: number): number {
    return Math.min(Math.max(offset - this.at, 0), this.text.length);
  }

  private hasUnreadPart(from: number, to: number): boolean {
    let start = from;
    for (const { length } of this.text.slice(from, to).split(SEPARATOR)) {
      if (this.isUnread(start, start + length)) return true;
      start += length + 1;
    }
    return false;
  }

  private isUnread(from: number, to: number): boolean {
    let hasText = false;
    for (let at = from; at < to; at++) {
      const code = this.text.charCodeAt(at);
      if (code === 32 || this.marks[at] === EXCUSED || isBlank(code)) continue;
      if (this.marks[at] === READ) return false;
      hasText = true;
    }
    return hasText;
  }
}
