import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { available, failureOf, ROOT, shell } from '../helpers.js';

const apply = (filters: string, value: unknown) =>
  compile(`$ => ${filters}`, { from: 'json' }).run(JSON.stringify(value));

const hasPython = available(`python3 -c "import zoneinfo; zoneinfo.ZoneInfo('Europe/Berlin')"`);

test.skipIf(!hasPython)('zones, weeks and quarters are as in Python', { timeout: 60_000 }, () => {
  const script = join(ROOT, 'test/template/zones-reference.py');
  const { zones, weeks } = JSON.parse(execFileSync('python3', [script], { encoding: 'utf8', maxBuffer: 1 << 26 }));
  const agrees = (filter: string, cases: [string, string | null][]) => {
    const results = apply(
      filter,
      cases.map(([given]) => given),
    ) as unknown[];
    expect(
      cases.map(([given], at) => [given, results[at]]),
      filter,
    ).toEqual(cases);
  };
  for (const name of Object.keys(zones)) agrees(`zone?('${name}')`, zones[name]);
  expect(zones['Europe/Berlin'].filter(([, answer]) => answer === null).length).toBeGreaterThan(100);
  agrees(`format("YYYY-'W'ww Q")`, weeks);
});

test.each([
  ['Asia/Kolkata', '2016-12-31T23:59:60.50Z', '2017-01-01T05:29:60.50+05:30'],
  ['Europe/Berlin', '2024-03-31T00:59:59.999999999999Z', '2024-03-31T01:59:59.999999999999+01:00'],
  ['Europe/Berlin', '20240701T1030-0400', '2024-07-01T16:30:00+02:00'],
  ['Europe/Berlin', '2024-06-30T24:00', '2024-07-01T00:00:00+02:00'],
  ['Europe/Berlin', '2024-10-27 02:30:00+01:00', '2024-10-27T02:30:00+01:00'],
  ['Europe/Berlin', '1880-01-01T12:00:00', '1880-01-01T11:59:32+00:53'],
  ['UTC', '0001-01-01T00:00:00Z', '0001-01-01T00:00:00+00:00'],
])('in %s, %s is %s', (name, given, wanted) => {
  expect(apply(`zone('${name}')`, given)).toBe(wanted);
});

test.each([
  ['2024-10-27T02:30:00', 'came twice'],
  ['2024-03-31T02:30:00', 'never came'],
  ['2024-03-31', 'A day has no time'],
  ['2023-02-29T10:00:00Z', 'no such day'],
  ['2023-13-01T10:00:00Z', 'no such day'],
  ['9999-12-31T23:30:00Z', 'outside 0000 to 9999'],
  ['31/03/2024 10:00', 'Read it first'],
])('%s has no place in a zone', (given, hint) => {
  expect(failureOf(() => apply("zone('Europe/Berlin')", given)).hint).toContain(hint);
});

test.each([
  ['Europe/Berlim', 'Europe/Berlin'],
  ['Tokyo', 'Asia/Tokyo'],
  ['BST', 'a region and a city'],
  ['+01:00', 'a region and a city'],
  ['', 'a region and a city'],
])('the zone "%s" is refused', (name, hint) => {
  expect(failureOf(() => apply(`zone('${name}')`, null)).hint).toContain(hint);
});

test("the machine's zone and locale play no part", () => {
  const template = `'"$ => zone(\\"Asia/Kathmandu\\") => format(\\"YYYY-ww HH:mm XXX\\")"'`;
  const script = `TZ=Pacific/Apia LC_ALL=ar_EG.UTF-8 jtx -e ${template}`;
  expect(shell(script, undefined, '"2024-12-29T18:30:00Z"').stdout).toBe('"2025-01 00:15 +05:45"\n');
});

test.each(['yyyy-ww', "yy'W'w", 'YYYY-MM-dd', 'd MMM YYYY', "YYYY-'Q'Q", 'YYYY-MM-dd ww'])(
  '%s mixes two kinds of year',
  (pattern) => {
    expect(failureOf(() => apply(`format("${pattern}")`, null)).message).toContain('around New Year');
  },
);

test.each([
  ['YYYY', '2025'],
  ["yyyy-'Q'Q", '2024-Q4'],
  ["yyyy-MM-dd 'week' w", '2024-12-30 week 1'],
  ['ww/YY, d MMM', '01/25, 30 Dec'],
])('%s is no slip', (pattern, wanted) => {
  expect(apply(`format("${pattern}")`, '2024-12-30')).toBe(wanted);
});
