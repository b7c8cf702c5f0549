import { add, subtract } from '../../base/decimal.js';
import { numberOfValue } from '../../base/number.js';
import { toIso } from './date.js';
import { ISO_DATE } from './date-iso.js';
import { type Call, conversion, type Filter } from './filter.js';

export function epoch(call: Call): Filter {
  return conversion(
    call,
    'an ISO 8601 time with a zone',
    (text) => {
      const fields = ISO_DATE.exec(text)?.groups;
      const [, minute, seconds] = /^(.+T.+):(.+)Z$/.exec((fields && toIso(fields)) ?? '') ?? [];
      return seconds === undefined ? undefined : add(Date.parse(`${minute}Z`) / 1000, numberOfValue(seconds));
    },
    (text) => {
      const fields = ISO_DATE.exec(text)?.groups;
      if (!fields) return 'Read it first, with date.';
      if (!toIso(fields)) return 'There is no such day or time. Write epoch? to get null for such values.';
      return fields.hour === undefined
        ? "A day is no one moment. For its start in UTC, put date => replace(/$/, 'T00:00Z') first."
        : "With no zone it is no one moment. If it is a time in UTC, put replace(/$/, 'Z') first.";
    },
  );
}

export function fromEpoch(call: Call): Filter {
  return conversion(
    call,
    'a number of seconds since 1970, up to the year 9999',
    (text) => {
      const [, sign, whole, fraction = ''] = /^([-+]?)(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
      const borrows = sign === '-' && /[1-9]/.test(fraction);
      const seconds = Number(`${sign}${whole}`) - Number(borrows);
      if (!(seconds >= -62_167_219_200 && seconds < 253_402_300_800)) return undefined;
      const digits = borrows ? String(subtract(2, numberOfValue(`0.${fraction}`))).slice(2) : fraction;
      return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${digits && `.${digits}`}Z`;
    },
    (text) => (/^\d{13}$/.test(text) ? "For milliseconds, put replace(/(...)$/, '.$1') first." : undefined),
  );
}
