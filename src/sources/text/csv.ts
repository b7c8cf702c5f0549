import { JtxError } from '../../errors.js';
import { isTooSoon, MAX_RECORD, tooLarge } from '../../limits.js';
import { lineStartBefore } from '../../position.js';
import type { Selector } from '../../template/selector.js';
import { fault, itemsOf, optionsOf, type Syntax, stringOf } from '../../template/syntax.js';
import { Columns, rowValue } from './columns.js';
import { detectLayout, isSpacedHeader } from './csv-layout.js';
import { type CsvFault, type CsvRow, isFilled, readRow } from './csv-rows.js';
import { optionMatcher } from './matcher.js';
import {
  type Cut,
  type Cutting,
  inOnePiece,
  joined,
  locate,
  markLayout,
  type Passage,
  restOf,
  type TextRecord,
} from './record.js';

function malformed(passage: Passage, { fault: kind, at }: CsvFault): JtxError {
  const message = kind === 'unclosed' ? 'this quote is never closed' : 'text follows a closing quote';
  return new JtxError('INPUT_MALFORMED', `malformed CSV: ${message}`, {
    location: locate({ passage, offset: at }),
    hint: 'A quote inside a quoted cell is written twice: "5"" nail". If the delimiter is wrong, set "delimiter" in $csv.',
  });
}

function tooManyCells(row: TextRecord, columns: number): JtxError {
  return new JtxError(
    'INPUT_MALFORMED',
    `this CSV row has ${row.values.length} cells, but there are ${columns} columns`,
    {
      location: locate(row),
      hint: 'Quote cells that hold the delimiter. If the delimiter or the header was misjudged, set "delimiter" or "header" in $csv.',
    },
  );
}

/** Spreadsheets pad every row to the widest, which leaves nameless columns at the end. */
function withoutPadding({ cells }: CsvRow): string[] {
  return cells.slice(0, cells.findLastIndex(isFilled) + 1);
}

export function csv(selector: Selector, argument: Syntax): Cutting {
  const options = optionsOf(argument, '$csv', ['delimiter', 'columns', 'header']);
  const given = options.delimiter && stringOf(options.delimiter, 'delimiter');
  if (options.delimiter && !/^[^"\n\r]+$/.test(given ?? ''))
    throw fault(options.delimiter, 'this cannot be a delimiter', 'Use a mark such as "," or "\\t".');
  const names = options.columns && itemsOf(options.columns, 'columns').map((name) => stringOf(name, 'a column name'));
  const opener = options.header && optionMatcher(selector, options.header, 'header');

  const stream: Cutting['stream'] = (parent) => {
    let columns = names && new Columns(names);
    let delimiter: string | undefined;
    let seeking = opener;
    let skipsHeader = opener !== undefined && names !== undefined;
    let held: Passage | undefined;
    let triedLength = 0;
    let isSpaced = false;
    return (piece, last) => {
      const passage = joined(held, piece);
      const { text } = passage;
      const records: TextRecord[] = [];
      const holdFrom = (offset: number): Cut => {
        held = restOf(passage, offset);
        triedLength = held.text.length;
        if (triedLength > MAX_RECORD) throw tooLarge('a CSV row', MAX_RECORD, held.start());
        return { records, heldFrom: held.at };
      };
      held = !last && isTooSoon(triedLength, text.length) ? passage : undefined;
      if (held) return { records, heldFrom: held.at };
      triedLength = 0;

      let at = 0;
      if (seeking) {
        const match = seeking.regex.find(text);
        if (!match) return { records };
        at = lineStartBefore(text, match.index);
        seeking = undefined;
      }
      if (delimiter === undefined) {
        const layout = detectLayout(text.slice(at), last, given, !names && !opener);
        if (!layout) return holdFrom(at);
        delimiter = layout.delimiter;
        at += layout.start;
      }
      while (at < text.length) {
        if (!columns) isSpaced = isSpacedHeader(text, at, delimiter);
        const row = readRow(text, at, delimiter, isSpaced);
        if ('fault' in row) {
          if (row.fault === 'unclosed' && !last) return holdFrom(at);
          throw malformed(passage, row);
        }
        if (skipsHeader) skipsHeader = false;
        else if (row.cells.some(isFilled)) {
          const record = columns?.row(text.slice(at, row.end - 1), row.cells, passage, at, parent);
          columns ??= new Columns(withoutPadding(row));
          const count = columns.names.length;
          if (record && row.cells.length > count && row.cells.slice(count).some(isFilled))
            throw tooManyCells(record, count);
          if (record) records.push(record);
        }
        if (records.at(-1)?.offset !== at) markLayout(passage, at, row.end - at);
        at = row.end;
      }
      return { records };
    };
  };
  const attributes = names && [...names, ...names.map((_, index) => String(index + 1))];
  return { all: inOnePiece(stream), stream, givesRows: true, attributes, value: rowValue, matchesAnything: !opener };
}
