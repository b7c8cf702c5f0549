import { numberOfValue } from '../../../base/number.js';
import type { Value } from '../../../base/value.js';
import { readInteger } from '../../../template/filters/conversions.js';
import { insideQuotes } from '../../../template/filters/decoding.js';

const OCTET = '(?:25[0-5]|2[0-4]\\d|[01]?\\d\\d?)';
const IPV4 = `(?<!\\d\\.?)${OCTET}(?:\\.${OCTET}){3}(?!\\.?\\d)`;
export const HEX = '[\\da-fA-F]';
const GROUPS = `${HEX}{1,4}(?::${HEX}{1,4}){0,6}`;
const IPV6 =
  `(?:(?:${HEX}{1,4}:){7}${HEX}{1,4}|(?:${HEX}{1,4}:){6}${IPV4}|` +
  `(?:${GROUPS})?::(?:(?:${HEX}{1,4}:){0,5}${IPV4}|${GROUPS})?)(?!${HEX})`;

const signed = (text: string): Value => numberOfValue(text[0] === '−' ? `-${text.slice(1)}` : text);

const TYPES: Record<string, { source?: string; convert?: (text: string) => Value }> = {
  word: {},
  text: { convert: (text) => text.trim() },
  rest: { convert: (text) => text.trim() },
  int: { source: '[-+−]?\\d+', convert: signed },
  number: { source: '[-+−]?(?:\\d+(?:\\.\\d+)?|\\.\\d+)(?:[eE][-+]?\\d+)?', convert: signed },
  hex: { source: `(?:0[xX])?${HEX}+`, convert: (text) => readInteger(text, 16) ?? null },
  ipv4: { source: IPV4 },
  ipv6: { source: IPV6 },
  ip: { source: `${IPV6}|${IPV4}` },
  mac: {
    source: `${HEX}{1,2}(?::${HEX}{1,2}){5}(?!:?${HEX})|${HEX}{2}(?:-${HEX}{2}){5}(?!-?${HEX})|${HEX}{4}(?:\\.${HEX}{4}){2}(?!${HEX})`,
  },
  quoted: {
    source: `"[^"\\\\\\n]*(?:\\\\.[^"\\\\\\n]*)*"|'[^'\\\\\\n]*(?:\\\\.[^'\\\\\\n]*)*'`,
    convert: insideQuotes,
  },
};

export const HOLE_TYPES = new Map(Object.entries(TYPES));
