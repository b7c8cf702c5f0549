// Each of these costs start-up time, and most runs need none. Only `require` loads on demand without waiting, and
// bundlers follow it only where the name is written out.
module.exports = {
  '@exodus/bytes/encoding.js': () => require('@exodus/bytes/encoding.js'),
  '@xmldom/xmldom': () => require('@xmldom/xmldom'),
  'big.js': () => require('big.js'),
  'crc-32': () => require('crc-32'),
  entities: () => require('entities'),
  fflate: () => require('fflate'),
  'html-encoding-sniffer': () => require('html-encoding-sniffer'),
  'iconv-lite': () => require('iconv-lite'),
  'json-p3': () => require('json-p3'),
  'jsonpath-plus': () => require('jsonpath-plus'),
  mustache: () => require('mustache'),
  numfmt: () => require('numfmt'),
  parse5: () => require('parse5'),
  xpath: () => require('xpath'),
};
