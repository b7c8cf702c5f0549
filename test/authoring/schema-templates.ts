// Templates and inputs that often fit one another.
import fc from 'fast-check';
import { joined, pick, rarely, several } from '../arbitraries.js';

const word = pick('1', '2', '2.5', 'x', 'yes', '', ' ', '1,2', '-');
const element = joined('<a k="', word, '">', several(joined('<b>', word, '</b>'), 0, 2), '</a>');
const row = joined('<tr>', several(joined('<td>', word, '</td>'), 1, 2), '</tr>');
const data = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    pick(1, 2.5, '1', '', 'x', true, null),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(pick('a', 'b'), tie('value')),
  ),
})).value;

export const SOURCES = {
  xml: {
    values: ['.', '//b', 'b', '@k', 'count(b)', 'sum(b)', 'string(b)', 'b = 1', 'round(b)', '$v'],
    records: ['//a', '*', 'b', '.', '//b'],
    input: joined('<r>', several(element, 0, 3), '</r>'),
  },
  html: {
    values: ['.', '@*', '@a', '@b', '@value', 'count(td)', '@b/text()', 'string(td)'],
    records: [{ $table: { at: '//table' } }, { $table: { at: '//table' } }, { $pairs: '@*' }, '.', '@a', '*'],
    input: joined('<table><tr><th>a</th><th>b</th></tr>', several(row, 0, 3), '</table>'),
  },
  text: {
    values: ['.', '@a', '@*', '{:int}', '{a} {b:number}', '/(\\d)|(x)/', '/(?<a>\\d)(?<b>\\.)?/g', '/(?!(x))(\\d)*/'],
    records: [
      '\n',
      '.',
      '{a:int}{? {b}?}',
      '/(?<a>\\w)(?: (?<b>\\d))?/',
      { $start: '{a:number}' },
      { $any: ['{a:int} {b:int}', '{a}'] },
      { $table: {} },
      { $csv: { columns: ['a', 'b', 'b'] } },
      { $pairs: '@*' },
      { $pairs: { separator: ' ' } },
    ],
    input: joined('a   b\n', several(joined(word, '   ', word, '\n'), 0, 4)),
  },
  json: {
    values: ['.', '$', 'a', 'b', 'a.b', '$[0]', '[*].a', '$..a', '[?@.a].b'],
    records: ['$[*]', '.', '*', 'a', '[0:2]', '$..*'],
    input: data.map((value) => JSON.stringify(value)),
  },
};

const filter = pick(
  'int?',
  'number?',
  'bool?',
  'bytes?',
  'fixed?(1)',
  'trim',
  'string',
  'auto',
  'missing',
  "split(',')",
  "join('')",
  'flatten',
  'last',
  'match(/(\\d)?x/)',
  'match(/(?<a>\\d)/g)',
  'map({"1": [null], "x": {"a": 1}, "true": 0})',
  'default(0)',
  'default([])',
  'required',
  'exists',
);
const formula = pick(
  'a',
  'a.a',
  'a + 1',
  'a * 0.5',
  'a == null',
  'coalesce(a, 1)',
  "if(a, a, 'x')",
  'number(a)',
  'round(a)',
  'first(a)',
  'sum(a)',
);
const total = pick(
  'count()',
  'sum(a)',
  'avg(a)',
  'max(a)',
  'first(b)',
  'last(a.a)',
  'list(b)',
  'list()',
  'overall(min(a))',
);
const steps = fc.oneof(
  pick(
    { $fill: 'a' },
    { $fill: 'b' },
    { $group: '.' },
    { $group: 'a.b' },
    { $limit: 1 },
    { $key: '. => string', $duplicates: 'list' },
    { $key: ':a', $duplicates: 'last' },
  ),
  fc
    .tuple(
      pick({}, { $group: 'b' }, { $group: 'a', $pivot: 'b' }),
      fc.dictionary(pick('s', 't'), total, { minKeys: 1 }),
    )
    .map(([grouping, $totals]) => ({ ...grouping, $totals })),
);

function template(from: string, depth: number, mayRefer: boolean) {
  const { values, records } = SOURCES[from];
  const selector = joined(pick(...values), several(joined(' => ', filter), 0, 2));
  const others = [1, null, ':x', { $input: 'line' }, { $input: 'file' }, ...(mayRefer ? [{ $ref: 't' }] : [])];
  const leaf = rarely(pick(...others), fc.oneof(pick(...values), selector), 3);
  if (depth === 0) return leaf;
  const [part, record] = [template(from, depth - 1, mayRefer), pick(...records)];
  const object = fc.oneof(
    fc.dictionary(pick('a', 'b'), part),
    fc.record({ a: part, b: rarely(fc.record({ $calc: formula }), part, 1) }),
  );
  const optional = fc.record({ $in: record, $value: object });
  const item = fc.oneof(object, fc.record({ $first: fc.tuple(optional, object) }));
  return fc.oneof(
    leaf,
    object,
    fc.tuple(record),
    fc.tuple(record, part),
    fc.tuple(pick(null), part, part),
    fc.record({ $in: record, $value: part }),
    fc.record({ $in: record, $from: pick('text'), $value: template('text', 0, false) }),
    fc.record({ $first: fc.tuple(part, part) }),
    fc.record({ $merge: fc.array(fc.oneof(object, optional, part), { maxLength: 3 }) }),
    fc.record({ $value: part, $as: filter }),
    fc.record({ $value: part, $then: template('json', Math.min(depth - 1, 1), false) }),
    fc.tuple(record, item, steps).map(([$each, $value, rest]) => ({ $each, $value, ...rest })),
  );
}

export function templatesFor(from: string) {
  const [leaf, children] = [template(from, 0, false), from === 'text' ? { $indent: '{a}' } : '*'];
  const self = { $ref: 't' };
  const recursion = pick(
    [children, self],
    { $in: children, $value: self },
    { $each: children, $value: self, $as: 'flatten' },
  );
  const definition = fc.oneof(
    leaf,
    fc.record({ a: leaf, b: recursion }),
    fc.record({ $first: fc.tuple(leaf, recursion) }),
  );
  return fc
    .record({ $defs: fc.record({ t: definition }), $template: template(from, 3, true) })
    .map((file) => JSON.stringify(file));
}
