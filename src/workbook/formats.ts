import { load } from '../platform/load.js';
import { attribute, forEachTag, type Part } from './parts.js';

/** What a date or time format shows. */
export interface TimeFormat {
  hasDay?: boolean;
  hasClock?: boolean;
  hasFraction?: boolean;
  /** Its hours go on past 24. */
  isElapsed?: boolean;
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);

/** ECMA-376 part 1, 18.8.30. From 27 to 36 and from 50 on they are East Asian or Thai. */
const BUILT_IN: [ids: number[], format: TimeFormat][] = [
  [[...range(14, 17), ...range(27, 31), ...range(34, 36), ...range(50, 58), ...range(71, 74), 81], { hasDay: true }],
  [[...range(18, 21), 32, 33, 45, 75, 76, 78], { hasClock: true }],
  [[22, 77], { hasDay: true, hasClock: true }],
  [[46, 79], { hasClock: true, isElapsed: true }],
  [[47, 80], { hasClock: true, hasFraction: true }],
];

function formatOf(code: string): TimeFormat | undefined {
  // Most formats are plainly for numbers, and need no package.
  if (code === 'General' || !/[abdeghmsy]/i.test(code)) return undefined;
  const { isDateFormat, tokenize } = load('numfmt');
  if (!isDateFormat(code)) return undefined;
  // The package's own summary takes the minutes of mm:ss for a month.
  const tokens = tokenize(code);
  const has = (type: string, value = /^/): boolean =>
    tokens.some((token) => token.type === type && value.test(String(token.value)));
  const isElapsed = has('DURATION');
  const hasClock = isElapsed || has('DATETIME', /^[hs]/i);
  return { hasDay: !hasClock || has('DATETIME', /^(?:[^hms]|mmm)/i), hasClock, hasFraction: has('ZERO'), isElapsed };
}

/** For each cell style, its format if that shows a date or a time. */
export function timeFormats(styles: Part): (TimeFormat | undefined)[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  forEachTag(styles, (tag, parent) => {
    const id = Number(attribute(tag, 'numFmtId') ?? 0);
    if (parent === 'numFmts') codes.set(id, attribute(tag, 'formatCode') ?? '');
    else if (parent === 'cellXfs') ids.push(id);
  });
  const formats = new Map(
    BUILT_IN.flatMap(([known, format]) => known.map((id) => [id, format as TimeFormat | undefined])),
  );
  for (const id of new Set(ids)) if (codes.has(id)) formats.set(id, formatOf(codes.get(id) as string));
  return ids.map((id) => formats.get(id));
}
