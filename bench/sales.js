// Totals by group over a CSV export, beside Miller.
import { vary } from './vary.js';

function sale(id) {
  const price = (vary(id, 1, 50_000) / 100).toFixed(2);
  const note = vary(id, 2, 4) ? 'none' : '"side door, ring ""twice"""';
  const buyer = `Renée ${vary(id, 3, 300)} & Sons,Town ${vary(id, 4, 12)}`;
  return `2024-03-${10 + vary(id, 5, 18)},${buyer},K-${vary(id, 6, 1e5)},${1 + vary(id, 7, 9)},${price},${note}\r\n`;
}

export const SALES = { head: 'day,customer,city,sku,qty,price,note\r\n', record: sale };

const TOTALS = {
  $each: { $csv: {} },
  $value: { customer: '@customer', city: '@city', qty: '@qty => int', price: '@price => number' },
  $group: ['customer', 'city'],
  $totals: { amount_count: 'count()', amount_sum: 'sum(qty * price)' },
};
const STATS = 'stats1 -a count,sum -f amount -g customer,city'.split(' ');

export const salesJob = (jtx) => ({
  input: 'sales-100.csv',
  // Miller adds up in binary fractions.
  view: '[.customer, .city, .amount_count, (.amount_sum * 100 | round)]',
  contenders: {
    jtx: jtx('-e', JSON.stringify(TOTALS)),
    Miller: ['mlr', '--icsv', '--ojson', 'put', '$amount = $qty * $price', 'then', ...STATS],
  },
});
