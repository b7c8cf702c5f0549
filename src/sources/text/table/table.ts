import { lineEndFrom } from '../../../base/position.js';
import { Habit, mapGuarded } from '../../../base/regex/guard.js';
import type { Selector } from '../../../template/check/selector.js';
import { flagOf, itemsOf, type Options, stringOf, wholeNumberOf } from '../../../template/read/syntax.js';
import { optionMatcher } from '../match/matcher.js';
import { rowValue } from '../records/columns.js';
import {
  type Cutter,
  type Cutting,
  forEachLine,
  inOnePiece,
  markLayout,
  type Passage,
  regexFor,
  type TextRecord,
} from '../records/record.js';
import { Body } from './body.js';
import { cellTypes } from './cell-types.js';
import { type Header, holdsTitles, readHeader, repeats, wordingOf } from './header.js';
import type { Cells } from './layout.js';

const FENCE = /^\s*`{3,}[\w+-]*\s*$/;

/** A line of dashes or box drawing. A row of `-` cells is not one. */
export function isRule(line: string): boolean {
  return /^[-=_+|:~\u2500-\u257f \t\f\u00a0]*$/.test(line) && /[-=_~\u2500-\u257f]{3}|[-=]{2}[ +|]+[-=]{2}/.test(line);
}

/** How many characters are looked at together: a whole piece of a stream. */
const STRETCH = 1 << 17;

/** Which of `header` and `end` match a line. */
const OPENS = 1;
const CLOSES = 2;

/** A rule or a repeated header is flush with the columns too. */
const isOnlyRow = (header: Header, line: string): boolean => !isRule(line) && !repeats(header, line);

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

  const habit = new Habit(opener !== undefined);
  const matchesOf = (line: string, piece: Passage): number =>
    (opener && regexFor(opener.regex, piece).test(line) ? OPENS : 0) +
    (closer && regexFor(closer.regex, piece).test(line) ? CLOSES : 0);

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
    const take = (line: string, matched: number, piece: Passage, offset: number): void => {
      if (body && matched & CLOSES) {
        close();
        ended = !opener;
        markLayout(piece, offset, line.length);
      }
      const isLayout = !/\S/.test(line) || shapes(line, opener && (matched & OPENS) > 0);
      if (isLayout) markLayout(piece, offset, line.length);
      else body?.add(line, piece, offset, standsApart);
      standsApart = isLayout;
    };
    return (piece: Passage, last: boolean) => {
      const { text } = piece;
      for (let offset = 0; offset < text.length; ) {
        const cutter = body?.cutSurely;
        const stretch = text.slice(offset, lineEndFrom(text, offset + STRETCH) + 1);
        const [lines, starts]: [string[], number[]] = [[], []];
        forEachLine(stretch, (line, start) => {
          lines.push(line);
          starts.push(start);
        });
        // All that takes a regex of the template's is done for the whole stretch, under one guard.
        const cut = cutter?.(stretch);
        const looks = mapGuarded(
          lines,
          (line, index) => matchesOf(line, piece) || (cut?.(line, starts[index] as number) ?? 0),
          habit,
        );
        for (let index = 0; index < lines.length && body?.cutSurely === cutter; index++) {
          const line = lines[index] as string;
          const look = looks[index] as Cells | number;
          if (body && typeof look !== 'number' && !standsApart && isOnlyRow(body.header, line))
            body.addCut(line, look, piece, offset);
          else take(line, typeof look === 'number' ? look : 0, piece, offset);
          offset += line.length + 1;
        }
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
