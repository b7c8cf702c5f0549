import { readFileSync, writeFileSync } from 'node:fs';
import { XMLParser } from 'fast-xml-parser';

const parser = new XMLParser({
  ignoreAttributes: false,
  parseTagValue: false,
  isArray: (name) => name === 'order' || name === 'line',
});
const orders = parser.parse(readFileSync(process.argv[2], 'utf8')).export.order.map((order) => ({
  id: order['@_id'],
  name: order.customer.name,
  lines: order.line.map((line) => ({ sku: line['@_sku'], price: Number(line.price) })),
}));
writeFileSync(1, JSON.stringify(orders));
