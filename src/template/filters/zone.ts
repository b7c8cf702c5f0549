import { nearest } from '../../base/suggest.js';
import type { Syntax } from '../read/syntax.js';
import { toIso } from './date.js';
import { ISO_DATE } from './date-iso.js';
import { argumentFault, type Call, conversion, type Filter, textArgument } from './filter.js';
import { daily } from './shortcuts.js';
import { DAY, instantsOf, zoneOffsets } from './zone-offsets.js';

/** The usual form of a time, which is read without a Date. Any other is first brought into it. */
const PLAIN_TIME =
  /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:(?:[0-5]\d|60)(\.\d+)?(Z|[-+](?:[01]\d|2[0-3]):[0-5]\d)?$/;

interface Time {
  /** Seconds since 1970 on its own clock. A leap second counts as the one before it. */
  clock: number;
  isLeap: boolean;
  fraction: string;
  offset: number | undefined;
}

const pairAt = (text: string, at: number): number => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48;
const pair = (count: number): string => (count < 10 ? `0${count}` : `${count}`);
const hoursAndMinutes = (minutes: number): string => `${pair(Math.floor(minutes / 60))}:${pair(minutes % 60)}`;

/** Of a day written as the number yyyyMMdd; NaN if there is no such day. */
const startOf = daily((digits: number) => {
  const text = String(digits).padStart(8, '0');
  return Date.parse(`${toIso({ year: text.slice(0, 4), month: text.slice(4, 6), day: text.slice(6) })}T00:00Z`) / 1000;
});

const dateOf = daily((day: number) => new Date(day * DAY * 1000).toISOString().slice(0, -14));

function plainTime(text: string): Time | undefined {
  const found = PLAIN_TIME.exec(text);
  if (!found) return undefined;
  const start = startOf(1e6 * pairAt(text, 0) + 1e4 * pairAt(text, 2) + 100 * pairAt(text, 5) + pairAt(text, 8));
  if (Number.isNaN(start)) return undefined;
  const [second, zone] = [pairAt(text, 17), found[2]];
  const size = zone && zone !== 'Z' ? 3600 * pairAt(zone, 1) + 60 * pairAt(zone, 4) : 0;
  return {
    clock: start + 3600 * pairAt(text, 11) + 60 * pairAt(text, 14) + Math.min(second, 59),
    isLeap: second === 60,
    fraction: found[1] ?? '',
    offset: zone === undefined ? undefined : zone[0] === '-' ? -size : size,
  };
}

const timeOf = (text: string): Time | undefined => plainTime(text) ?? plainTime(isoOf(text) ?? '');

function isoOf(text: string): string | undefined {
  const fields = ISO_DATE.exec(text)?.groups;
  return fields && toIso(fields);
}

/** ISO 8601 has no seconds in an offset, so an old one such as -00:44:30 is rounded. The instant stays exact. */
function written(instant: number, offset: number, { isLeap, fraction }: Time): string | undefined {
  const minutes = Math.round(Math.abs(offset) / 60);
  const isWest = offset < 0 && minutes > 0;
  const clock = instant + (isWest ? -60 : 60) * minutes;
  const day = Math.floor(clock / DAY);
  const [date, seconds] = [dateOf(day), clock - day * DAY];
  if (date.length > 10) return undefined;
  const time = `${hoursAndMinutes(Math.floor(seconds / 60))}:${pair((seconds % 60) + Number(isLeap))}`;
  return `${date}T${time}${fraction}${isWest ? '-' : '+'}${hoursAndMinutes(minutes)}`;
}

export function zone(call: Call): Filter {
  const name = textArgument(call, 0);
  const offsetAt = zoneOffsets(name);
  if (!offsetAt) {
    const names = Intl.supportedValuesOf('timeZone');
    const city = names.find((each) => each.toLowerCase().endsWith(`/${name.toLowerCase()}`));
    const near = city ?? (name.includes('/') && nearest(name, names)[0]);
    const hint = near ? `Did you mean ${near}?` : "Name a region and a city, as in zone('Europe/Berlin'), or UTC.";
    throw argumentFault(call.args[0] as Syntax, `the zone "${name}" is unknown or ambiguous`, hint);
  }
  const instants = ({ clock, offset }: Time): number[] =>
    offset === undefined ? instantsOf(clock, offsetAt) : [clock - offset];
  return conversion(
    call,
    `one moment in ${name}`,
    (text) => {
      const time = timeOf(text);
      if (!time) return undefined;
      const [instant, other] = instants(time);
      return instant === undefined || other !== undefined ? undefined : written(instant, offsetAt(instant), time);
    },
    (text) => {
      const time = timeOf(text);
      if (time && instants(time).length !== 1) {
        const fault =
          instants(time).length === 0
            ? 'never came, as the clocks went forward'
            : 'came twice, as the clocks went back';
        return `That time ${fault}. Give it an offset first, with replace(), or write zone?('${name}') to get null for it.`;
      }
      if (time) return 'Its year there is outside 0000 to 9999.';
      if (!ISO_DATE.test(text)) return "Read it first, as with date('dd/MM/yyyy HH:mm').";
      return isoOf(text)
        ? "A day has no time. For its start, put date => replace(/$/, 'T00:00') first."
        : 'There is no such day or time.';
    },
  );
}
