// A workbook keeps a date as a count of days, and a time as a part of a day.
import { daily } from '../template/filters/shortcuts.js';
import type { TimeFormat } from './formats.js';

/** `1900` counts a 29 February 1900, as Excel does; `1899` is the same without that day. */
export type DateSystem = 1899 | 1900 | 1904;

const DAY = 86_400_000;
const FALSE_LEAP_DAY = 60;
const STARTS = { 1899: Date.UTC(1899, 11, 30), 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const [EARLIEST, LATEST] = [Date.parse('0001-01-01'), Date.parse('9999-12-31')];
/** Under a format with no day, a count up to this is a sum of hours, and a greater one a date. A judgement. */
const LONGEST_SUM = 3660;

const two = (value: number): string => (value < 10 ? `0${value}` : `${value}`);
const isoDay = daily((time: number) => new Date(time).toISOString().slice(0, 10));

function clock(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  const fraction = milliseconds % 1000 === 0 ? '' : String((milliseconds % 1000) / 1000).slice(1);
  return `${two(Math.floor(seconds / 3600))}:${two(Math.floor(seconds / 60) % 60)}:${two(seconds % 60)}${fraction}`;
}

function dayOf(days: number, system: DateSystem): string | undefined {
  // Excel has no days before 1900. Those who write them count back without its false one.
  const isEarly = system === 1900 && days >= 0 && days <= FALSE_LEAP_DAY;
  if (isEarly && days === 0) return undefined;
  if (isEarly && days === FALSE_LEAP_DAY) return '1900-02-29';
  const time = STARTS[system] + (isEarly ? days + 1 : days) * DAY;
  return time >= EARLIEST && time <= LATEST ? isoDay(time) : undefined;
}

/** A count of days as ISO 8601, or as hours for a duration. Undefined if there is no such day. */
export function serialText(serial: number, format: TimeFormat, system: DateSystem): string | undefined {
  const unit = format.hasFraction ? 1 : 1000;
  const total = Math.round(serial * (DAY / unit)) * unit;
  if (!Number.isSafeInteger(total)) return undefined;
  if (format.isElapsed || (!format.hasDay && serial < LONGEST_SUM))
    return (total < 0 ? '-' : '') + clock(Math.abs(total));
  const days = Math.floor(total / DAY);
  const time = total - days * DAY;
  const hasTime = format.hasClock || time > 0;
  if (days === 0 && system !== 1904 && hasTime) return clock(time);
  const day = dayOf(days, system);
  return day && hasTime ? `${day}T${clock(time)}` : day;
}

const partOfDay = ([hours = 0, minutes = 0, seconds = 0]: number[]): number =>
  (hours * 3600 + minutes * 60 + seconds) / 86_400;

/** Strict OOXML writes ISO 8601 itself, though with any number of decimals, and a time alone perhaps on day 0. */
export function isoText(written: string, format: TimeFormat | undefined): string | undefined {
  const duration = /^P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/.exec(written);
  if (duration) {
    const [days = 0, ...parts] = duration.slice(1).map((part) => Number(part ?? 0));
    return serialText(days + partOfDay(parts), { ...format, isElapsed: true }, 1899);
  }
  const [all, day, time, zone = ''] =
    /^(\d{4}-\d\d-\d\d)?(?:T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+]\d\d:\d\d)?)?$/.exec(written) ?? [];
  if (!all) return undefined;
  const isOnlyTime = !day || (day === '1899-12-31' && time !== undefined && format !== undefined && !format.hasDay);
  const start = isOnlyTime ? STARTS[1899] : Date.parse(day);
  if (!isOnlyTime && (Number.isNaN(start) || isoDay(start) !== day)) return written;
  const serial = (start - STARTS[1899]) / DAY + partOfDay(time?.split(':').map(Number) ?? []);
  const shown = format ?? { hasDay: true, hasClock: time !== undefined, hasFraction: true };
  const text = serialText(serial, isOnlyTime ? { ...shown, hasDay: false } : shown, 1899);
  // A spreadsheet has no zones, and some writers end every time with Z.
  return text && zone !== 'Z' && text.includes('T') ? text + zone : text;
}
