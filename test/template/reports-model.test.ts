import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded, transform } from '../helpers.js';
import * as Q from './rational.js';

const check = (runs, ...parts) => fc.assert(fc.property(...parts), seeded(runs));
const run = (template, input, options = {}) => Q.normal(transform(JSON.stringify(template), input, options));
const cell = fc.option(Q.decimals, { freq: 8 });
const read = (text) => (text === null ? null : Q.read(text));
const ARITHMETIC = { '+': Q.add, '-': Q.subtract, '*': Q.multiply, '/': Q.divide };
const ORDERS = { '<': [-1], '<=': [-1, 0], '>': [1], '>=': [0, 1], '==': [0], '!=': [-1, 1] };

function holds(op, a, b) {
  if (a && b) return ORDERS[op].includes(Q.compare(a, b));
  return op === (a === b ? '==' : '!=');
}

function formulas(depth) {
  const leaf = fc.oneof(
    fc.constantFrom('a', 'b', 'c').map((name) => [name, (row) => row[name]]),
    cell.map((text) => [`(${text})`, () => read(text)]),
  );
  if (!depth) return leaf;
  const inner = formulas(depth - 1);
  const binary = fc.tuple(fc.constantFrom(...'+-*/'), inner, inner).map(([op, [s, f], [t, g]]) => [
    `(${s} ${op} ${t})`,
    (row) => {
      const [a, b] = [f(row), g(row)];
      fc.pre(op !== '/' || b?.n !== 0n);
      return a && b && ARITHMETIC[op](a, b);
    },
  ]);
  const rounded = fc
    .tuple(inner, fc.nat(22))
    .map(([[s, f], places]) => [`round(${s}, ${places})`, (row) => f(row) && Q.round(f(row), places)]);
  const choice = fc
    .tuple(fc.constantFrom(...Object.keys(ORDERS)), inner, inner, inner)
    .map(([op, [s, f], [t, g], [u, h]]) => [
      `if(${s} ${op} ${t}, ${u}, ${s})`,
      (row) => (holds(op, f(row), g(row)) ? h : f)(row),
    ]);
  const size = (a) => a && (a.n < 0n ? Q.subtract(read('0'), a) : a);
  const absolute = inner.map(([s, f]) => [`abs(${s})`, (row) => size(f(row))]);
  const either = fc.tuple(inner, inner).map(([[s, f], [t, g]]) => [`coalesce(${s}, ${t})`, (row) => f(row) ?? g(row)]);
  return fc.oneof(leaf, binary, binary, binary, rounded, choice, absolute, either);
}

test('formulas and fixed agree with fractions', () => {
  check(1500, formulas(2), cell, cell, cell, fc.nat(12), ([text, model], a, b, c, places) => {
    const row = { a: read(a), b: read(b), c: read(c) };
    const x = model(row);
    const fields = Object.fromEntries([...'abc'].map((name) => [name, `/r/@${name} => number`]));
    const template = { ...fields, x: { $calc: text }, shown: { $calc: `${text} => fixed(${places})` } };
    expect(run(template, `<r a="${a ?? ''}" b="${b ?? ''}" c="${c ?? ''}"/>`)).toBe(
      Q.written({ ...row, x, shown: x && Q.fixed(x, places) }),
    );
  });
});

test('list functions after a streamed list agree with fractions', () => {
  check(300, fc.array(cell), (cells) => {
    const names = Object.keys(Q.OVER);
    const template = {
      rows: ['/r/i', { v: '@v => number' }],
      ...Object.fromEntries(names.map((name) => [name, { $calc: `${name}(rows.v)` }])),
    };
    const values = cells.map(read);
    expect(run(template, `<r>${cells.map((v) => `<i v="${v ?? ''}"/>`).join('')}</r>`, { step: 7 })).toBe(
      Q.written({
        rows: values.map((v) => ({ v })),
        ...Object.fromEntries(names.map((name) => [name, Q.OVER[name](values)])),
      }),
    );
  });
});

test('percentiles agree with fractions, also among numbers that share a double', () => {
  const close = fc.constantFrom(
    '1',
    '1.0',
    '0.99999999999999999999',
    '1.00000000000000000001',
    '1.00000000000000000002',
  );
  const percent = fc.oneof(
    fc.nat(100).map(String),
    fc.constantFrom('99.9', '33.33333333333333333333', '49.99999999999999999999', '50.00000000000000000001'),
  );
  check(600, fc.array(fc.oneof(cell, close, close)), percent, (cells, p) => {
    const template = { $each: '$[*]', $totals: { p: `percentile(v, ${p})` } };
    expect(run(template, `[${cells.map((v) => `{"v":${v}}`)}]`)).toBe(
      Q.written({ p: Q.percentile(cells.map(read), read(p)) }),
    );
  });
});

test.each([{ step: 7 }, { engine: 'dom' }])("XPath's sum is exact with %o", (options) => {
  check(300, fc.array(Q.decimals), (cells) => {
    const input = `<r><o>${cells.map((v) => `<i>${v}</i>`).join('')}</o></r>`;
    expect(run(['/r/o', 'sum(i)'], input, options)).toBe(Q.written([Q.OVER.sum(cells.map(Q.read))]));
  });
});

const COLUMNS = ['id', 'who', 'k', 'v'];
const item = fc.record({
  who: fc.constantFrom('a', 'B', 'null', 'é', '\uff5e', '😀', null),
  k: fc.constantFrom('1', '1.0', '2', '10', '-0.5', '9007199254740992', '9007199254740993', null),
  v: cell,
});
const plans = fc.record({
  where: fc.option(fc.constantFrom(...Object.keys(ORDERS)), { freq: 2 }),
  fill: fc.subarray(['who', 'k', 'v']),
  group: fc.oneof(fc.constant([]), fc.shuffledSubarray(['who', 'k', 'id'])),
  totals: fc.boolean(),
  sort: fc.array(fc.tuple(fc.nat(20), fc.boolean()), { maxLength: 3 }),
  limit: fc.option(fc.integer({ min: 1, max: 40 }), { freq: 3 }),
});
const order = (a, b) => (typeof a === 'string' ? Buffer.compare(Buffer.from(a), Buffer.from(b)) : Q.compare(a, b));

/** The keys beside $each that a plan stands for, and what they make of the rows. */
function report({ where, fill, group, totals, sort, limit }, cells) {
  const keys = {};
  let rows = cells.map(({ id, who, k, v }) => ({ id: read(id), who, k: read(k), v: read(v) }));
  let names = COLUMNS;
  if (where) {
    keys.$where = { $calc: `k ${where} 2` };
    rows = rows.filter((row) => holds(where, row.k, read('2')));
  }
  if (fill.length) keys.$fill = fill;
  for (let i = 1; i < rows.length; i++) for (const name of fill) rows[i][name] ??= rows[i - 1][name];
  const functions = totals ? Object.keys(Q.OVER) : [];
  const total = (items) => Object.fromEntries(functions.map((f) => [`${f}V`, Q.OVER[f](items.map((row) => row.v))]));
  if (totals) keys.$totals = Object.fromEntries(functions.map((f) => [`${f}V`, `${f}(v)`]));
  if (group.length) {
    keys.$group = group;
    const head = (row) => Object.fromEntries(group.map((name) => [name, row[name]]));
    const groups = new Map();
    for (const row of rows) {
      const key = Q.written(head(row));
      groups.set(key, [...(groups.get(key) ?? []), row]);
    }
    rows = [...groups.values()].map((items) => ({ ...head(items[0]), ...total(items) }));
    names = [...group, ...Object.keys(keys.$totals ?? {})];
  } else if (totals) return { keys, rows: total(rows) };
  const by = [...new Map(sort.map(([at, down]) => [names[at % names.length], down]))];
  if (by.length) keys.$sort = by.map(([name, down]) => (down ? `-${name}` : name));
  for (const [name, down] of by.reverse()) {
    const known = rows.filter((row) => row[name] !== null).sort((a, b) => (down ? -1 : 1) * order(a[name], b[name]));
    rows = [...known, ...rows.filter((row) => row[name] === null)];
  }
  if (limit) keys.$limit = limit;
  return { keys, rows: rows.slice(0, limit ?? Infinity), summed: names.findLast((name) => name !== 'who') };
}

test.each([
  ['short', 200, fc.array(item, { minLength: 1 })],
  ['long', 25, fc.array(item, { minLength: 600, maxLength: 700 })],
])('the steps agree with the model on %s lists, streamed and whole', { timeout: 60_000 }, (_, runs, lists) => {
  check(runs, plans, fc.noShrink(lists), (plan, items) => {
    const cells = items.map((row, id) => ({ id: String(id), ...row }));
    const { keys, rows, summed } = report(plan, cells);
    const expected = Q.written({ rows, grand: summed && Q.OVER.sum(rows.map((row) => row[summed])) });
    const template = ($each, prefix) => ({
      rows: {
        $each,
        $value: Object.fromEntries(COLUMNS.map((c) => [c, `${prefix}${c}${c === 'who' ? '' : ' => number'}`])),
        ...keys,
      },
      grand: summed && { $calc: `sum(rows.${summed})` },
    });
    const attributes = (row) => COLUMNS.filter((c) => row[c] !== null).map((c) => ` ${c}="${row[c]}"`);
    const xml = `<r>${cells.map((row) => `<i${attributes(row).join('')}/>`).join('')}</r>`;
    expect(run(template('/r/i', '@'), xml, { step: 37 })).toBe(expected);
    const json = JSON.stringify(cells).replace(/"(-?[\d.]+)"/g, '$1');
    expect(run(template('$[*]', '@.'), json, { from: 'json' })).toBe(expected);
  });
});

test('a pivot, with overall totals, agrees with the model', () => {
  check(150, fc.array(item), fc.constantFrom(...Object.keys(Q.OVER)), (cells, f) => {
    const rows = cells.map(({ who, k, v }) => ({ who, k: read(k), v: read(v) }));
    const total = (items) => Q.OVER[f](items.map(({ v }) => v));
    const different = (name) => [...new Map(rows.map((row) => [Q.written(row[name]), row[name]])).values()];
    const columns = different('who').sort((a, b) => (a === null ? 1 : b === null ? -1 : order(a, b)));
    fc.pre(!columns.includes(null) || !columns.includes('null'));
    const cellOf = (k, who) => {
      const items = rows.filter((row) => row.who === who && Q.written(row.k) === Q.written(k));
      return items.length ? { own: total(items), all: total(rows) } : null;
    };
    const expected = different('k').map((k) => ({ k, ...Object.fromEntries(columns.map((c) => [c, cellOf(k, c)])) }));
    const $totals = { own: `${f}(v)`, all: `overall(${f}(v))` };
    const json = JSON.stringify(cells).replace(/"(-?[\d.]+)"/g, '$1');
    expect(run({ $each: '$[*]', $group: 'k', $pivot: 'who', $totals }, json, { step: 37 })).toBe(Q.written(expected));
  });
});
