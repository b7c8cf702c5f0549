import { JtxError } from '../../base/errors.js';
import type { Pen } from './pen.js';

/** The cell being written. It is held back, since a later part may make the whole of it need quotes. */
export interface PendingCell {
  text: string;
  quote: 'none' | 'open' | 'closed' | 'passed';
  needsQuotes: boolean;
  /** Whether a value starts the cell: a formula that the template starts is meant. */
  startsWithValue: boolean;
  isFormula: boolean;
  line: 'blank' | 'empty cell' | 'filled';
}

type CsvPen = Pen<{ cell: PendingCell }>;

export const startCell = (): PendingCell => ({
  text: '',
  quote: 'none',
  needsQuotes: false,
  startsWithValue: false,
  isFormula: false,
  line: 'blank',
});

const NEGATIVE_NUMBER =
  /^ *-[$€£¥₹]?(?:\d+(?:[.,]\d+|['’ \u00a0\u2009\u202f]\d{3})*\.?|[.,]\d+)(?:e[-+]?\d+)?(?:[ \u00a0\u202f]?[%$€£¥₹])? *$/i;

/** A spreadsheet runs a cell that starts like a formula. A negative number is harmless, and so are dashes alone. */
const isFormula = (text: string): boolean =>
  /^(?:\s*[-=+@]|[\t\r])/.test(text) && !NEGATIVE_NUMBER.test(text) && !/^ *-+ *$/.test(text);

/** The comma, as a partial may use it, and the commonest mark on the first line that has any; all if there is none. */
function separatorsOf(template: string): string {
  const markup = template.replace(/\{\{.*?\}\}/gs, '').replace(/"[^"]*"/g, '');
  const line = /^.*[,;\t].*/m.exec(markup)?.[0];
  if (!line) return ',;\t|';
  const commonest = [',', '\t', ';', '|'].reduce((best, next) =>
    line.split(next).length > line.split(best).length ? next : best,
  );
  return `,${commonest}`;
}

function endCell(cell: PendingCell, endsLine: boolean): string {
  const text = cell.isFormula ? `'${cell.text}` : cell.text;
  // CSV readers skip a blank line.
  const isQuoted =
    cell.needsQuotes || cell.quote === 'open' || cell.quote === 'closed' || (endsLine && cell.line === 'empty cell');
  const end = cell.quote === 'open' ? '' : '"';
  cell.text = '';
  cell.quote = 'none';
  cell.needsQuotes = cell.startsWithValue = cell.isFormula = false;
  cell.line = endsLine ? 'blank' : 'filled';
  return isQuoted ? `"${text.replaceAll('"', '""')}${end}` : text;
}

function addValue(text: string, cell: PendingCell): string {
  if (text === '') {
    if (cell.line === 'blank') cell.line = 'empty cell';
    return '';
  }
  if (cell.quote === 'closed') throw afterQuote();
  cell.startsWithValue ||= cell.text === '' || cell.text.trim() === '';
  cell.text += text;
  // Nothing from `A` to `z` starts a formula, and neither does a digit.
  const first = cell.text.charCodeAt(0);
  const isPlain = (first >= 65 && first <= 122) || (first >= 48 && first <= 57);
  cell.isFormula = cell.startsWithValue && !isPlain && isFormula(cell.text);
  cell.needsQuotes ||= /[",;\t\n\r]|^ | $/.test(text);
  if (cell.needsQuotes && cell.quote === 'passed') throw afterQuote();
  cell.line = 'filled';
  return '';
}

function afterQuote(): JtxError {
  return new JtxError('OUTPUT_INVALID', 'a CSV cell goes on after its closing quote', {
    hint: 'Put the whole cell inside the quotes, and write a quote within it as "".',
  });
}

export function csvPen(template: string): CsvPen {
  const separators = separatorsOf(template);
  const marks = new RegExp(`(["\r\n${separators}])`);
  const literal: CsvPen['literal'] = (markup) => {
    const tokens = markup
      .split(marks)
      .filter(Boolean)
      .map((text) => {
        const endsLine = text === '\n' || text === '\r';
        return { text, endsLine, endsCell: endsLine || (text.length === 1 && separators.includes(text)) };
      });
    return ({ cell }) => {
      let written = '';
      for (const { text, endsLine, endsCell } of tokens) {
        if (endsCell && cell.quote !== 'open') {
          written += endCell(cell, endsLine) + text;
          continue;
        }
        cell.line = 'filled';
        if (text !== '"') {
          // What follows the quote is the template's own affair, such as padding or an unusual separator.
          if (cell.quote === 'closed') {
            written += endCell(cell, false);
            cell.quote = 'passed';
          }
          cell.text += text;
        } else if (cell.quote === 'open') cell.quote = 'closed';
        else if (cell.quote === 'closed') {
          cell.text += text;
          cell.quote = 'open';
        } else if (!cell.startsWithValue && cell.text.trim() === '') {
          written += cell.text;
          cell.text = '';
          cell.quote = 'open';
        } else cell.text += text;
      }
      return written;
    };
  };
  return {
    literal,
    value: (_, isRaw) => (isRaw ? (text, cursor) => literal(text)(cursor) : (text, { cell }) => addValue(text, cell)),
    end: ({ cell }) => endCell(cell, true),
  };
}
