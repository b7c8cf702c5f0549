// Templates of every shape, with selectors that are easy to mistake for one another. Many do not compile or run.
import fc from 'fast-check';

const BIG = '123456789012345678901';

export const FILTER_CALLS =
  String.raw`int · int? · int(16)? · number? · number?(',') · money('.')? · bool? · bytes? · date? ·
  date('epoch')? · zone('UTC')? · epoch? · seconds? · base64? · hours? · ipv4? · fixed(1)? · format('yyyy')? · string ·
  trim · squeeze · lower · upper · unquote · snake · camel · title · auto · missing · missing('1', 'a') · split(',') ·
  split(/(x)?,/) · split('') · join('-') · flatten · last · match(/\d/) · match(/(x)?\d/g) · match(/(?<d>\d)/) ·
  match(/./gm) · match(/(1) => int => match(2)|1/) · replace(/1/g, ' => int') · map({"1": true, "a": null}) ·
  map({"1": [1], "a": {"b": 2}}) · default(0) · default(${BIG}) · default('a) => int => default(b') · default([]) ·
  default(null) · default(false) · default({"a": 1}) · required · warn('w') · exists`.split(/\s·\s+/);

const listed = (text: string) => text.split(/\s·\s+/);

export const SOURCES = {
  xml: {
    inputs: [`<r><a n="1" t="2024-03-01T10:00:00Z"><id>1,2</id>a</a><a n="${BIG}"><id/></a><a n=" "/></r>`, '<r/>'],
    records: listed('//a · /r/a · //a/@n · id · . · //a[@n] · //a/id'),
    values: listed(`@n · @t · id · . · //a/@n · /r/a/id · /r/d · text() · * · count(//a) · @n > 0 · @n * 2 · .-1 · *-1 ·
      //a[1]/@n -1 · id[1]-1 · id[. = ']'] = id[1] · -id · 1 · $v · concat(@n, ' => int') · id[. = '{x}'] · none ·
      number(@n) · //a[id[1]]/@n · /1/g · /r/g · /r/`),
  },
  html: {
    inputs: ['<table><tr><th>k<th>n<tr><td>a<td>1<tr><td>b</table>'],
    records: [{ $table: { at: '//table' } }, { $pairs: '@*' }, '//td', '@n', '@*'],
    values: listed('@n · @k · @1 · @* · ../@* · . · @value · td · count(td) · @n + 1'),
  },
  text: {
    inputs: [`a 1\nb ${BIG} x\n\nc 1,2 => int\n`, 'k n\na 1\n', 'z'],
    records: [
      ...listed(String.raw`{k} {n:int} · {k} {n} · ^{k}{? {n:int}?}$ · {} {:int} · {:int} · /(?<k>\w) (?<n>\d)?/ · /\d/g ·
        /(x)?\d/ · @n · {{{n:int} · {k} {*} · {n:hex} · {k:rest} · /1/`),
      '\n',
      /(?<k>\w) (?<n>\d+)?/g,
      { $table: {} },
      { $table: { cells: { n: 'int' } } },
      { $csv: {} },
      { $start: '{k} {n:int}' },
      { $any: ['a {n:int}', '{k} {n}'] },
    ],
    values: [
      ...listed(String.raw`@n · @k · @1 · @* · ../@n · . · {:int} · {} {} · a {n:int} · {k}{? x{n}?} · /\d+/ · /\d/g · /(x)?\d/g ·
        /(?<n>\d)/ · /\d => int/ · {} \=> int · /\d{1}/ · /1/g · $v · a · {*} 1 · "{}"`),
      /\d/g,
      /(?<n>\d)/,
    ],
  },
  json: {
    inputs: [`{"a": [{"n": 1, "id": ["1", ["2"]]}, {"n": ${BIG}, "id": {}}, {"n": "1,2"}], "n": true}`, '[1, [2]]'],
    records: listed('$.a[*] · $[*] · $ · a[*] · id · $..n'),
    values: listed('n · id · $.n · $.a[0].id · $ · @ · @.n · $v · a · $[1]'),
  },
};

export function templatesFor({ records, values }: (typeof SOURCES)[keyof typeof SOURCES]) {
  const calls = (minLength: number) => fc.array(fc.constantFrom(...FILTER_CALLS), { minLength, maxLength: 3 });
  const filtered = (selectors: unknown[]) =>
    fc
      .tuple(fc.constantFrom(...selectors), fc.oneof(fc.constant([]), calls(0)), fc.constantFrom(' => ', '=>'))
      .map(([selector, chain, arrow]) => (typeof selector === 'string' ? [selector, ...chain].join(arrow) : selector));
  const record = fc.constantFrom<unknown>(...records);
  const { template } = fc.letrec((tie) => {
    const part = tie('template');
    const pair = fc.tuple(part, part);
    const fields = fc.record({ a: part, $$b: part, 1: part }, { requiredKeys: ['a'] });
    const steps = fc.constantFrom(
      {},
      { $limit: 1 },
      { $fill: ['a'] },
      { $group: 'a' },
      { $totals: { a: 'count()' } },
      { $key: ':k', $duplicates: 'last' },
      { $key: ':k', $duplicates: 'list' },
    );
    const directive = fc.oneof(
      fc
        .tuple(fc.record({ $each: record, $value: part, $where: part }, { requiredKeys: ['$each'] }), steps)
        .map(joined),
      fc.record({ $in: record, $value: part }),
      fc.record({ $in: record, $from: fc.constantFrom('text', 'json'), $value: part }),
      fc.record({ $first: pair }),
      fc.record({ $merge: fc.tuple(fields, fc.oneof(fields, part)) }),
      fc.record({ $value: part }),
      fc.record({ $input: fc.constantFrom('line', 'file') }),
    );
    const after = fc.oneof(
      fc.constant({}),
      fc.record({ $as: calls(1).map((chain) => chain.join(' => ')) }),
      fc.constantFrom({}, JSON.parse('{"$then": {"a": "a"}}')),
    );
    return {
      template: fc.oneof(
        { maxDepth: 3 },
        { weight: 5, arbitrary: filtered(values) },
        fc.constantFrom(':a => int', 1, 1n, true, null, [], {}),
        fields,
        { weight: 3, arbitrary: fc.tuple(record, part) },
        fc.tuple(filtered(records)),
        pair.map((parts) => [null, ...parts]),
        fc.record({ '/(\\w) /g': part }),
        { weight: 3, arbitrary: fc.tuple(directive, after).map(joined) },
      ),
    };
  });
  const from = fc.constantFrom('xml', 'html', 'text', 'json');
  const headed = fc.record({ $template: template, $from: from }, { requiredKeys: ['$template'] });
  const options = fc.constantFrom({}, {}, {}, {}, { from: 'json' }, { from: 'text' }, { literalChar: '@' });
  return fc.tuple(fc.oneof({ weight: 4, arbitrary: template }, headed), options);
}

function joined(parts: object[]) {
  return Object.assign({}, ...parts);
}
