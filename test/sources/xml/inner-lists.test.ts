import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { shell } from '../../helpers.js';

const points = (count) => Array.from({ length: count }, (_, n) => `<p n="${n}"><v>é${n}</v></p>`).join('');
const segment = (count) => `<s k="${count}">${points(count)}<t>after ${count}</t></s>`;
const track = (name, counts) =>
  `<trk id="${name}"><w>1</w>${counts.map(segment).join('')}<w>2</w><name>${name}</name></trk>`;
const INPUT = `<r>${[
  track('small', [2]),
  track('long segments', [0, 9000, 1, 7000]),
  track('off', [6000]),
  track('short segments', Array(900).fill(5)),
  track('empty', []),
].join('')}<wpt>last</wpt></r>`;

const trackWith = (point, fields = {}) => ({
  name: 'name',
  segments: ['s', { points: ['p', point], t: 't' }],
  w: ['w => int'],
  ...fields,
});
const POINT = { n: '@n => int', v: 'v', k: '../@k' };
const TRACKS = ["/r/trk[@id != 'off']", trackWith(POINT)];

/** A template in `$first` never streams. */
const unstreamed = (template) => ({ $first: [template] });
const command = (template) => `-e '${JSON.stringify(template).replaceAll("'", "'\\''")}'`;

test.each([
  ['a root list', TRACKS, ''],
  ['lines', TRACKS, '--lines'],
  ['a list behind another', { first: ['/r/wpt'], tracks: TRACKS }, '--pretty'],
  ['a file field', TRACKS, '--file-field file'],
  ['a second stage', { $value: TRACKS, $then: ['$[*].segments[*].points[-1]'] }, ''],
])('large records give the same text as a whole tree does: %s', (_, template, flags) => {
  const [streamed, whole] = [template, unstreamed(template)].map((each) =>
    shell(`jtx ${command(each)} --exact ${flags} | cksum`, undefined, INPUT),
  );
  expect(streamed).toMatchObject({ stdout: whole.stdout, stderr: '' });
  expect(Number(whole.stdout.split(' ')[1])).toBeGreaterThan(1000);
});

test.each([
  ['nothing else', trackWith(POINT), 3],
  ['the position', trackWith('position()'), 2],
  ['a sibling', trackWith('../t'), 2],
  ['the ancestor of all', trackWith('../../name'), 1],
  ['the inner records, by name', trackWith(POINT, { all: 'count(s/p)' }), 1],
  ['the inner records, at any depth', trackWith(POINT, { all: 'count(.//v)' }), 0],
  ['the text of the record', trackWith(POINT, { all: 'string-length(.)' }), 0],
  ['the inner list, in a formula', trackWith(POINT, { all: { $calc: 'count(segments)' } }), 0],
])('an item that reads %s streams only the lists that it safely can', (_, item, count) => {
  const template = ['//trk', item];
  const { stdout } = shell(`jtx explain ${command(template)} < /dev/null`);
  expect(stdout.match(/Streams inside/g) ?? []).toHaveLength(count);
  const [streamed, whole] = [template, unstreamed(template)].map((each) => compile(each).run(Buffer.from(INPUT)));
  expect(JSON.stringify(streamed) === JSON.stringify(whole)).toBe(true);
});

test('a record inside an inner record is not dropped with it', () => {
  const input = `<r><g id="outer"><p><g id="inner"/></p>${points(9000)}</g></r>`;
  const { stdout } = shell(
    `jtx ${command(['//g', { id: '@id', p: ['p', '@n'] }])} --lines | cut -c1-14`,
    undefined,
    input,
  );
  expect(stdout).toBe('{"id":"outer",\n{"id":"inner",\n');
});

test('a fault in an inner record is found before the outer one ends, and none of that one is written', () => {
  const input = `<r><trk><s><p n="x"/>${points(9000)}`;
  expect(shell(`jtx ${command(['//trk', { p: ['s/p', '@n => int'] }])}`, undefined, input)).toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('"x" is not'),
  });
});
