import { Columns, columnName } from '../columns.js';
import { type Word, wordsOf } from '../words.js';

export interface Header {
  text: string;
  /** Its words, whatever their spacing, to know it when it is repeated. */
  wording: string;
  columns: Columns;
  spans: Word[];
  /** Set if its cells are parted by bars or tabs. */
  border?: RegExp;
  /** Its titles have one blank between them, so its rows may not be padded either. */
  isSqueezed: boolean;
}

/** Markdown writes a bar inside a cell as `\|`. */
const BAR = /(?<!\\)\||[│┃║]/;

export const wordingOf = (line: string): string => line.trim().replace(/\s+/g, ' ');

/** What the template says of the titles: those that hold a blank, and how many blanks part two. */
export interface Titling {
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

function borderedCells(line: string, border: RegExp): string[] {
  if (border !== BAR) return line.split(border).map((cell) => cell.trim());
  const inner = line.replace(/^\s*[|│┃║]|(?<!\\)[|│┃║]\s*$/g, '');
  return inner.split(BAR).map((cell) => cell.trim().replaceAll('\\|', '|'));
}

export function readHeader(line: string, titling: Titling): Header {
  const wording = wordingOf(line);
  const border = /\s[|│┃║]\s/.test(line)
    ? BAR
    : /^[^\t]+(?:\t[^\t]+)+$/.test(line) && !/ {2}/.test(line)
      ? /\t/
      : undefined;
  const names = border && borderedCells(line, border);
  const spans = titleSpans(
    line,
    names && border !== BAR ? { titles: names.map((name) => name.split(' ')), gap: 1 } : titling,
  );
  return {
    text: line,
    isSqueezed: titling.gap === 1 && line.trimEnd() === wording,
    wording,
    border,
    spans,
    columns: new Columns((names ?? spans.map(({ from, to }) => line.slice(from, to))).map(columnName)),
  };
}

/** The cells of a row that has the header's borders. */
export function cellsBetweenBorders({ border, columns }: Header, line: string): (string | undefined)[] | undefined {
  const cells = border && borderedCells(line, border);
  const count = columns.names.length;
  if (!cells || (border !== BAR && cells.length !== count)) return undefined;
  if (cells.length > count) cells.push(cells.splice(count - 1).join(' | '));
  return cells.map((cell) => cell || undefined);
}

/** The cells of a row that, like its header, has one blank between its words, and a word for each title. */
export function squeezedCells({ isSqueezed, columns }: Header, line: string): string[] | undefined {
  const cells = isSqueezed && !/[^\S ]/.test(line) ? line.trimEnd().split(' ') : undefined;
  return cells?.length === columns.names.length && !cells.includes('') ? cells : undefined;
}

export function hasExtraBorders({ border, columns }: Header, line: string): boolean {
  return border === BAR && borderedCells(line, BAR).slice(columns.names.length).some(Boolean);
}

export function repeats({ wording }: Header, line: string): boolean {
  return line.trimStart()[0] === wording[0] && wordingOf(line) === wording;
}

/**
 * Whether a line that the `header` option matches holds titles, as a loose one may match rows too. It does if it starts
 * with the same title. Otherwise it must hold no number, and share a title or stand apart from the rows above.
 */
export function holdsTitles({ wording }: Header, line: string, standsApart: boolean): boolean {
  const [titles, words] = [wording, wordingOf(line)].map((text) => text.split(/[ |│┃║]+/).filter(Boolean)) as [
    string[],
    string[],
  ];
  if (words[0] === titles[0]) return true;
  if (words.some((word) => /^[\d.,:]+$/.test(word))) return false;
  const isUpper = (text: string): boolean => !/[a-z]/.test(text) && /[A-Z]/.test(text);
  return (
    standsApart ||
    words.some((word) => titles.includes(word)) ||
    (isUpper(wording) && isUpper(line) && !/\d/.test(line))
  );
}
