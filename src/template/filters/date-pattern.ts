import { escapeRegex } from '../../base/regex/regex.js';

export const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

export const DAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ');

const MONTH_NAME = `(?<month>${MONTHS.map((name) => `${name}|${name.slice(0, 3)}`).join('|')}|sept)`;
const WEEKDAY = '(?<dayName>mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?';
export const OFFSET = '(?:gmt|utc)?[-+]\\d\\d(?::?\\d\\d)?|(?:gmt|utc)[-+]\\d(?::\\d\\d)?';
const ZONE = `(?<zone>${OFFSET}|[a-z]{1,5})`;

const NUMERIC_FIELDS: Record<string, string> = {
  M: 'month',
  L: 'month',
  d: 'day',
  H: 'hour',
  h: 'hour12',
  m: 'minute',
  s: 'second',
};

function fieldSource(letter: string, width: number): string | undefined {
  if (letter === 'y' || letter === 'u') return `(?<year>\\d{${width === 2 ? 2 : 4}})`;
  if ((letter === 'M' || letter === 'L') && width > 2) return MONTH_NAME;
  if (letter === 'E') return WEEKDAY;
  if (letter === 'a') return '(?<half>[ap])\\.?m\\.?';
  if (letter === 'S') return '(?<fraction>\\d+)';
  if ('XxZzO'.includes(letter)) return ZONE;
  const name = NUMERIC_FIELDS[letter];
  return name && width <= 2 ? `(?<${name}>\\d\\d?)` : undefined;
}

/** Each token, with its text if it is quoted, and its letter if it is a field. */
export const patternTokens = (pattern: string): RegExpExecArray[] => [
  ...pattern.matchAll(/'((?:[^']|'')*)'|([A-Za-z])\2*|\s+|./gs),
];

/** A regex with a named group for each field of a Unicode date pattern, or else what is wrong with the pattern. */
export function compileDatePattern(pattern: string): RegExp | string {
  const tokens = patternTokens(pattern);
  let source = '';
  for (const [index, [token, quoted, letter]] of tokens.entries()) {
    if (quoted !== undefined) source += escapeRegex(quoted.replaceAll("''", "'") || "'");
    else if (letter === undefined) source += token.trim() === '' ? '\\s+' : escapeRegex(token);
    else if (token === 'T') source += 'T';
    else {
      let field = fieldSource(letter, token.length);
      if (field === undefined) return `"${token}" is not a date field`;
      if (source.includes('<dayName>')) field = field.replace('<dayName>', ':');
      // With nothing between two fields, only their widths say where one ends.
      const packed = [tokens[index - 1], tokens[index + 1]].some(
        (other) => /^[yuMLdHhms]/.test(other?.[0] ?? '') && !/^[ML]{3}/.test(other?.[0] ?? ''),
      );
      source += packed && token.length === 2 ? field.replace('\\d\\d?', '\\d\\d') : field;
    }
  }
  const names = [...source.matchAll(/\(\?<(\w+)>/g)].map(([, name]) => name);
  const has = (name: string): boolean => names.includes(name);
  if (new Set(names).size < names.length) return 'it has a field twice (MM is the month, mm the minute)';
  if (!has('year') || !has('month') || !has('day')) return 'it needs a year, a month and a day';
  if (has('hour') && has('hour12')) return 'it has the hour twice';
  if (has('hour12') !== has('half')) return 'h and a (AM or PM) go together; HH is the 24-hour clock';
  if (has('minute') && !has('hour') && !has('hour12')) return 'it has minutes but no hour';
  if (has('second') && !has('minute')) return 'it has seconds but no minutes';
  if (has('fraction') && !has('second')) return 'it has a fraction (S) but no seconds (s)';
  return new RegExp(`^${source}$`, 'i');
}

export const RFC_2822_DATE = new RegExp(
  `^(?:${WEEKDAY},?\\s*)?(?<day>\\d\\d?)\\s+${MONTH_NAME}\\s+(?<year>\\d{4}|\\d\\d)` +
    `(?:\\s+(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?(?:\\s*${ZONE}(?:\\s*\\(.*\\))?)?)?$`,
  'i',
);
