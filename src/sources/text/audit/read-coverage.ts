import { lineEndFrom } from '../../../base/position.js';

const READ = 1;
const EXCUSED = 2;

interface UnreadLine {
  text: string;
  line: number;
}

const isBlank = (code: number): boolean => (code > 32 && code < 127 ? false : /\s/.test(String.fromCharCode(code)));

/** What has been read of each character of a document, from its first line that is not yet closed. */
export class ReadCoverage {
  private text = '';
  private marks = new Uint8Array(0);
  /** The offset in the document of `text`. */
  private at = 0;
  /** The offset in `text` of the first open line, and that line's number. */
  private open = 0;
  private line = 1;

  /** `seenColumns` holds those that have been judged, so that each is reported once. */
  constructor(readonly seenColumns = new Set<string>()) {}

  add(piece: string): this {
    if (this.open > 0) {
      this.marks.copyWithin(0, this.open, this.text.length).fill(0, this.text.length - this.open, this.text.length);
      this.text = this.text.slice(this.open);
      this.at += this.open;
      this.open = 0;
    }
    this.text += piece;
    if (this.text.length > this.marks.length) {
      const marks = new Uint8Array(Math.max(this.text.length, 2 * this.marks.length));
      marks.set(this.marks);
      this.marks = marks;
    }
    return this;
  }

  read(from: number, to: number): void {
    this.marks.fill(READ, this.index(from), this.index(to));
  }

  /** These characters need no reading, but they do not make the rest of their line read. */
  excuse(from: number, to: number): void {
    for (let at = this.index(from), end = this.index(to); at < end; at++) this.marks[at] ||= EXCUSED;
  }

  isTouched(from: number, to: number): boolean {
    return this.marks.subarray(this.index(from), this.index(to)).includes(READ);
  }

  /** Closes the lines that end by `offset`, once `report` has had those that were not read. */
  close(offset: number, report: (lines: UnreadLine[]) => void): void {
    const { text } = this;
    const limit = this.index(offset);
    const unread: UnreadLine[] = [];
    let { open, line } = this;
    for (; open < limit; line++) {
      const end = lineEndFrom(text, open);
      if (end > limit) break;
      if (this.isUnread(open, end)) unread.push({ text: text.slice(open, end), line });
      open = Math.min(end + 1, text.length);
    }
    if (unread.length > 0) report(unread);
    this.open = open;
    this.line = line;
  }

  private index(offset: number): number {
    return Math.min(Math.max(offset - this.at, 0), this.text.length);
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
