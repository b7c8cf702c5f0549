// A job's first contender is the one that the others are compared with. `view` is a jq program, applied to each
// record, that puts an output into the form in which all must agree; with no `view` they must agree to the byte.
import { fileURLToPath } from 'node:url';
import { COMMANDS } from './commands.js';
import { salesJob } from './sales.js';
import { workbookJob } from './workbook.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const jtx = (...args) => ['node', here('../bin/jtx.js'), ...args];
const peer = (name, ...args) => ['node', here(`peers/${name}.js`), ...args];

const FIELDS = { id: '@id', name: 'customer/name', lines: ['line', { sku: '@sku', price: 'number(price)' }] };
const ORDERS = JSON.stringify(['//order', FIELDS]);
const LINKED = JSON.stringify(['//order', { ...FIELDS, next: 'following-sibling::order[1]/@id' }]);
const ROWS = JSON.stringify(['//row', { id: '@Id', score: 'number(@Score)', tags: '@Tags', title: '@Title' }]);
const REVISIONS = JSON.stringify(['//page/revision', { page: '../title', id: 'id', text: 'text' }]);
const entries = (count) =>
  JSON.stringify([
    '//entry',
    { id: '@x:id', city: 'field[@name="city"]', name: './/name', items: ['x:item', { code: '@code', count }] },
  ]);
const PICKED = '["$[*]", {id: "id", name: "customer.name", sku: "lines[0].sku"}]';
const AMOUNTS = {
  $each: '//order',
  $value: {
    customer: 'customer/name',
    lines: ['line', { qty: 'qty => int', price: 'price => number' }],
  },
};
const TOTALS = {
  ...AMOUNTS,
  $value: {
    ...AMOUNTS.$value,
    lines: ['line', { ...AMOUNTS.$value.lines[1], total: { $calc: 'qty * price' } }],
  },
  $group: ['customer'],
  $totals: { orders: 'count()', amount: 'sum(lines.total)' },
  $sort: ['-amount'],
};
const STARLET = [
  ...[
    'xmlstarlet',
    'sel',
    '-T',
    '-t',
    '-m',
    '//order',
    '-o',
    '{"id":"',
    '-v',
    '@id',
    '-o',
    '","name":"',
    '-v',
    'customer/name',
  ],
  ...['-o', '","lines":[', '-m', 'line', '-i', 'position() > 1', '-o', ',', '-b', '-o', '{"sku":"', '-v', '@sku'],
  ...['-o', '","price":', '-v', 'price', '-o', '}', '-b', '-o', ']}', '-n'],
];
const REPORT =
  '<orders>{{#.}}<order id="{{id}}" for="{{customer.name}}">{{#lines}}<line sku="{{sku}}">{{price}}</line>{{/lines}}</order>\n{{/.}}</orders>\n';
const PRICES = '.lines[].price |= (. * 100 | round)';
const LOG = '[.host, .date, .request_url, .status, .bytes, .referer, .user_agent]';

const commandJob = ([name, { parser = name, view }]) => [
  name,
  {
    input: `${name}-10.txt`,
    view,
    onStdin: true,
    runs: 5,
    contenders: { jtx: jtx('-t', name), jc: ['jc', '-q', `--${parser}`] },
  },
];

/** Names that stand for several jobs, whose ratios to the peer get a geometric mean. */
export const BASKETS = { commands: Object.keys(COMMANDS) };

export const JOBS = {
  ...Object.fromEntries(Object.entries(COMMANDS).map(commandJob)),
  xml: {
    input: 'orders-100.xml',
    view: PRICES,
    contenders: {
      jtx: jtx('-e', ORDERS),
      'jtx --lines': jtx('-e', ORDERS, '--lines'),
      camaro: peer('camaro', ORDERS),
      'fast-xml-parser': peer('fast-xml-parser'),
      xmlstarlet: STARLET,
      'a saxes loop': peer('saxes'),
    },
  },
  'xml-rows': { input: 'rows-100.xml', view: '.', contenders: { jtx: jtx('-e', ROWS), camaro: peer('camaro', ROWS) } },
  'xml-pages': {
    input: 'pages-100.xml',
    view: '.',
    contenders: { jtx: jtx('-e', REVISIONS), camaro: peer('camaro', REVISIONS) },
  },
  'xml-feed': {
    input: 'feed-100.xml',
    view: '.',
    contenders: { jtx: jtx('-e', entries('x:count => int')), camaro: peer('camaro', entries('number(x:count)')) },
  },
  'xml-1000': { input: 'orders-1000.xml', runs: 1, contenders: { jtx: jtx('-e', ORDERS) } },
  'xml-whole': {
    input: 'orders-100.xml',
    view: `${PRICES} | .next //= ""`,
    contenders: { jtx: jtx('-e', LINKED), camaro: peer('camaro', LINKED) },
  },
  totals: {
    input: 'orders-100.xml',
    contenders: { jtx: jtx('-e', JSON.stringify(TOTALS)), 'jtx, listing': jtx('-e', JSON.stringify(AMOUNTS)) },
    silent: ['jtx, listing'],
  },
  text: {
    input: 'access-100.log',
    view: LOG,
    onStdin: true,
    contenders: { jtx: jtx('-t', 'access-log', '--lines'), jc: ['jc', '--clf-s'] },
  },
  textfsm: {
    input: 'ports-20.txt',
    view: '.',
    contenders: {
      jtx: jtx('-t', here('ports.textfsm')),
      TextFSM: ['/usr/bin/python3', here('peers/run-textfsm.py'), here('ports.textfsm')],
    },
  },
  'csv-totals': salesJob(jtx),
  xlsx: workbookJob(jtx, 'sales-100000.xlsx'),
  'xlsx-500000': { ...workbookJob(jtx, 'sales-500000.xlsx'), runs: 1 },
  'json-lines': {
    input: 'orders-100.jsonl',
    view: '.',
    contenders: {
      jtx: jtx('-e', '{id: "$.id", name: "$.customer.name", sku: "$.lines[0].sku"}'),
      jq: ['jq', '-c', '{id, name: .customer.name, sku: .lines[0].sku}'],
    },
  },
  'json-list': {
    input: 'orders-100.json',
    view: '.',
    contenders: { jtx: jtx('-e', PICKED), jq: ['jq', '-c', 'map({id, name: .customer.name, sku: .lines[0].sku})'] },
  },
  'json-1000': {
    input: 'orders-1000.json',
    runs: 1,
    contenders: { jtx: jtx('-e', PICKED), 'jtx render': jtx('render', '-e', REPORT) },
    silent: ['jtx render'],
  },
  render: {
    input: 'orders-300000.json',
    contenders: { jtx: jtx('render', '-e', REPORT), 'mustache.js': peer('mustache', REPORT) },
  },
  'start-up': {
    path: here('../examples/ifconfig/input.txt'),
    view: '[.name, .mtu, .ipv4_addr, .rx_bytes]',
    onStdin: true,
    runs: 41,
    contenders: { jtx: jtx('-t', 'ifconfig.json'), jc: ['jc', '--ifconfig'], 'node -e 0': ['node', '-e', '0'] },
    silent: ['node -e 0'],
  },
};
