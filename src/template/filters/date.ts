import { countedDay, type Fields, ISO_DATE, unsupportedIso, utcDay } from './date-iso.js';
import { compileDatePattern, DAYS, MONTHS, RFC_2822_DATE } from './date-pattern.js';
import { doubting } from './doubting.js';
import { argumentFault, type Call, conversion, type Filter, textArgument } from './filter.js';

/** The zone names of RFC 2822, in hours. Others, such as IST, mean different things in different places. */
const ZONES: Partial<Record<string, number>> = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};

function offsetMinutes(zone: string): number {
  const [, sign, hours, minutes = '0'] = /([-+])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (!sign) return 60 * (ZONES[zone.toLowerCase()] ?? Number.NaN);
  return Number(hours) < 24 && Number(minutes) < 60
    ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))
    : Number.NaN;
}

function hourOf({ hour, hour12, half }: Fields): number | undefined {
  if (hour12 === undefined) return hour === undefined ? undefined : Number(hour);
  if (Number(hour12) < 1 || Number(hour12) > 12) return Number.NaN;
  return (Number(hour12) % 12) + (half?.toLowerCase() === 'p' ? 12 : 0);
}

function dayOf(fields: Fields): Date | undefined {
  const { year = '', month, day } = fields;
  const fullYear = Number(year) + (year.length === 4 ? 0 : Number(year) < 50 ? 2000 : 1900);
  if (month === undefined) return countedDay(fullYear, fields);
  const monthIndex = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()));
  const time = utcDay(fullYear, monthIndex, Number(day));
  return time.getUTCMonth() === monthIndex ? time : undefined;
}

export function toIso(fields: Fields): string | undefined {
  const { minute = '0', second = '00', fraction, zone } = fields;
  const time = dayOf(fields);
  if (!time) return undefined;
  const hour = hourOf(fields);
  if (hour === undefined) return time.toISOString().slice(0, -14);
  const offset = zone === undefined ? 0 : offsetMinutes(zone);
  const isMidnight = hour === 24 && Number(minute) + Number(second) + Number(fraction ?? 0) === 0;
  if (!((hour < 24 || isMidnight) && Number(minute) < 60 && Number(second) <= 60) || Number.isNaN(offset))
    return undefined;
  time.setUTCHours(hour, Number(minute) - offset);
  if (time.getUTCFullYear() > 9999 || time.getUTCFullYear() < 0) return undefined;
  // Seconds are copied, not computed, so that a leap second and every decimal survive.
  const seconds = second.padStart(2, '0') + (fraction ? `.${fraction}` : '');
  return time.toISOString().slice(0, -7) + seconds + (zone === undefined ? '' : 'Z');
}

function formatsOf(call: Call): RegExp[] {
  if (!call.args[0]) return [ISO_DATE, RFC_2822_DATE];
  const compiled = compileDatePattern(textArgument(call, 0));
  if (typeof compiled !== 'string') return [compiled];
  const hint =
    'The fields are yyyy, yy, MM, MMM, dd, EEE, HH, hh, a, mm, ss, SSS and Z. Put other letters in single quotes.';
  throw argumentFault(call.args[0], `invalid date pattern: ${compiled}`, hint);
}

/** Fields that touch, as in yyyyMd, may divide their digits in two ways: 2024111 is in January or in November. */
function otherReading(format: RegExp): RegExp | undefined {
  if (!/\\d\\d\?\)\(\?<\w+>\\d/.test(format.source)) return undefined;
  return new RegExp(format.source.replaceAll('\\d\\d?)', '\\d\\d??)'), format.flags);
}

export function date(call: Call): Filter {
  const formats = formatsOf(call);
  const fieldsOf = (text: string): Fields | undefined =>
    formats.map((format) => format.exec(text)?.groups).find(Boolean);
  const other = call.args[0] && otherReading(formats[0] as RegExp);
  const isAmbiguous = (text: string, iso: string | undefined): boolean => {
    const fields = iso && other?.exec(text)?.groups;
    return fields ? (toIso(fields) ?? iso) !== iso : false;
  };
  const read = conversion(
    call,
    call.args[0] ? `a date of the form ${textArgument(call, 0)}` : 'an ISO 8601 or RFC 2822 date',
    (text) => {
      const fields = fieldsOf(text);
      const iso = fields && toIso(fields);
      return isAmbiguous(text, iso) ? undefined : iso;
    },
    (text) => {
      const fields = fieldsOf(text);
      if (fields && isAmbiguous(text, toIso(fields))) return 'Its digits can be divided among the fields in two ways.';
      if (fields?.zone && Number.isNaN(offsetMinutes(fields.zone))) {
        return `The zone ${fields.zone} is unknown or ambiguous. Turn it into an offset first: replace(/${fields.zone.replace('+', '\\+')}/, '+0100').`;
      }
      return fields || call.args[0]
        ? undefined
        : (unsupportedIso(text) ?? "Give its form, as in date('dd/MM/yyyy HH:mm').");
    },
  );
  if (!formats.some(({ source }) => source.includes('<dayName>'))) return read;
  return doubting(read, (text) => {
    const fields = call.args[0] || /^[a-z]/i.test(text) ? fieldsOf(text) : undefined;
    const day = fields?.dayName && dayOf(fields);
    if (!day || DAYS[day.getUTCDay()]?.startsWith(fields.dayName?.toLowerCase() ?? '')) return undefined;
    return 'the weekday does not fit the date. Check the order of day and month, or take the weekday out with replace()';
  });
}
