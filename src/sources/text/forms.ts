// The record selectors that are written as objects. The checker, the schema and completion all go by this table.

import { requiredText } from '../../base/regex/facts.js';
import { regexTokens } from '../../base/regex/regex.js';
import type { Selector } from '../../template/check/selector.js';
import { fault, itemsOf, type Options, optionsOf, type Syntax } from '../../template/read/syntax.js';
import { ALL, parseAttribute } from '../columns.js';
import { csv } from './csv/csv.js';
import { type Matcher, optionMatcher } from './match/matcher.js';
import { anyOf } from './records/any.js';
import type { Scope } from './records/attribute.js';
import { between, startingAt } from './records/cuttings.js';
import { attributePairs } from './records/from-attributes.js';
import { indented } from './records/indent.js';
import { pairs } from './records/pairs.js';
import type { Cutting } from './records/record.js';
import { table } from './table/table.js';

/** A form where a template uses it. */
interface Call {
  selector: Selector;
  argument: Syntax;
  /** The members of the argument, for a form that has `options`, and the keys beside the form's own. */
  options: Options;
  matcher(syntax: Syntax, what?: string): Matcher;
  outer: Scope;
  /** The attributes that the template reads, by the time that any input is. */
  asked: ReadonlySet<string>;
}

type JsonSchema = object;

interface Form {
  description: string;
  /** What its argument may be, apart from an object of `options`. */
  argument?: JsonSchema;
  options?: Record<string, JsonSchema>;
  beside?: Record<string, JsonSchema>;
  /** The cutting says which attributes its records have. */
  cut(call: Call): Cutting;
}

const MATCHER = { $ref: '#/definitions/matcher' };
const TEXT = { type: 'string', minLength: 1 };
const TEXTS = { $ref: '#/definitions/strings' };

export const FORMS: Record<string, Form> = {
  $start: {
    description: 'A record starts at each line that matches.',
    argument: MATCHER,
    beside: { $end: { ...MATCHER, description: 'A line that matches closes the record.' } },
    cut({ argument, options: { $end }, matcher }) {
      const closer = $end && matcher($end, '$end');
      if ($end && closer && requiredText(regexTokens(closer.regex)).includes('\n'))
        throw fault(
          $end,
          '$end is tried on one line at a time, so it cannot hold a line end',
          'For a blank line, write "^$".',
        );
      return startingAt(matcher(argument), closer);
    },
  },
  $split: {
    description: 'Records lie between the matches.',
    argument: MATCHER,
    cut: ({ argument, matcher }) => between(matcher(argument)),
  },
  $table: {
    description: 'A record for each row of an aligned table, or of a table in HTML.',
    options: {
      header: MATCHER,
      titles: TEXTS,
      gap: { type: 'integer', minimum: 1 },
      end: MATCHER,
      cells: {
        type: 'object',
        description: "The hole type or /regex/ that each column's cells fit.",
        additionalProperties: TEXT,
      },
      wrap: { type: 'boolean' },
      rest: { type: 'string' },
      at: { ...TEXT, description: 'In HTML, the XPath of the table. By default it is the first.' },
    },
    cut({ selector, options }) {
      if (options.at)
        throw fault(
          options.at,
          '"at" finds a table in HTML, but this template reads text',
          'For a page, add "$from": "html". In text, "header" finds the table.',
        );
      return table(selector, options);
    },
  },
  $csv: {
    description: 'A record for each row of CSV, or of a sheet in an .xlsx workbook.',
    options: {
      delimiter: TEXT,
      columns: TEXTS,
      header: MATCHER,
      sheet: { ...TEXT, description: 'The sheet to read, if the input is a workbook.' },
    },
    cut: ({ selector, options, asked }) => csv(selector, options, asked),
  },
  $pairs: {
    description: 'A record for each key: value line, or with "@*" for each named attribute.',
    argument: { type: 'string', pattern: '^(\\.\\./)*@\\*$' },
    options: { separator: TEXT },
    cut({ selector, argument, options, outer }) {
      if (argument.kind === 'object') return pairs(selector, options.separator);
      const attribute = argument.kind === 'string' ? parseAttribute(argument.value) : undefined;
      if (attribute?.name === ALL) return attributePairs({ ...selector, text: ALL }, attribute, outer);
      throw fault(argument, '$pairs must be an object or "@*"', 'For lines, write {} or {"separator": "="}.');
    },
  },
  $indent: {
    description: 'A line that matches, with the lines indented below it.',
    argument: MATCHER,
    cut: ({ argument, matcher }) => indented(matcher(argument)),
  },
  $any: {
    description: 'A record for each line that fits one of these forms.',
    argument: { type: 'array', minItems: 1, items: MATCHER },
    cut({ argument, matcher }) {
      const forms = itemsOf(argument, '$any');
      if (forms.length === 0) throw fault(argument, '$any has no forms', 'List a pattern or a regex for each.');
      return anyOf(forms.map((each) => matcher(each, 'each form of $any')));
    },
  },
};

export function cutByForm(selector: Selector, outer: Scope, asked: ReadonlySet<string>): Cutting {
  const { name, argument, beside } = selector.form as NonNullable<Selector['form']>;
  const form = FORMS[name] as Form;
  const hasOptions = form.options && (argument.kind === 'object' || !form.argument);
  const options = { ...beside, ...(hasOptions && optionsOf(argument, name, Object.keys(form.options ?? {}))) };
  const matcher: Call['matcher'] = (syntax, what = name) => optionMatcher(selector, syntax, what);
  return form.cut({ selector, argument, options, matcher, outer, asked });
}

/** The part of template.schema.json that describes the forms. */
export function formSchemas(): JsonSchema[] {
  const closed = (properties: object): JsonSchema => ({ type: 'object', additionalProperties: false, properties });
  return Object.entries(FORMS).map(([name, { description, argument, options, beside }]) => {
    const ways = [argument ?? [], options ? closed(options) : []].flat();
    const own = { description, ...(ways.length > 1 ? { anyOf: ways } : ways[0]) };
    return { ...closed({ [name]: own, ...beside }), required: [name] };
  });
}
