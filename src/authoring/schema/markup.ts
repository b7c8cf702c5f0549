import { JtxError } from '../../base/errors.js';
import { ALL, parseAttribute } from '../../sources/columns.js';
import { isCall } from '../../sources/xml/xpath/ast.js';
import { parseXPath, type XPathOptions } from '../../sources/xml/xpath/parse.js';
import type { Selector } from '../../template/check/selector.js';
import { BOOLEAN, INTEGER, NUMBER, type Outcome, objectOf, orNull, SCALARS, STRING, union } from './outcome.js';
import type { Reading } from './reading.js';

const CELL = orNull(STRING);
const ROW = objectOf([], CELL);
const PAIR = objectOf(Object.entries({ key: STRING, value: CELL }));

function xpathValue(selector: Selector, options: XPathOptions): Outcome {
  const expression = parseXPath(selector, options);
  if (expression.type === 'nodes') return CELL;
  if (expression.type !== 'number') return expression.type === 'string' ? STRING : BOOLEAN;
  if (isCall(expression, 'count', 'position', 'last', 'string-length')) return INTEGER;
  // NaN and the infinities are null.
  return orNull(isCall(expression, 'floor', 'ceiling', 'round') ? INTEGER : NUMBER);
}

/** In a row, a path may start at a cell that is not there, and with a column's name that XPath cannot spell. */
function valueInRow(selector: Selector, options: XPathOptions): Outcome {
  try {
    return orNull(xpathValue(selector, options), /^(?:\.\.\/)*@/.test(selector.text));
  } catch (error) {
    if (error instanceof JtxError) return SCALARS;
    throw error;
  }
}

/** For XML and HTML. Inside an HTML table, `row` is what `@*` gives, or null below the row itself. */
export function markupReading(options: XPathOptions, row?: Outcome | null): Reading {
  const reading: Reading = {
    value(selector) {
      if (selector.text === '.') return STRING;
      if (row === undefined) return xpathValue(selector, options);
      const attribute = parseAttribute(selector.text);
      if (attribute?.name === ALL) return row && attribute.height === 0 ? row : union(ROW, CELL);
      return attribute ? CELL : valueInRow(selector, options);
    },
    records({ form, text }) {
      if (text === '.') return { inside: reading, value: STRING, isSure: true };
      if (!form) return { inside: row ? markupReading(options, null) : reading, value: STRING };
      // The argument of `$pairs` is a string, and that of `$table` an object.
      const value = form.argument.kind === 'string' ? PAIR : ROW;
      return { inside: markupReading(options, value), value };
    },
    forDefinition: () => ({ key: `markup ${[undefined, null, ROW, PAIR].indexOf(row as typeof ROW)}`, reading }),
  };
  return reading;
}
