import {
  isNumeric,
  NUMERAL,
  type Numeric,
  numberAsSpelt,
  numberOfValue,
  shortNumber,
  wholeDigits,
} from '../../base/number.js';
import { date } from './date.js';
import { base64 } from './decoding.js';
import { doubting } from './doubting.js';
import { seconds } from './durations.js';
import { epoch, fromEpoch } from './epochs.js';
import { type Call, choiceArgument, conversion, type Filter, type FilterDefinition } from './filter.js';
import { amountHint, amountReader } from './money.js';
import { orStoredDate, orStoredNumber } from './stored.js';
import { zone } from './zone.js';

const RADIXES = new Map([
  [16, { prefix: '0x', pattern: /^([-+]?)(?:0x)?([\da-f]+)$/i }],
  [8, { prefix: '0o', pattern: /^([-+]?)(?:0o)?([0-7]+)$/i }],
  [2, { prefix: '0b', pattern: /^([-+]?)(?:0b)?([01]+)$/i }],
]);

export function readInteger(text: string, radix = 10): Numeric | undefined {
  if (radix === 10) return /^[-+]?\d+$/.test(text) ? numberOfValue(text) : undefined;
  const { prefix, pattern } = RADIXES.get(radix) as { prefix: string; pattern: RegExp };
  const [, sign = '', digits] = pattern.exec(text) ?? [];
  if (digits === undefined) return undefined;
  return numberOfValue(sign + BigInt(prefix + digits));
}

/** `filter`, with a short cut for the usual value: a few digits, and a point only if it `takesPoint`. */
function quickly(filter: Filter, takesPoint = false): Filter {
  return (value, warn) => {
    const number = typeof value === 'string' ? shortNumber(value, takesPoint) : Number.NaN;
    return Number.isNaN(number) ? filter(value, warn) : number;
  };
}

function int(call: Call): Filter {
  const radix = choiceArgument(call, [10, ...RADIXES.keys()]);
  const filter = conversion(
    call,
    radix === 10 ? 'an integer' : `an integer in base ${radix}`,
    (text, value) => readInteger(radix === 10 && isNumeric(value) ? (wholeDigits(value) ?? '') : text, radix),
    (text) =>
      /^[-+]?\d[\d.,]*$/.test(text)
        ? "For decimals or grouped digits use number, number('.') or number(',')."
        : undefined,
  );
  return radix === 10 ? quickly(filter) : filter;
}

/** Reads numerals that have `mark` before the decimals. Groups must be regular, or `1,5` would be read as 15. */
function markedReader(mark: string): (text: string) => string | undefined {
  const group = `[${mark === ',' ? '.' : ','}'’ \u00a0\u202f]`;
  const whole = `[1-9]\\d{0,2}(?:${group}\\d{3})+|[1-9]\\d?(?:${group}\\d\\d)+${group}\\d{3}|\\d*`;
  const pattern = new RegExp(`^([-+]?)(${whole})(?:[${mark}](\\d*))?(e[-+]?\\d+)?$`, 'i');
  return (text) => {
    const [all, sign, digits = '', fraction, power = ''] = pattern.exec(text) ?? [];
    return all && `${sign}${digits.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${power}`;
  };
}

const numberOfNumeral = (numeral: string | undefined): Numeric | undefined =>
  numeral !== undefined && NUMERAL.test(numeral) ? numberOfValue(numeral) : undefined;

function number(call: Call): Filter {
  const mark = call.args[0] && choiceArgument(call, ['.', ',']);
  const unmark = mark ? markedReader(mark) : (text: string): string => text;
  const filter = conversion(
    call,
    mark ? `a number with the decimal mark "${mark}"` : 'a number',
    (text, value) => (isNumeric(value) ? value : numberOfNumeral(unmark(text.replace(/^−/, '-')))),
    (text) =>
      /^[-+]?\d[\d.,'’\s]*$/.test(text)
        ? "Name the decimal mark: number(',') reads 1.234,5 and number('.') reads 1,234.5."
        : undefined,
  );
  return mark === ',' ? orStoredNumber(quickly(filter)) : quickly(filter, true);
}

function money(call: Call): Filter {
  const mark = choiceArgument(call, ['.', ',']);
  const [bare, unmark] = [amountReader(mark), markedReader(mark)];
  const filter = conversion(
    call,
    `an amount with the decimal mark "${mark}"`,
    (text, value) => (isNumeric(value) ? value : numberOfNumeral(unmark(bare(text) ?? ''))),
    amountHint,
  );
  return mark === ',' ? orStoredNumber(quickly(filter)) : quickly(filter, true);
}

const SIZE = /^(-?\d+)(?:\.(\d+))?\s*(?:([kmgtpezy])(i?)(b?)|bi?|bytes?)?$/i;

function bytes(call: Call): Filter {
  const given = call.args[0] && choiceArgument(call, [1024, 1000]);
  const read = conversion(
    call,
    'a size such as 1.5K or 2 MiB',
    (text) => {
      const [, whole, fraction = '', unit, binary, byte] = SIZE.exec(text) ?? [];
      if (whole === undefined) return undefined;
      const base = binary ? 1024 : (given ?? (byte ? 1000 : 1024));
      const power = unit ? 'kmgtpezy'.indexOf(unit.toLowerCase()) + 1 : 0;
      const [product, divisor] = [Number(whole + fraction) * base ** power, 10 ** fraction.length];
      if (Number.isSafeInteger(product) && Number.isSafeInteger(divisor))
        return (product - (product % divisor)) / divisor;
      return numberAsSpelt(
        String((BigInt(whole + fraction) * BigInt(base) ** BigInt(power)) / 10n ** BigInt(fraction.length)),
      );
    },
    (text) => (/^\d+,\d/.test(text) ? "If the comma is a decimal mark, put replace(/,/, '.') first." : undefined),
  );
  // Tools that write `mb` or `kb` mean bytes. Only a capital before the `b` shows that its case may be meant.
  const filter = doubting(read, (text) =>
    /[KMGTPEZY]i?b$/.test(text)
      ? 'a unit with a small b may be bits, but is read as bytes. If it is bytes, put upper first; if bits, divide by 8 too'
      : undefined,
  );
  return quickly(filter);
}

function bool(call: Call): Filter {
  return conversion(call, 'true/false, yes/no, on/off or 1/0', (text) => {
    if (text === '0' || text === '1') return text === '1';
    if (/^(?:true|yes|on)$/i.test(text)) return true;
    return /^(?:false|no|off)$/i.test(text) ? false : undefined;
  });
}

function ipv4(call: Call): Filter {
  return conversion(call, 'an IPv4 address or mask', (text) => {
    if (/^\d{1,3}(?:\.\d{1,3}){3}$/.test(text))
      return text.split('.').every((octet) => Number(octet) < 256) ? text : undefined;
    const number = /^(?:0x[\da-f]+|[1-9]\d*|0)$/i.test(text) ? Number(text) : Number.NaN;
    return number < 2 ** 32 ? [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.') : undefined;
  });
}

function hours(call: Call): Filter {
  return conversion(call, 'a duration such as 18:49 or 1+18:49', (text) => {
    const [, days, hour = '', rest] = /^(?:(\d+)(?:[-+]| days?,? +))?(-?\d+)((?::-?\d+){1,2})$/.exec(text) ?? [];
    if (rest === undefined) return undefined;
    return days === undefined ? text : `${24 * Number(days) + Number(hour)}${rest}`;
  });
}

function anyDate(call: Call): Filter {
  const [pattern] = call.args;
  const filter = pattern?.kind === 'string' && pattern.value === 'epoch' ? fromEpoch(call) : date(call);
  return orStoredDate(filter, pattern ? date({ ...call, args: [] }) : filter);
}

const converting = (usage: string, most: number, make: FilterDefinition['make']): FilterDefinition => ({
  usage,
  arity: [0, most],
  converts: true,
  make,
});

export const CONVERSIONS: Record<string, FilterDefinition> = {
  int: converting('int or int(16)', 1, int),
  number: { ...converting("number or number(',')", 1, number), mindsCells: true },
  money: {
    usage: "money('.') or money(','), with the decimal mark",
    arity: [1, 1],
    converts: true,
    mindsCells: true,
    make: money,
  },
  bool: converting('bool', 0, bool),
  bytes: converting('bytes or bytes(1000)', 1, bytes),
  date: { ...converting("date or date('dd/MM/yyyy')", 1, anyDate), mindsCells: true },
  zone: { usage: "zone('Europe/Berlin')", arity: [1, 1], converts: true, make: zone },
  epoch: converting('epoch', 0, epoch),
  seconds: converting('seconds', 0, seconds),
  base64: converting('base64', 0, base64),
  hours: converting('hours', 0, hours),
  ipv4: converting('ipv4', 0, ipv4),
};
