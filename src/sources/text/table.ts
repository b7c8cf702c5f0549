import { mapGuarded } from '../../regex-guard.js';
import type { Selector } from '../../template/selector.js';
import { itemsOf, optionsOf, type Syntax, stringOf } from '../../template/syntax.js';
import { cellsOf } from './align.js';
import { Columns, rowValue, snakeCase } from './columns.js';
import { type Matcher, optionMatcher } from './matcher.js';
import { type Cutting, forEachLine, inOnePiece, markLayout, type Passage, type TextRecord } from './record.js';
import { type Word, wordsOf } from './words.js';

interface Header {
  /** Its words, whatever their spacing, to know it when it is repeated. */
  wording: string;
  columns: Columns;
  spans: Word[];
  /** Set if its cells are parted by bars or tabs. */
  border?: RegExp;
}

const BAR = /[|│┃║]/;

/** A line of dashes or box drawing. A row of `-` cells is not one. */
export function isRule(line: string): boolean {
  return /^[-=_+|:~\u2500-\u257f \t]*$/.test(line) && /[-=_~\u2500-\u257f]{3}|[-=]{2}[ +|]+[-=]{2}/.test(line);
}

const wordingOf = (line: string): string => line.trim().replace(/\s+/g, ' ');

/** The header's words, with those of each listed title taken together. */
function titleSpans(line: string, titles: readonly string[][]): Word[] {
  const words = wordsOf(line);
  const texts = words.map(({ from, to }) => line.slice(from, to));
  // The title "" is that of a first column that has none, as in the output of `free`.
  const spans: Word[] =
    titles.some(([first]) => first === '') && /^\s/.test(line) ? [{ from: 0, to: 0, start: 0, end: 1 }] : [];
  for (let at = 0; at < words.length; ) {
    const length = titles.find((title) => title.every((word, index) => texts[at + index] === word))?.length ?? 1;
    const { to, end } = words[at + length - 1] as Word;
    spans.push({ ...(words[at] as Word), to, end });
    at += length;
  }
  return spans;
}

function borderedCells(line: string, border: RegExp): string[] {
  return (border === BAR ? line.replace(/^\s*[|│┃║]|[|│┃║]\s*$/g, '') : line).split(border).map((cell) => cell.trim());
}

function readHeader(line: string, titles: readonly string[][]): Header {
  const wording = wordingOf(line);
  const border = /\s[|│┃║]\s/.test(line)
    ? BAR
    : /^[^\t]+(?:\t[^\t]+)+$/.test(line) && !/ {2}/.test(line)
      ? /\t/
      : undefined;
  const names = border && borderedCells(line, border);
  const spans = titleSpans(line, names && border !== BAR ? names.map((name) => name.split(' ')) : titles);
  return {
    wording,
    border,
    spans,
    columns: new Columns((names ?? spans.map(({ from, to }) => line.slice(from, to))).map(snakeCase)),
  };
}

function cellsUnder({ border, spans, columns }: Header, line: string): (string | undefined)[] {
  const cells = border && borderedCells(line, border);
  const count = columns.names.length;
  if (!cells || (border !== BAR && cells.length !== count)) return cellsOf(line, spans);
  if (cells.length > count) cells.push(cells.splice(count - 1).join(' | '));
  return cells.map((cell) => cell || undefined);
}

/** A first cell too long for its column, after which `df` and others go on with the row on the next line. */
function isWrapped({ border, spans }: Header, line: string): boolean {
  if (border || !spans[1] || /\S[ \t]+\S/.test(line)) return false;
  return /^\S/.test(line) && line.trimEnd().length >= spans[1].start - 2;
}

export function table(selector: Selector, argument: Syntax): Cutting {
  const options = optionsOf(argument, '$table', ['header', 'titles', 'end']);
  const opener = options.header && optionMatcher(selector, options.header, 'header');
  const closer = options.end && optionMatcher(selector, options.end, 'end');
  const titles = (options.titles ? itemsOf(options.titles, 'titles') : [])
    .map((title) => wordingOf(stringOf(title, 'a title')).split(' '))
    .sort((a, b) => b.length - a.length);

  const stream: Cutting['stream'] = (parent) => {
    let header: Header | undefined;
    let ended = false;
    let wrapped: TextRecord | undefined;
    return (piece: Passage, last: boolean) => {
      const records: TextRecord[] = [];
      const flush = (): void => {
        if (wrapped) records.push(wrapped);
        wrapped = undefined;
      };
      const lines: [line: string, offset: number][] = [];
      forEachLine(piece.text, (line, offset) => lines.push([line, offset]));
      const test = (matcher?: Matcher): boolean[] =>
        matcher ? mapGuarded(lines, ([line]) => matcher.regex.test(line)) : [];
      const [opens, closes] = [test(opener), test(closer)];

      for (const [index, [line, offset]] of lines.entries()) {
        if (header && closes[index]) {
          flush();
          header = undefined;
          ended = !opener;
          markLayout(piece, offset, line.length);
        }
        if (ended || !/\S/.test(line)) continue;
        if (isRule(line) && !opens[index]) {
          markLayout(piece, offset, line.length);
          continue;
        }
        const isHeader = header
          ? line.trimStart()[0] === header.wording[0] && wordingOf(line) === header.wording
          : (opens[index] ?? true);
        if (isHeader) {
          flush();
          header = readHeader(line, titles);
          markLayout(piece, offset, line.length);
        } else if (header) {
          const cells = cellsUnder(header, line);
          if (wrapped && cells[0] === undefined) {
            records.push({
              ...wrapped,
              text: `${wrapped.text}\n${line}`,
              values: cells.with(0, wrapped.text.trim()),
              readTo: piece.at + offset + line.length,
            });
            wrapped = undefined;
            continue;
          }
          flush();
          const row = header.columns.row(line, cells, piece, offset, parent);
          if (isWrapped(header, line)) wrapped = row;
          else records.push(row);
        }
      }
      if (last) flush();
      return { records, heldFrom: wrapped?.readFrom };
    };
  };
  return {
    all: inOnePiece(stream),
    stream,
    givesRows: true,
    attributes: undefined,
    value: rowValue,
    matchesAnything: !opener,
  };
}
