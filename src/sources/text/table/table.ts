import { mapGuarded } from '../../../base/regex-guard.js';
import type { Selector } from '../../../template/check/selector.js';
import { flagOf, itemsOf, type Options, stringOf, wholeNumberOf } from '../../../template/read/syntax.js';
import { type Matcher, optionMatcher } from '../match/matcher.js';
import { rowValue } from '../records/columns.js';
import {
  type Cutter,
  type Cutting,
  forEachLine,
  inOnePiece,
  markLayout,
  type Passage,
  type TextRecord,
} from '../records/record.js';
import { Body } from './body.js';
import { cellTypes } from './cell-types.js';
import { holdsTitles, readHeader, repeats, wordingOf } from './header.js';

const FENCE = /^\s*`{3,}[\w+-]*\s*$/;

/** A line of dashes or box drawing. A row of `-` cells is not one. */
export function isRule(line: string): boolean {
  return /^[-=_+|:~\u2500-\u257f \t\f\u00a0]*$/.test(line) && /[-=_~\u2500-\u257f]{3}|[-=]{2}[ +|]+[-=]{2}/.test(line);
}

export function table(selector: Selector, options: Options): Cutting {
  const opener = options.header && optionMatcher(selector, options.header, 'header');
  const closer = options.end && optionMatcher(selector, options.end, 'end');
  const titles = (options.titles ? itemsOf(options.titles, 'titles') : [])
    .map((title) => wordingOf(stringOf(title, 'a title')).split(' '))
    .sort((a, b) => b.length - a.length);
  const titling = { titles, gap: options.gap ? wholeNumberOf(options.gap, 'gap', 1) : 1 };
  const shaping = {
    types: cellTypes(selector, options.cells),
    wrap: options.wrap ? flagOf(options.wrap, 'wrap') : false,
    rest: options.rest && stringOf(options.rest, 'rest'),
  };

  const stream = (parent: TextRecord): Cutter => {
    const records: TextRecord[] = [];
    let body: Body | undefined;
    let ended = false;
    let isFenced = false;
    /** The line before was no row. */
    let standsApart = false;
    const close = (): void => {
      body?.flush();
      body = undefined;
    };
    /** Whether a line only shapes the table. If so, it has had its effect. */
    const shapes = (line: string, opens: boolean | undefined): boolean => {
      if (FENCE.test(line)) {
        isFenced = !isFenced;
        if (!isFenced || !opener) close();
        ended = !isFenced && !opener;
        return true;
      }
      if (ended) return false;
      if ((body ? body.isRule(line, isRule(line)) : isRule(line)) && !opens) {
        body?.noteRule(line);
        return true;
      }
      const isHeader = body
        ? repeats(body.header, line) || (opens && holdsTitles(body.header, line, standsApart))
        : (opens ?? true);
      if (!isHeader) return false;
      // A header that is repeated exactly keeps what the rows so far have shown.
      body?.noteHeader();
      if (body?.header.text === line) return true;
      close();
      body = new Body(readHeader(line, titling), shaping, parent, records);
      return true;
    };
    return (piece: Passage, last: boolean) => {
      const lines: [line: string, offset: number][] = [];
      forEachLine(piece.text, (line, offset) => lines.push([line, offset]));
      const test = (matcher?: Matcher): boolean[] =>
        matcher ? mapGuarded(lines, ([line]) => matcher.regex.test(line)) : [];
      const [opens, closes] = [test(opener), test(closer)];

      for (const [index, [line, offset]] of lines.entries()) {
        if (body && closes[index]) {
          close();
          ended = !opener;
          markLayout(piece, offset, line.length);
        }
        const isLayout = !/\S/.test(line) || shapes(line, opens[index]);
        if (isLayout) markLayout(piece, offset, line.length);
        else body?.add(line, piece, offset, standsApart);
        standsApart = isLayout;
      }
      if (last) close();
      body?.advance();
      return { records: records.splice(0), heldFrom: body?.heldFrom };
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
