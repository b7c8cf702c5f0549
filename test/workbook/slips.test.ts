import { describe, expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { shell } from '../helpers.js';
import { rows, workbook } from './maker.js';

function read(template: unknown, input: Uint8Array | string) {
  const warnings: string[] = [];
  const result = compile(template, { onWarning: (message) => warnings.push(message) }).run(input);
  return { result, warnings };
}

describe('a long number', () => {
  const stored = (numeral: string) =>
    read([{ $csv: {} }, '@id'], workbook({ One: rows(['id'], [`<c><v>${numeral}</v></c>`]) }));

  test.each([
    ['1234567890123456', '1234567890123460'],
    ['-1234567890123456789', '-1234567890123460000'],
    ['10000000000000001', '10000000000000000'],
  ])('%s loses digits with a warning', (numeral, text) => {
    expect(stored(numeral)).toEqual({ result: [text], warnings: [expect.stringMatching(/One!A2: .*15 digits/)] });
  });

  test.each([
    ['123456789012345', '123456789012345'],
    ['1234567890123450', '1234567890123450'],
    ['0.30000000000000004', '0.3'],
  ])('%s gives no warning', (numeral, text) => {
    expect(stored(numeral)).toEqual({ result: [text], warnings: [] });
  });
});

describe('a CSV file in place of a workbook', () => {
  const of = (sheet: string) => [{ $csv: { sheet } }, '@a => int'];

  test('stands for one sheet', () => {
    expect(read({ x: of('Jan'), y: of('JAN') }, 'a,b\n1,2\n')).toEqual({ result: { x: [1], y: [1] }, warnings: [] });
  });

  test('does not stand for two', () => {
    expect(() => read({ jan: of('Jan'), feb: of('Feb') }, 'a,b\n1,2\n')).toThrow(/"Jan" and "Feb".*no workbook/);
  });

  test('explain needs no input for two', () => {
    const template = JSON.stringify({ jan: of('Jan'), feb: of('Feb') });
    expect(shell(`jtx explain -e '${template}'`)).toMatchObject({ status: 0, stderr: '' });
  });
});

test('a format adds no zeros and drops no days', () => {
  const cells = ['<c s="1"><v>501</v></c>', '<c s="2"><v>1.5</v></c>'];
  const book = workbook({ One: rows(['zip', 'sum'], cells) }, { formats: ['00000', 'h:mm'] });
  const item = { zip: '@zip', padded: "@zip => replace(/^/, '0000') => match(/\\d{5}$/)", sum: '@sum' };
  expect(read([{ $csv: {} }, item], book).result).toEqual([{ zip: '501', padded: '00501', sum: '36:00:00' }]);
});
