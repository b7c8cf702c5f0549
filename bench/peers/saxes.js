// A loop written for this one job: the most that any engine built on saxes could hope for.
import { createReadStream, writeFileSync } from 'node:fs';
import { SaxesParser } from 'saxes';

const parser = new SaxesParser();
let order;
let text = '';
let output = '';
parser.on('opentag', ({ name, attributes }) => {
  text = '';
  if (name === 'order') order = { id: attributes.id, name: null, lines: [] };
  else if (name === 'line') order.lines.push({ sku: attributes.sku, price: null });
});
parser.on('text', (more) => {
  text += more;
});
parser.on('closetag', ({ name }) => {
  if (name === 'name') order.name = text;
  else if (name === 'price') order.lines.at(-1).price = Number(text);
  else if (name === 'order') output += `${JSON.stringify(order)}\n`;
});
for await (const chunk of createReadStream(process.argv[2], 'utf8')) {
  parser.write(chunk);
  writeFileSync(1, output);
  output = '';
}
parser.close();
