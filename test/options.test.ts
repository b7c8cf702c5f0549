import { DOMParser } from '@xmldom/xmldom';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compile, JtxError, parse, render, serialize } from '../src/index.js';
import { failureOf } from './helpers.js';

const XML = '<r><a>1</a><a>2</a></r>';
const dom = new DOMParser().parseFromString(XML, 'text/xml');
const CALLS = {
  compile: (options) => compile('/r/a', options).run(Buffer.from(XML)),
  parse: (options) => parse('/r/a', dom, null, options),
  render: (options) => render('{{a}}{{>p}}{{@var.a}}', { a: 1 }, options),
  serialize: (options) => serialize({ $type: 'A' }, options),
};
const NAMES = `from var ns strictNamespaces lenient literalChar engine slurp encoding strict exact syntax onWarning
  partials escape invalidChars keys root rules namespaces pretty`.split(/\s+/);
const VALUES = [
  null,
  false,
  true,
  0,
  7,
  1n,
  '',
  'x',
  Symbol(),
  [],
  ['x'],
  {},
  Object.create(null),
  new Map(),
  () => {},
];

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  test('warns of an unknown option, and suggests the nearest', () => {
    const [onWarning, warn] = [vi.fn(), vi.spyOn(console, 'warn').mockImplementation(() => {})];
    expect(call({ onWarning, colour: true, unset: undefined })).toEqual(call({ onWarning() {} }));
    expect(onWarning.mock.calls.flat().filter((text) => text.includes('option'))).toEqual([
      expect.stringMatching(/^unknown option colour, which is ignored. Use one of: /),
    ]);
    call({ onwarning() {} });
    expect(warn).toHaveBeenCalledWith('jtx: unknown option onwarning, which is ignored. Did you mean onWarning?');
  });

  test('takes null for no options, and for one that is not given', () => {
    expect(call(null)).toEqual(call());
    expect(call(Object.fromEntries(NAMES.map((name) => [name, null])))).toEqual(call());
  });

  test.each(['html', ['html'], new Map(), { onWarning: 'log' }, { invalidChars: {}, from: {} }])(
    'refuses %o',
    (options) => {
      expect(failureOf(() => call(options))).toMatchObject({
        code: 'USAGE',
        message: expect.stringContaining('must be'),
      });
    },
  );

  test('throws nothing but a JtxError, whatever an option holds', () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const values = [...VALUES, ...VALUES.map((a) => ({ a }))];
    for (const options of [...VALUES, ...NAMES.flatMap((name) => values.map((value) => ({ [name]: value })))]) {
      try {
        call(options);
      } catch (error) {
        expect(error).toBeInstanceOf(JtxError);
      }
    }
  });
});

test('a variable is a text or has one', () => {
  const valueFor = (v) => compile({ $from: 'xml', $template: '$v' }, { var: { v } }).run(XML);
  expect([5, false, new URL('urn:a')].map(valueFor)).toEqual(['5', 'false', 'urn:a']);
  expect(failureOf(() => valueFor({})).message).toBe('var.v must be a string, not an object');
  expect(failureOf(() => valueFor(undefined)).message).toContain('$v');
});

test('the index that map passes is no option', () => {
  expect([{ $type: 'A' }, { $type: 'B' }].map(serialize)).toEqual(['<A/>', '<B/>']);
});

test.each([
  ['compile', (options) => compile({ $exact: true, $template: '/r/a' }, options).run(XML), /a\[1\]|match/],
  ['parse', (options) => parse("/r/a => warn('odd')", dom, null, options), /odd/],
  ['serialize', (options) => serialize({ a: 1 }, options), /keys are dropped/],
])('%s warns on the console, unless it has onWarning', (_, call, message) => {
  const [warn, onWarning] = [vi.spyOn(console, 'warn').mockImplementation(() => {}), vi.fn()];
  call({ onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(message)]]);
  expect(warn).not.toHaveBeenCalled();
  call();
  expect(warn.mock.calls).toEqual([[`jtx: ${onWarning.mock.calls[0][0]}`]]);
});

test('a warning on the console cannot move the cursor', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  compile({ $exact: true, $template: ['^a {}'] }).run('a 1\nb\x08\n');
  expect(warn.mock.calls).toEqual([[expect.stringContaining('b\\u0008')]]);
});
