import { OFFSET } from './date-pattern.js';

export type Fields = Partial<Record<string, string>>;

// Seven bare digits could be any number, so a day of the year needs its dash or a time.
const DAY =
  '(?<year>\\d{4})(?<dash>-?)(?:(?<month>\\d\\d)\\k<dash>(?<day>\\d\\d)|W(?<week>\\d\\d)\\k<dash>(?<weekday>[1-7])|(?<ordinal>(?<=-)\\d{3}|\\d{3}(?=T)))';
const TIME =
  '(?:T|\\s+(?=\\d\\d:?\\d\\d))(?<hour>\\d\\d)(?::?(?<minute>\\d\\d)(?::?(?<second>\\d\\d)(?:[.,](?<fraction>\\d+))?)?)?';

export const ISO_DATE = new RegExp(`^${DAY}(?:${TIME})?\\s*(?<zone>z|utc|gmt|${OFFSET})?$`, 'i');

export function utcDay(year: number, monthIndex: number, day: number): Date {
  const time = new Date(0);
  time.setUTCFullYear(year, monthIndex, day);
  return time;
}

/** The day that a week date or a day of the year names, if the year has it. */
export function countedDay(year: number, { ordinal, week, weekday }: Fields): Date | undefined {
  const isInYear = (day: number): boolean => utcDay(year, 0, day).getUTCFullYear() === year;
  if (ordinal) return isInYear(Number(ordinal)) ? utcDay(year, 0, Number(ordinal)) : undefined;
  // Week 1 holds 4 January, and a week belongs to the year of its Thursday.
  const thursday = 8 - (utcDay(year, 0, 4).getUTCDay() || 7) + 7 * (Number(week) - 1);
  return isInYear(thursday) ? utcDay(year, 0, thursday + Number(weekday) - 4) : undefined;
}

/** The ISO week that holds a day, and the year that the week belongs to. */
export function weekOf(day: Date): { year: number; week: number } {
  const thursday = utcDay(day.getUTCFullYear(), day.getUTCMonth(), day.getUTCDate() + 4 - (day.getUTCDay() || 7));
  const year = thursday.getUTCFullYear();
  return { year, week: Math.floor((thursday.getTime() - utcDay(year, 0, 1).getTime()) / (7 * 86_400_000)) + 1 };
}

const UNSUPPORTED: [form: RegExp, name: string, remedy: string][] = [
  [/^\d{4}(?:-\d\d|-?W\d\d)?$/i, 'a year, month or week with no day', 'Add the day first, with replace().'],
  [/^--\d\d-?\d\d$/, 'a date with no year', 'Add the year first, with replace().'],
  [/^(?:T\d\d|\d\d:\d\d)[-+:.,\dZ]*$/i, 'a time with no date', 'Add the date first, with replace().'],
  [/^\d{7}$/, 'a day of the year as seven digits', 'Put a dash after the year first, with replace().'],
  [/^[-+]\d{4,}-\d\d-\d\d/, 'a year with a sign', 'Keep it as text.'],
  [
    /^[-\dW]{7,10}[T ]\d\d(?::?\d\d)?[.,]\d/i,
    'a fraction of an hour or a minute',
    "If the mark only separates two units, give the form, as in date('yyyy-MM-dd HH.mm').",
  ],
];

/** A hint for a form of ISO 8601 that is not read. */
export function unsupportedIso(text: string): string | undefined {
  const found = UNSUPPORTED.find(([form]) => form.test(text));
  return found && `ISO 8601's form for ${found[1]} is unsupported. ${found[2]}`;
}
