import { add, multiply } from '../../base/decimal.js';
import { type Numeric, numberOfValue } from '../../base/number.js';
import { type Call, conversion, type Filter } from './filter.js';

const UNITS: [names: RegExp, seconds: number][] = [
  [/^(?:ns|nsecs?|nanoseconds?)$/, 1e-9],
  [/^(?:[uµμ]s|usecs?|microseconds?)$/, 1e-6],
  [/^(?:ms|msecs?|milliseconds?)$/, 1e-3],
  [/^(?:s|secs?|seconds?)$/, 1],
  [/^(?:m|mins?|minutes?)$/, 60],
  [/^(?:h|hrs?|hours?)$/, 3600],
  [/^(?:d|days?)$/, 86_400],
  [/^(?:w|weeks?)$/, 604_800],
];

const AMOUNT = '(\\d+(?:\\.\\d+)?)';
const ISO = new RegExp(
  `^P(?=.*\\d)(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?=\\d)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
);
const CLOCK = /^(?:(\d+)(?:[-+]|d | days?,? +))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
/** With a fraction, the second of two parts can only be seconds. */
const MINUTES = /^(\d+):([0-5]\d\.\d+)$/;

type Term = [amount: string | undefined, seconds: number];

function wordTerms(text: string): Term[] | undefined {
  const terms: Term[] = [];
  const rest = text.replace(/(\d+(?:\.\d+)?) *([A-Za-zµμ]+)(?:,? and |,? *)/gy, (all, amount: string, unit: string) => {
    // A capital M is a month to systemd.
    const seconds = unit === 'M' ? undefined : UNITS.find(([names]) => names.test(unit.toLowerCase()))?.[1];
    if (seconds === undefined || seconds >= (terms.at(-1)?.[1] ?? Number.POSITIVE_INFINITY)) return all;
    terms.push([amount, seconds]);
    return '';
  });
  return rest === '' ? terms : undefined;
}

function termsOf(text: string): Term[] | undefined {
  if (/^\d+(?:\.\d+)?$/.test(text)) return [[text, 1]];
  const units = [604_800, 86_400, 3600, 60, 1];
  const amounts = (ISO.exec(text.replace(',', '.')) ?? CLOCK.exec(text) ?? MINUTES.exec(text))?.slice(1);
  return amounts?.map((amount, index): Term => [amount, units.at(index - amounts.length) as number]) ?? wordTerms(text);
}

export function seconds(call: Call): Filter {
  return conversion(
    call,
    'a duration such as 1min 2.5s, 02:03:04 or PT1H30M',
    (text) => {
      // Python writes minus one hour as -1 day, 23:00:00, where others would mean minus 47.
      if (/^-\d+ days?,? +\d+:/.test(text)) return undefined;
      const sign = text.startsWith('-') ? -1 : 1;
      const terms = termsOf(text.replace(/^[-+](?=.)/, ''));
      return terms?.reduce<Numeric>(
        (sum, [amount = '0', unit]) => add(sum, multiply(numberOfValue(amount), sign * unit)),
        0,
      );
    },
    (text) => {
      if (/^\d+:\d\d$/.test(text))
        return "It could be hours or minutes. For minutes and seconds, put replace(/^/, '0:') first.";
      return /month|year|\d ?[yY]|\dM|^P[^T]*M/.test(text) ? 'Months and years have no fixed length.' : undefined;
    },
  );
}
