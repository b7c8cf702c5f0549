import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { failureOf } from '../../helpers.js';

const declared = (version) => (version ? `<?xml version="${version}"?>` : '');
const LINE_ENDS = { '1.0': /\r\n?/g, 1.1: /\r[\n\x85]?|[\x85\u2028]/g };

test('each joined document has the line ends of its own version, however the input is cut', async () => {
  const text = fc.string({ unit: fc.constantFrom('x', '\r', '\n', '\x85', '\u2028'), maxLength: 8 });
  const document = fc.tuple(fc.constantFrom('1.0', '1.1', ''), fc.constantFrom('', '<!DOCTYPE a>'), text);
  const template = compile(['/a', [null, '@b', '.']], { lenient: true });
  await fc.assert(
    fc.asyncProperty(
      fc.array(document, { minLength: 1 }),
      fc.integer({ min: 1, max: 200 }),
      async (documents, size) => {
        const input = documents.map(([version, dtd, body]) => `${declared(version)}${dtd}<a b="${body}">${body}</a>`);
        const items = [];
        for await (const item of template.stream(input.join('\r\n').match(new RegExp(`.{1,${size}}`, 'gs'))))
          items.push(item);
        const texts = documents.map(([version, , body]) => body.replace(LINE_ENDS[version || '1.0'], '\n'));
        expect(items).toEqual(texts.map((body) => [body.replaceAll('\n', ' '), body]));
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test.each(['<a>\x80</a>', '<a b="\x7f"/>', '<a><![CDATA[\x9f]]></a>', '<!--\x84--><a/>'])(
  'XML 1.1 forbids the literal control in %j',
  (body) => {
    const input = `${declared('1.1')}\u2028${body}`;
    expect(failureOf(() => compile('/a').run(input))).toMatchObject({ code: 'INPUT_MALFORMED', location: { line: 2 } });
    expect(compile('/a', { lenient: true }).run(input)).toBe(compile('/a').run(declared('1.0') + body));
  },
);

test('XML 1.1 takes a control as a reference, through an entity too', () => {
  expect(compile('/a').run(`${declared('1.1')}<!DOCTYPE a [<!ENTITY e "&#x81;&#x85;">]><a>&#x80;&e;</a>`)).toBe(
    '\x80\x81\x85',
  );
});

test.each([
  '<!DOCTYPE html>\n<html><meta charset="utf-8"></html>',
  '<!doctype html><p>a',
  '<!-- a --><!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 4.01//EN"><html/>',
  '<?xml version="1.0"?><html lang="en">&nbsp;</html>',
  '<!DOCTYPE html><html>caf\xe9</html>',
])('%j fails as XML, and is pointed to --from html', (page) => {
  expect(failureOf(() => compile('//p').run(Buffer.from(page, 'latin1'))).hint).toContain('--from html');
});

test('XML that only holds HTML is not', () => {
  expect(failureOf(() => compile('//p').run('<r><html>&</html></r>')).hint).not.toContain('--from html');
});
