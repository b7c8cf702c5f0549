// Filters that write a number or a date for people to read.
import { MAX_DIGITS, toFixed } from '../../base/decimal.js';
import { isNumeric, NUMERAL, numberOfValue } from '../../base/number.js';
import { dataOf, type Syntax } from '../read/syntax.js';
import { toIso } from './date.js';
import { ISO_DATE, weekOf } from './date-iso.js';
import { DAYS, MONTHS, patternTokens } from './date-pattern.js';
import { argumentFault, type Call, conversion, type Filter, invalid, textArgument } from './filter.js';
import { daily } from './shortcuts.js';

export function fixed(call: Call): Filter {
  const [first, second, third] = call.args as [Syntax, Syntax?, Syntax?];
  const places = dataOf(first);
  if (typeof places !== 'number' || !Number.isInteger(places) || places < 0 || places > MAX_DIGITS)
    throw argumentFault(first, 'fixed takes a number of decimals', 'Write fixed(2).');
  const [point, between] = [second ? textArgument(call, 1) : '.', third ? textArgument(call, 2) : ''];
  if (second && (point === '' || point === between || /\d/.test(point + between)))
    throw argumentFault(
      second,
      'fixed takes a decimal mark, and then another mark for groups',
      "Write fixed(2, ',', '.').",
    );
  return conversion(
    call,
    'a number',
    (text, value) => {
      if (!isNumeric(value) && !NUMERAL.test(text)) return undefined;
      const [whole = '', fraction] = toFixed(numberOfValue(text), places).split('.');
      return whole.replace(/(?<=\d)(?=(?:\d{3})+$)/g, () => between) + (fraction ? point + fraction : '');
    },
    (text) => (/\d,\d/.test(text) ? "Read it first, with number(',') or number('.')." : undefined),
  );
}

/** `clock` is missing from a date, and `zone` from a local time. */
interface Moment {
  day: Date;
  isoWeek: ReturnType<typeof weekOf>;
  clock: string[] | undefined;
  zone: string | undefined;
}

/** What `date` and `zone` give, which needs no more reading once its day is known. */
const USUAL = /^(\d{4}-\d\d-\d\d)(?:T([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d+))?(Z|[-+][01]\d:[0-5]\d)?)?$/;

const calendarOf = daily((date: string) => {
  const day = new Date(`${date}T00:00Z`);
  return day.getUTCDate() === Number(date.slice(8)) ? { day, isoWeek: weekOf(day) } : null;
});

/** A time as its own clock shows it. */
function momentOf(text: string): Moment | undefined {
  const at = (date: string, clock: string[] | undefined, zone: string | undefined): Moment | undefined => {
    const calendar = calendarOf(date);
    return calendar ? { day: calendar.day, isoWeek: calendar.isoWeek, clock, zone } : undefined;
  };
  const usual = USUAL.exec(text);
  if (usual) return at(usual[1] as string, usual[2] ? usual.slice(2, 6) : undefined, usual[6]);
  const fields = ISO_DATE.exec(text)?.groups;
  const [date, time] = (fields && toIso(fields) && toIso({ ...fields, zone: undefined }))?.split('T') ?? [];
  return date ? at(date, time?.split(/[:.]/), fields?.zone) : undefined;
}

type Field = (moment: Moment, width: number) => string | undefined;

const padded = (value: number | string, width: number): string => String(Number(value)).padStart(width, '0');

function named(name: string | undefined = '', width = 4): string {
  return name.charAt(0).toUpperCase() + name.slice(1, width < 4 ? 3 : undefined);
}

const yearText = (year: number, width: number): string => padded(width === 2 ? year % 100 : year, width);
const year: Field = ({ day }, width) => yearText(day.getUTCFullYear(), width);
const month: Field = ({ day }, width) =>
  width > 2 ? named(MONTHS[day.getUTCMonth()], width) : padded(day.getUTCMonth() + 1, width);
const onClock =
  (index: number): Field =>
  ({ clock }, width) =>
    clock && padded(clock[index] as string, width);

function offset({ zone }: Moment, colon: string): string | undefined {
  if (zone === undefined) return undefined;
  const [, sign = '+', hours = '0', minutes = '00'] = /([-+])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  return sign + padded(hours, 2) + colon + minutes;
}

/** Each letter, with the most times that it may be repeated. */
const FIELDS: Partial<Record<string, [write: Field, widest: number]>> = {
  y: [year, 4],
  u: [year, 4],
  Y: [({ isoWeek }, width) => yearText(isoWeek.year, width), 4],
  w: [({ isoWeek }, width) => padded(isoWeek.week, width), 2],
  Q: [({ day }) => String(Math.floor(day.getUTCMonth() / 3) + 1), 1],
  M: [month, 4],
  L: [month, 4],
  d: [({ day }, width) => padded(day.getUTCDate(), width), 2],
  E: [({ day }, width) => named(DAYS[day.getUTCDay()], width), 4],
  H: [onClock(0), 2],
  h: [({ clock }, width) => clock && padded(Number(clock[0]) % 12 || 12, width), 2],
  a: [({ clock }) => clock && (Number(clock[0]) < 12 ? 'AM' : 'PM'), 1],
  m: [onClock(1), 2],
  s: [onClock(2), 2],
  S: [({ clock }, width) => clock && (clock[3] ?? '').padEnd(width, '0').slice(0, width), 9],
  Z: [(moment) => offset(moment, ''), 3],
  X: [(moment, width) => offset(moment, width === 3 ? ':' : '')?.replace(/^\+00:?00$/, 'Z'), 3],
};

/** What is wrong with a pattern of these letters that would look right on most days. */
function slipIn(letters: string): string | undefined {
  const has = (fields: RegExp): boolean => fields.test(letters);
  if (has(/m/) && has(/[yudY]/) && !has(/[Hhs]/)) return 'mm is the minute, and MM the month';
  if (has(/w/) && has(/[yu]/) && !has(/[YMLdQ]/))
    return 'ww goes with YYYY, the year of the week, which differs from yyyy around New Year';
  const datesDay = has(/w/) ? has(/Y[MLd]|[MLd]Y/) && !has(/Yw|wY/) : has(/Y/) && has(/[MLdQ]/);
  return datesDay && !has(/[yu]/)
    ? 'YYYY is the year of the week ww, and yyyy that of a day, month or quarter. They differ around New Year'
    : undefined;
}

export function format(call: Call): Filter {
  const pattern = textArgument(call, 0);
  const refuse = (message: string): never => {
    const hint =
      'The fields are yyyy, yy, M, MM, MMM, MMMM, d, dd, EEE, EEEE, HH, hh, a, mm, ss, SSS, Z, XXX, YYYY, ww and Q. Put other letters in single quotes.';
    throw argumentFault(call.args[0] as Syntax, `invalid date pattern: ${message}`, hint);
  };
  const parts = patternTokens(pattern).map(([token, quoted, letter]): ((moment: Moment) => string) => {
    if (quoted !== undefined) return () => quoted.replaceAll("''", "'") || "'";
    if (token === "'") refuse('a quote is never closed');
    if (letter === undefined || token === 'T') return () => token;
    const [write, widest = 0] = FIELDS[letter] ?? [];
    if (!write || token.length > widest) return refuse(`"${token}" is not a date field`);
    return (moment) => {
      const text = write(moment, token.length);
      if (text !== undefined) return text;
      throw invalid(`the date has no ${moment.clock ? 'zone' : 'time'} for ${token}`, 'Leave that out of the pattern.');
    };
  });
  const slip = slipIn(pattern.replace(/'[^']*'|[^a-z]/gi, ''));
  if (slip) refuse(slip);
  return conversion(
    call,
    'an ISO 8601 date',
    (text) => {
      const moment = momentOf(text);
      return moment && parts.map((part) => part(moment)).join('');
    },
    () => "Read it first, as with date('dd/MM/yyyy').",
  );
}
