import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { JtxError } from '../../../src/base/errors.js';
import { Decoder } from '../../../src/input/decoder.js';
import { XmlScanner } from '../../../src/sources/xml/read/scanner.js';
import { mutated } from '../../arbitraries.js';
import { seeded } from '../../helpers.js';
import { documents } from './generators.js';

function recorder() {
  const events = [];
  const add = (...event) => events.push(event);
  const text = (more) =>
    events.at(-1)?.[0] === 'text' ? events.at(-1).push(events.at(-1).pop() + more) : more && add('text', more);
  return { events, add, text };
}

function bySaxes(xml) {
  const { events, add, text } = recorder();
  const parser = new SaxesParser();
  let depth = 0;
  parser.on('opentag', (tag) => {
    depth++;
    add('open', tag.name, Object.entries(tag.attributes));
  });
  parser.on('closetag', () => {
    depth--;
    add('close');
  });
  parser.on('text', (more) => depth > 0 && text(more));
  parser.on('cdata', text);
  parser.on('comment', (body) => add('comment', body));
  parser.on('processinginstruction', ({ target, body }) => add('instruction', target, body));
  try {
    // jtx allows blanks before the declaration.
    parser.write(xml.replace(/^[ \t\r\n]+/, '')).close();
    return events;
  } catch {
    return 'malformed';
  }
}

function byJtx(chunks) {
  const { events, add, text } = recorder();
  const scanner = new XmlScanner({
    wantsText: true,
    open: (tag) =>
      add(
        'open',
        tag.name.written,
        tag.attributes.slice(0, tag.count).map(({ written }, at) => [written, tag.values[at]]),
      ),
    close: () => add('close'),
    text,
    comment: (body) => add('comment', body),
    instruction: (target, data) => add('instruction', target, data),
  });
  const decoder = new Decoder('xml', { encoding: 'utf-8', warn() {} });
  try {
    for (const chunk of chunks) scanner.write(decoder.write(chunk));
    scanner.write(decoder.end());
    scanner.end();
    return events;
  } catch (error) {
    if (error instanceof JtxError) return 'malformed';
    throw error;
  }
}

test('the reader gives the events of saxes, wherever the bytes are split', () => {
  fc.assert(
    fc.property(documents, (xml) => {
      const bytes = Buffer.from(xml.replaceAll('x<', '😀\r\n<'));
      const expected = JSON.stringify(bySaxes(bytes.toString()));
      expect(expected).not.toBe('"malformed"');
      for (let at = 0; at < bytes.length; at++) {
        expect(JSON.stringify(byJtx([bytes.subarray(0, at), bytes.subarray(at)]))).toBe(expected);
      }
    }),
    seeded(25),
  );
});

test('the reader and saxes judge damaged documents alike, a byte at a time', () => {
  const marks = [
    '<',
    '>',
    '&',
    '"',
    "'",
    '/',
    '=',
    ' ',
    ']]>',
    '--',
    '?>',
    '<!',
    '\r',
    '\x01',
    ';',
    '&#0;',
    '\ufffe',
    ':',
    '·',
  ];
  fc.assert(
    fc.property(mutated(documents, marks), (xml) => {
      // saxes lets an instruction's data follow its name with no blank, which the specification does not.
      fc.pre(!/<\?[^\s?]*\?[^>]/.test(xml));
      expect(byJtx([...Buffer.from(xml)].map((byte) => Uint8Array.of(byte)))).toEqual(bySaxes(xml));
    }),
    seeded(1500),
  );
});
