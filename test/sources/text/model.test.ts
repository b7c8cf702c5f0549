import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, transform } from '../../helpers.js';
import { model } from './model.js';

const regex = (kind, source, written = `/${source}/`) => ({ kind, source, written });
const REGEXES = [
  'a+',
  '^',
  '^b',
  '[ab]$',
  'a\\s+b',
  'a[^,]*',
  'a(?=\\nb)',
  '(?<=a\\n)b',
  '(?<=,)\\w',
  '(a|b)\\n\\1',
  'b([^a]*)a',
  '(?<k>[ab])(?<v>1)?',
  '\\s*,\\s*',
  '\\b',
  '\\w+(?!\\s*,)',
];
const RECORDS = [
  ...REGEXES.map((source) => regex('match', source)),
  ...REGEXES.map((source) => regex('start', source, `{$start: /${source}/}`)),
  ...REGEXES.map((source) => ({ ...regex('start', source, `{$start: /${source}/, $end: /[1;]/}`), end: '[1;]' })),
  ...REGEXES.map((source) => regex('split', source, `{$split: /${source}/}`)),
  ...['\n', ',', ', ', 'b\na', ';'].flatMap((text) => Array(3).fill(regex('split', text, JSON.stringify(text)))),
  regex('split', '^[ \\t\\f]*$', '"\\n\\n"'),
  regex('match', '(?<![\\wé])a[ \\t\\f]+(?<w>\\S+)', '"a {w}"'),
  regex('start', '^\\f?a', '{$start: "^a"}'),
  ...Array(4).fill({ ...regex('match', '^(?<w>.*)', '"{w:rest}"'), trims: true }),
  ...[',', ';', ':'].flatMap((mark) => Array(4).fill(regex('pairs', mark, `{$pairs: {separator: "${mark}"}}`))),
  ...['\\S', ...REGEXES].map((source) => regex('indent', source, `{$indent: /${source}/}`)),
  ...REGEXES.map((source) => regex('any', [source, '(?<n>1)'], `{$any: [/${source}/, /(?<n>1)/]}`)),
];

/** `hasMatch` says, for each enclosing record from the nearest out, whether it has `@0`. */
function templates(depth, hasMatch, hasNames = false) {
  const leaves = [
    ...(hasNames ? [fc.constant({ kind: 'all' }), fc.constant({ kind: 'attributes' })] : []),
    fc.constant({ kind: 'text' }),
    fc.constant({ kind: 'line' }),
    fc.record({ kind: fc.constant('regex'), source: fc.constantFrom(...REGEXES), isGlobal: fc.boolean() }),
    ...[0, 1].filter((up) => hasMatch[up]).map((up) => fc.constant({ kind: 'attribute', ofParent: up === 1 })),
  ];
  if (depth === 0) return fc.oneof(...leaves);
  const under = (kind, selectors, mayBeBare) =>
    fc.constantFrom(...selectors).chain((records) => {
      const isNamed =
        records.kind === 'pairs' || (records.kind !== 'split' && !records.trims && /\(\?<\w/.test(records.source));
      const body = templates(depth - 1, [!['split', 'pairs'].includes(records.kind), ...hasMatch], isNamed);
      return (mayBeBare ? fc.option(body, { nil: undefined }) : body).map((each) => ({ kind, records, body: each }));
    });
  const list = under('list', RECORDS, true);
  return fc.oneof(
    { arbitrary: list, weight: 6 },
    under('in', RECORDS),
    under('keyed', [regex('keyed', '(a1*)'), regex('keyed', '^(\\D)')]),
    fc.tuple(list, fc.oneof(...leaves)).map((parts) => ({ kind: 'pair', parts })),
  );
}

function written({ kind, records, body, parts, source, isGlobal, ofParent }) {
  if (kind === 'text') return '"."';
  if (kind === 'all') return '"@*"';
  if (kind === 'attributes') return '[{$pairs: "@*"}]';
  if (kind === 'line') return '{$input: "line"}';
  if (kind === 'attribute') return ofParent ? '"../@0"' : '"@0"';
  if (kind === 'regex') return `/${source}/${isGlobal ? 'g' : ''}`;
  if (kind === 'pair') return `[null, ${parts.map(written)}]`;
  if (kind === 'in') return `{$in: ${records.written}, $value: ${written(body)}}`;
  if (kind === 'keyed') return `{${JSON.stringify(`${records.written}g`)}: ${written(body)}}`;
  return body ? `[${records.written}, ${written(body)}]` : `[${records.written}]`;
}

const unit = fc.constantFrom(
  'a',
  'b',
  'a ',
  '1',
  ',',
  ', ',
  ';',
  ' ',
  '\n',
  '\n',
  'b\n',
  '\n ',
  '\n\t',
  'a:',
  '.',
  'é',
  '.\n',
  '\f',
  '\n\f',
  '\n└─',
  '\n│ └─',
);
const texts = fc.string({ unit, maxLength: 24, size: 'max' });

function outcome(work) {
  try {
    return work();
  } catch (error) {
    return error.code ?? error.message;
  }
}

test('results and leftovers agree with a naive model, whole or in pieces, with or without a last line end', () => {
  fc.assert(
    fc.property(templates(3, []), texts, fc.integer({ min: 1, max: 9 }), (template, text, size) => {
      const wanted = outcome(() => model(template, text));
      for (const [input, step] of [
        [text, size],
        [text === '' || text.endsWith('\n') ? text : `${text}\n`, Infinity],
      ]) {
        const got = outcome(() => {
          const leftovers = [];
          const notes = { add: (_, describe) => leftovers.push(describe().location.line) };
          const result = transform(written(template), input, { step, from: 'text', exact: true, notes });
          return { result: JSON.parse(result), leftovers };
        });
        expect(got, written(template)).toEqual(wanted);
      }
      const plain = outcome(() => JSON.parse(transform(written(template), text, { from: 'text' })));
      expect(plain, written(template)).toEqual(typeof wanted === 'string' ? wanted : wanted.result);
    }),
    seeded(1000),
  );
});
