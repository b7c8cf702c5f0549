import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { failureOf } from '../helpers.js';

const read = (mark: string, text: unknown) =>
  compile(`$ => money('${mark}')`, { from: 'json' }).run(JSON.stringify(text));

const AMOUNTS: Record<string, [amount: number, ...forms: string[]][]> = {
  '.': [
    [
      5,
      '$5',
      '5 USD',
      'USD5',
      '5EUR',
      'US$ 5',
      '$5.00 CAD',
      '+$5',
      '5+',
      'Rs. 5',
      'Rs.5',
      'Fr. 5.-',
      'CHF 5.–',
      'R 5',
      '5円',
    ],
    [
      -5,
      '-$5',
      '$-5',
      '- $ 5',
      '−5',
      '–5',
      '5-',
      '5.00 -',
      '5- EUR',
      '5 €-',
      '(5)',
      '$(5.00)',
      '($ 5)',
      '(5) USD',
      '-5.-',
    ],
    [1234, '1,234', '£1,234.00', "CHF 1'234.00", '1.234e3'],
    [123456.5, '₹1,23,456.50', 'Rs.1,23,456.50'],
    [0.5, '$.50', '.5'],
    [-0.5, '-$.50', '$-.50', '-.5'],
    [0, '(0.00)', '-$0'],
  ],
  ',': [
    [5, '5,-', '5,--', 'kr. 5,-', '5 kr.', 'kr.5', '5,00 zł', 'R$ 5,00', '5,- €'],
    [1.234, '1,234'],
    [-1234, '-1.234', '1.234,00-', '−1\u202f234,00\u00a0€', '€ -1.234,-', '(1 234,00 $ CA)'],
  ],
};

test.each(Object.entries(AMOUNTS))('amounts with the mark %s', (mark, rows) => {
  for (const [amount, ...forms] of rows) for (const form of forms) expect(read(mark, form), form).toBe(amount);
});

test.each([
  ['two signs', '.', ['--5', '-5-', '(-5)', '-(5)', '(5)-', '+-5', '-$-5']],
  ['A factor', '.', ['5k', '$5K', '5M', '5 M€', '5 M$', '5 k€', '$5m', '$5bn', '5 TEUR', '5 Mio. €']],
  ['whose account', '.', ['5.00 CR', '5.00DR', 'CR 5', '5 Cr', '$5 dr', '5.00 D']],
  ['a minus or a zero', ',', ['-,50 €']],
  ['a minus or a zero', '.', ['Fr. -.50']],
  ['a dash alone', '.', ['$ -', '-']],
  ['reads $1,234.50', '.', ['1,23', '1.234,50 €', '1.234,-', '1.2.3', '0,123']],
  ['reads $1,234.50', ',', ['$1,234.50', '5.50', '1,234,567']],
  [
    'to get null',
    '.',
    ['5 MIO', '5 NEG', '50¢', '50p', '5%', '(5', '5)', '5-6', '5 6', '$5 $6', '$5€', '5 USD EUR', '$', '5,-'],
  ],
])('what is in doubt is refused: %s', (hint, mark, forms) => {
  for (const form of forms) expect(failureOf(() => read(mark, form)).hint, form).toContain(hint);
});

test('a number keeps its value under either mark, and an amount all its digits', () => {
  expect(read(',', 1.204)).toBe(1.204);
  expect(read('.', '($9,007,199,254,740,993)')).toBe(-9007199254740993n);
});

test('what Intl writes reads back', () => {
  const locales = {
    '.': ['en-US', 'en-IN', 'de-CH', 'ja-JP', 'he-IL'],
    ',': ['de-DE', 'fr-FR', 'nl-NL', 'sv-SE', 'pt-BR', 'da-DK', 'pl-PL'],
  };
  for (const [mark, names] of Object.entries(locales))
    for (const locale of names)
      for (const currency of ['USD', 'EUR', 'CHF', 'SEK', 'INR', 'BRL', 'PLN', 'DKK'])
        for (const currencySign of ['standard', 'accounting'] as const) {
          const { format } = new Intl.NumberFormat(locale, { style: 'currency', currency, currencySign });
          const amounts = [0.05, -0.5, 12, -1234.56, 12345678.9];
          expect(read(mark, amounts.map(format)), format(-1)).toEqual(amounts);
        }
});
