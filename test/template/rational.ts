// Exact fractions, as the model of the manual's arithmetic. They share nothing with the product.
import fc from 'fast-check';

const abs = (n) => (n < 0n ? -n : n);
export function read(text) {
  const [whole, part = ''] = text.split('.');
  return { n: BigInt(whole + part), d: 10n ** BigInt(part.length) };
}
export const add = (a, b) => ({ n: a.n * b.d + b.n * a.d, d: a.d * b.d });
export const subtract = (a, b) => add(a, { n: -b.n, d: b.d });
export const multiply = (a, b) => ({ n: a.n * b.n, d: a.d * b.d });
export const compare = (a, b) => Math.sign(Number(subtract(a, b).n));
export function round(a, places) {
  const d = 10n ** BigInt(places);
  const n = (2n * abs(a.n) * d + a.d) / (2n * a.d);
  return { n: a.n < 0n ? -n : n, d };
}
export const divide = (a, b) => round({ n: a.n * b.d * (b.n < 0n ? -1n : 1n), d: a.d * abs(b.n) }, 20);
export function fixed(a, places) {
  const { n, d } = round(a, places);
  return `${n < 0n ? '-' : ''}${abs(n) / d}${places ? `.${String(abs(n) % d).padStart(places, '0')}` : ''}`;
}

const present = (list) => list.filter((x) => x !== null);
export function percentile(list, percent) {
  const sorted = present(list).sort(compare);
  if (!sorted.length) return null;
  const [n, d] = [percent.n * BigInt(sorted.length - 1), percent.d * 100n];
  const [low, high = low] = sorted.slice(Number(n / d));
  return add(multiply(low, { n: d - (n % d), d }), multiply(high, { n: n % d, d }));
}
export const OVER = {
  count: (list) => read(String(present(list).length)),
  sum: (list) => present(list).reduce((a, b) => round(add(a, b), 60), read('0')),
  avg: (list) => (present(list).length ? divide(OVER.sum(list), OVER.count(list)) : null),
  min: (list) => present(list).sort(compare)[0] ?? null,
  max: (list) => present(list).sort(compare).at(-1) ?? null,
  median: (list) => percentile(list, read('50')),
  distinct: (list) => read(String(new Set(present(list).map(plain)).size)),
  first: (list) => present(list)[0] ?? null,
  last: (list) => present(list).at(-1) ?? null,
};

/** One spelling for each number, so that JSON texts can be compared digit for digit. */
const plain = (a) => fixed(a, 400).replace(/\.?0+$/, '');
export const written = (value) => JSON.stringify(value, (_, x) => (typeof x?.n === 'bigint' ? `#${plain(x)}` : x));
export const normal = (json) =>
  json.replace(/"[^"]*"|(-?[\d.]+)(?:e([-+]?\d+))?/gi, (all, digits, power = '0') => {
    if (!digits) return all;
    const scale = 10n ** abs(BigInt(power));
    return `"#${plain(multiply(read(digits), power < 0 ? { n: 1n, d: scale } : { n: scale, d: 1n }))}"`;
  });

const near = (n) => fc.bigInt(n - 9n, n + 9n);
export const decimals = fc
  .tuple(
    fc.oneof(
      fc.bigInt(0n, 2000n),
      fc.bigInt(0n, 10n ** 8n),
      fc.bigInt(10n ** 13n, 10n ** 17n),
      fc.bigInt(0n, 10n ** 30n),
      fc.oneof(...[10n ** 14n, 10n ** 15n, 2n ** 53n, 94906266n, 31622777n].map(near)),
    ),
    fc.constantFrom(1n, -1n),
    fc.constantFrom(0, 0, 1, 2, 3, 7, 15, 23),
  )
  .map(([n, sign, places]) => fixed({ n: n * sign, d: 10n ** BigInt(places) }, places));
