// The inputs are generated, the same bytes every time, and kept for the next run.
import { closeSync, existsSync, openSync, renameSync, writeSync } from 'node:fs';
import { COMMANDS } from './commands.js';
import { SALES } from './sales.js';
import { vary } from './vary.js';
import { writeWorkbook } from './workbook.js';

function order(id) {
  return {
    id,
    status: ['open', 'paid', 'void'][vary(id, 1, 3)],
    customer: { name: `Renée ${vary(id, 2, 9000)} & Sons`, city: `Town ${vary(id, 3, 700)}` },
    note: `Ring twice at the side door, ticket ${vary(id, 4, 1e6)}`,
    lines: Array.from({ length: 1 + vary(id, 5, 4) }, (_, at) => ({
      sku: `K-${vary(id, 6 + at, 1e5)}`,
      qty: 1 + vary(id, 10 + at, 9),
      price: vary(id, 14 + at, 50_000) / 100,
    })),
  };
}

function orderXml(id) {
  const { status, customer, note, lines } = order(id);
  return [
    `  <order id="${id}" status="${status}">`,
    `    <customer><name>${customer.name.replace('&', '&amp;')}</name><city>${customer.city}</city></customer>`,
    `    <note>${note}</note>`,
    ...lines.map(
      ({ sku, qty, price }) => `    <line sku="${sku}"><qty>${qty}</qty><price>${price.toFixed(2)}</price></line>`,
    ),
    '  </order>\n',
  ].join('\n');
}

function logLine(id) {
  const time = [24, 60, 60].map((limit, at) => String(vary(id, at, limit)).padStart(2, '0')).join(':');
  const request = `GET /page/${vary(id, 4, 1e5)} HTTP/1.1`;
  const outcome = `${[200, 301, 404][vary(id, 5, 3)]} ${vary(id, 6, 1e5)}`;
  return `198.51.100.${vary(id, 7, 250)} - - [12/Mar/2024:${time} +0100] "${request}" ${outcome} "-" "Mozilla/5.0 (X11; Linux x86_64)"\n`;
}

function row(id) {
  const cells = {
    Id: id,
    Owner: vary(id, 1, 9e4),
    Score: vary(id, 2, 500),
    Created: `2024-03-${10 + vary(id, 3, 18)}T09:12:00`,
    Tags: `&lt;t${vary(id, 4, 99)}&gt;`,
    Title: `Question ${vary(id, 5, 1e6)}`,
  };
  return `  <row ${Object.entries(cells)
    .map(([name, value]) => `${name}="${value}"`)
    .join(' ')}/>\n`;
}

const PHRASES = [
  'Съешь же ещё этих булок',
  '東京の空は今日も青い',
  'Ünïcödé &amp; «guillemets»',
  'Καλημέρα κόσμε',
  '&lt;ref&gt;',
];

function page(id) {
  const text = Array.from(
    { length: 40 + vary(id, 1, 200) },
    (_, at) => PHRASES[vary(id, at, 5)] + (at % 8 ? ' ' : '\n'),
  ).join('');
  return `  <page><title>Страница ${id}</title><revision><id>${id}</id><text>${text}.</text></revision></page>\n`;
}

/** As a Windows program might export it: prefixes, CRLF, single quotes, CDATA, comments, and fields named by attribute. */
function entry(id) {
  const { status, customer, note, lines } = order(id);
  return [
    `  <!-- entry ${id} -->`,
    `  <entry x:id='${id}'>`,
    `    <field name='status'>${status}</field>`,
    `    <field name='city'>${customer.city}</field>`,
    `    <x:party><x:contact><name><![CDATA[${customer.name}]]></name></x:contact></x:party>`,
    `    <summary>${note} &#8211; &lt;urgent&gt;</summary>`,
    ...lines.map(({ sku, qty }) => `    <x:item code='${sku}'><x:count>${qty}</x:count></x:item>`),
    '  </entry>\r\n',
  ].join('\r\n');
}

const FEED = {
  head: "<?xml version='1.0' encoding='utf-8'?>\r\n<feed xmlns='urn:example:feed' xmlns:x='urn:example:trade'>\r\n",
  record: entry,
  tail: '</feed>\r\n',
};

const JSON_LIST = { head: '[', record: (id) => (id > 1 ? ',' : '') + JSON.stringify(order(id)), tail: ']' };

function port(id) {
  return [
    `Ethernet${id} is ${['up', 'administratively down'][vary(id, 1, 2)]}, line protocol is up`,
    `  Hardware is Gigabit Ethernet, address is 0200.0000.${(0x1000 + vary(id, 2, 0xefff)).toString(16)}`,
    `  Description: rack ${vary(id, 3, 90)} uplink`,
    `  Internet address is 198.51.100.${vary(id, 4, 250)}/24`,
    '  MTU 1500 bytes, BW 1000000 Kbit/sec',
    '  Last clearing of counters never',
    `     ${vary(id, 5, 1e7)} packets input, 0 errors`,
    `     ${vary(id, 6, 1e7)} packets output, 0 errors\n`,
  ].join('\n');
}

const XML = { head: '<?xml version="1.0" encoding="UTF-8"?>\n<export>\n', record: orderXml, tail: '</export>\n' };

const INPUTS = {
  ...Object.fromEntries(
    Object.entries(COMMANDS).map(([name, output]) => [`${name}-10.txt`, { ...output, bytes: 1e7 }]),
  ),
  'orders-100.xml': { ...XML, bytes: 1e8 },
  'orders-1000.xml': { ...XML, bytes: 1e9 },
  'rows-100.xml': { ...XML, record: row, bytes: 1e8 },
  'feed-100.xml': { ...FEED, bytes: 1e8 },
  'pages-100.xml': { ...XML, record: page, bytes: 1e8 },
  'access-100.log': { record: logLine, bytes: 1e8 },
  'sales-100.csv': { ...SALES, bytes: 1e8 },
  'sales-100000.xlsx': { write: (path) => writeWorkbook(path, 100_000) },
  'sales-500000.xlsx': { write: (path) => writeWorkbook(path, 500_000) },
  'ports-20.txt': { record: port, bytes: 2e7 },
  'orders-100.jsonl': { record: (id) => `${JSON.stringify(order(id))}\n`, bytes: 1e8 },
  'orders-300000.json': { ...JSON_LIST, records: 300_000 },
  'orders-100.json': { ...JSON_LIST, bytes: 1e8 },
  'orders-1000.json': { ...JSON_LIST, bytes: 1e9 },
};

function writeText(path, { head = '', record, tail = '', bytes = Infinity, records = Infinity }) {
  const file = openSync(path, 'w');
  let size = writeSync(file, head);
  for (let id = 1; size < bytes && id <= records; id += 100) {
    size += writeSync(file, Array.from({ length: 100 }, (_, at) => record(id + at)).join(''));
  }
  writeSync(file, tail);
  closeSync(file);
}

/** The path of an input in `folder`. A file that is there already is used as it is. */
export function inputIn(folder, name) {
  const path = `${folder}/${name}`;
  if (existsSync(path)) return path;
  const { write = writeText, ...content } = INPUTS[name];
  write(`${path}.part`, content);
  renameSync(`${path}.part`, path);
  return path;
}
