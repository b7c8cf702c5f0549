import { platform } from '#platform';
import { JtxError } from '../base/errors.js';
import { load } from '../platform/load.js';
import { fromCodes, NO_BYTES } from './bytes.js';

/** A template keeps its line ends, because a Mustache template's are part of its output. Raw text keeps all. */
export type Content = 'xml' | 'html' | 'json' | 'text' | 'raw text' | 'template';

const MARKS: [encoding: string, mark: string][] = [
  ['utf-32le', '\xff\xfe\x00\x00'],
  ['utf-32be', '\x00\x00\xfe\xff'],
  ['utf-8', '\xef\xbb\xbf'],
  ['utf-16le', '\xff\xfe'],
  ['utf-16be', '\xfe\xff'],
];

type Format = [start: string, what: string, hint: string];

const FORMATS: Format[] = [
  ['PK\x03\x04', 'a zip archive or an Office file', 'Unzip it, or save it as CSV or XML.'],
  [
    '\xd0\xcf\x11\xe0',
    'an Office file, such as .xls or a workbook with a password',
    'Save it as .xlsx with no password, or as CSV.',
  ],
  ['%PDF-', 'a PDF', 'Extract its text first, as with pdftotext -layout.'],
  ['\xfd7zXZ', 'compressed with xz', 'Pipe it through xz -dc.'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', 'Pipe it through zstd -dc.'],
  ...Array.from(
    '123456789',
    (level): Format => [`BZh${level}1AY`, 'compressed with bzip2', 'Pipe it through bzip2 -dc.'],
  ),
];

const SAMPLE = 1024;
const DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;
/** html-encoding-sniffer throws on a `content` that ends in "charset", and such a one names no encoding. */
const DANGLING_CHARSET =
  /content(?=\s*=\s*(?:"[^"]*charset\s*=?\s*"|'[^']*charset\s*=?\s*'|(?!["'])[^\t\n\f\r >]*charset=?[\s>]))/gi;

/** Whether `head` is enough to tell the encoding. An endless input must not be kept waiting for more. */
export function canSniff(head: Uint8Array, content: Content): boolean {
  if (head.length >= SAMPLE) return true;
  if (content === 'html') return false;
  if (content === 'xml') return head.length >= 8 && head.includes(0x3e);
  // In UTF-16, a zero byte would come next.
  if (head.at(-1) === 10 && head.indexOf(10) === head.length - 1 && platform.fromUtf8(head) === undefined) return false;
  return head.length >= 8
    ? head.includes(10) || !head.some((byte) => byte > 127)
    : head.includes(10, 1) && !head.includes(0);
}

export function markedEncoding(head: Uint8Array): string | undefined {
  const start = fromCodes(head.subarray(0, 4));
  return MARKS.find(([, mark]) => start.startsWith(mark))?.[0];
}

/** UTF-16 and UTF-32 with no mark: ASCII characters, which any data has, put zero bytes at one side of each unit. */
export function wideEncoding(head: Uint8Array): string | undefined {
  const sample = head.subarray(0, SAMPLE);
  if (!sample.includes(0)) return undefined;
  const shape = fromCodes(sample);
  if (/^(?:[^\0].\0\0){2}/s.test(shape)) return 'utf-32le';
  if (/^(?:\0\0.[^\0]){2}/s.test(shape)) return 'utf-32be';
  const units = shape.match(/../gs) ?? [];
  const little = units.filter((unit) => /[\t\n\r -~]\0/.test(unit)).length;
  const big = units.filter((unit) => /\0[\t\n\r -~]/.test(unit)).length;
  const [most, least] = little > big ? [little, big] : [big, little];
  // Zero-separated ASCII, as from `find -print0`, has few zeros, and is not UTF-16.
  const isAscii = !/[\x80-\xff]/.test(shape);
  if (most < units.length * (isAscii ? 0.6 : 0.15) || least > most / 8) return undefined;
  return little > big ? 'utf-16le' : 'utf-16be';
}

function xmlEncoding(start: string): string | undefined {
  const declared = DECLARATION.exec(start)?.[1];
  // The declaration was just read as ASCII, so a claim of UTF-16 is false. .NET writes such files.
  return declared && /^(?:utf-?(?:16|32)|ucs|(?:cs)?unicode|iso-10646)/i.test(declared) ? 'utf-8' : declared;
}

/** The WHATWG prescan: a `meta` element, or else the XML declaration. A label that browsers lack is passed over. */
function htmlEncoding(start: string): string | undefined {
  const sniff = load('html-encoding-sniffer');
  const bytes = Uint8Array.from(start.replace(DANGLING_CHARSET, 'ignored'), (char) => char.charCodeAt(0));
  const defaultEncoding = sniff(NO_BYTES, { transportLayerEncodingLabel: xmlEncoding(start), defaultEncoding: '' });
  return sniff(bytes, { defaultEncoding }) || undefined;
}

export function declaredEncoding(head: Uint8Array, content: Content): string | undefined {
  if (content !== 'xml' && content !== 'html') return undefined;
  return (content === 'xml' ? xmlEncoding : htmlEncoding)(fromCodes(head.subarray(0, SAMPLE)));
}

export const HTML_HINT = 'This looks like an HTML page. Pass --from html.';

export function looksLikeHtml(start: string): boolean {
  return /^\s*<(?:!doctype\s+html|html)[\s>]/i.test(start.replace(/<\?.*?\?>|<!--.*?-->/gs, ''));
}

export function refuseBinary(head: Uint8Array): void {
  const sample = fromCodes(head.subarray(0, SAMPLE));
  const [, what, hint] = FORMATS.find(([start]) => sample.startsWith(start)) ?? [];
  if (what) throw new JtxError('INPUT_BINARY', `this is a binary file, not text: it is ${what}`, { hint });
  const controls = sample.match(/[\x01-\x06\x0e-\x19\x1c-\x1e]/g)?.length ?? 0;
  const zeros = sample.split('\0').length - 1;
  if (
    (zeros > 0 && (controls > sample.length / 50 || zeros > sample.length / 2)) ||
    (controls > sample.length / 20 && /[\x80-\xff]/.test(sample))
  ) {
    throw new JtxError('INPUT_BINARY', 'this is a binary file, not text', {
      hint: 'Check the file name. If it really is text, name its encoding with --encoding.',
    });
  }
}

/** An archive starts with a member, with its end if it is empty, or with the mark of one that might have been split. */
const ZIP_MARKS = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];

/** How many bytes `isZip` looks at. */
export const ZIP_MARK_LENGTH = 4;

export function isZip(head: Uint8Array): boolean {
  return ZIP_MARKS.includes(fromCodes(head.subarray(0, ZIP_MARK_LENGTH)));
}

/** Whether `head` is too short to tell. */
export function mayBecomeZip(head: Uint8Array): boolean {
  return head.length < ZIP_MARK_LENGTH && ZIP_MARKS.some((mark) => mark.startsWith(fromCodes(head)));
}
