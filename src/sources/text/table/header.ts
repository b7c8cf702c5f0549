import { checkMemory } from '../../../base/limits.js';
import { columnName } from '../../columns.js';
import { Columns } from '../records/columns.js';
import { Bars, hasBars, isOnlyFramed, unframed } from './bars.js';
import { type Word, wordsOf } from './words.js';

export interface Header {
  text: string;
  /** Its words, whatever their spacing, to know it when it is repeated. */
  wording: string;
  columns: Columns;
  spans: Word[];
  /** Set if its cells are parted by bars. */
  bars: Bars | undefined;
  isTabbed: boolean;
  /** It has bars at both ends, and blanks between its titles. */
  isFramed: boolean;
  /** Its titles have one blank between them, so its rows may not be padded either. */
  isSqueezed: boolean;
}

export function wordingOf(line: string): string {
  // A replace holds all its matches at once.
  checkMemory(16 * line.length);
  return line.trim().replace(/\s+/g, ' ');
}

/** What the template says of the titles: those that hold a blank, and how many blanks part two. */
interface Titling {
  titles: readonly string[][];
  gap: number;
}

/** The header's words, with those of each title taken together. */
function titleSpans(line: string, { titles, gap }: Titling): Word[] {
  const words = wordsOf(line);
  const texts = words.map(({ from, to }) => line.slice(from, to));
  // The title "" is that of a first column that has none, as in the output of `free`.
  const spans: Word[] =
    titles.some(([first]) => first === '') && /^\s/.test(line) ? [{ from: 0, to: 0, start: 0, end: 1 }] : [];
  const goesOn = (before: Word, word: Word | undefined): boolean =>
    word !== undefined && word.start - before.end < gap && !line.slice(before.to, word.from).includes('\t');
  for (let at = 0; at < words.length; ) {
    let next = at + (titles.find((title) => title.every((word, index) => texts[at + index] === word))?.length ?? 1);
    while (goesOn(words[next - 1] as Word, words[next])) next++;
    const { to, end } = words[next - 1] as Word;
    spans.push({ ...(words[at] as Word), to, end });
    at = next;
  }
  return spans;
}

export function readHeader(text: string, titling: Titling): Header {
  const isFramed = isOnlyFramed(text);
  const line = isFramed ? (unframed(text) as string) : text;
  const wording = wordingOf(text);
  const bars = hasBars(line) ? new Bars(line) : undefined;
  const tabbed =
    !bars && /^[^\t]+(?:\t[^\t]+)+$/.test(line) && !/ {2}/.test(line) ? line.split('\t').map(wordingOf) : undefined;
  const spans = titleSpans(line, tabbed ? { titles: tabbed.map((name) => name.split(' ')), gap: 1 } : titling);
  const titles = bars?.titles ?? tabbed ?? spans.map(({ from, to }) => line.slice(from, to));
  return {
    text,
    isSqueezed: titling.gap === 1 && line.trimEnd() === wording,
    wording,
    bars,
    isTabbed: tabbed !== undefined,
    isFramed,
    spans,
    columns: new Columns(titles.map(columnName), titles),
  };
}

/** The cells of a row that has a tab wherever its header has. */
export function tabbedCells({ isTabbed, columns }: Header, line: string): (string | undefined)[] | undefined {
  const cells = isTabbed ? line.split('\t') : undefined;
  return cells?.length === columns.names.length ? cells.map((cell) => cell.trim() || undefined) : undefined;
}

/** The cells of a row that, like its header, has one blank between its words, and a word for each title. */
export function squeezedCells({ isSqueezed, columns }: Header, line: string): string[] | undefined {
  const cells = isSqueezed && !/[^\S ]/.test(line) ? line.trimEnd().split(' ') : undefined;
  return cells?.length === columns.names.length && !cells.includes('') ? cells : undefined;
}

export function repeats({ wording }: Header, line: string): boolean {
  return line.trimStart()[0] === wording[0] && wordingOf(line) === wording;
}

/**
 * Whether a line that the `header` option matches holds titles, as a loose one may match rows too. It does if it starts
 * with the same title, or differs only there, as by a time. Otherwise it must hold no number, and share a title or stand apart from the rows above.
 */
export function holdsTitles({ wording }: Header, line: string, standsApart: boolean): boolean {
  const [titles, words] = [wording, wordingOf(line)].map((text) => text.split(/[ |│┃║]+/).filter(Boolean)) as [
    string[],
    string[],
  ];
  if (words[0] === titles[0]) return true;
  if (titles.length > 2 && words.slice(1).join() === titles.slice(1).join()) return true;
  if (words.some((word) => /^[\d.,:]+$/.test(word))) return false;
  const isUpper = (text: string): boolean => !/[a-z]/.test(text) && /[A-Z]/.test(text);
  return (
    standsApart ||
    words.some((word) => titles.includes(word)) ||
    (isUpper(wording) && isUpper(line) && !/\d/.test(line))
  );
}
