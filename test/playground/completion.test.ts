import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { attributesAt } from '../../src/playground/completion/attributes.js';
import { offersAt } from '../../src/playground/completion/offers.js';
import { ROOT } from '../helpers.js';

const schema = JSON.parse(readFileSync(`${ROOT}template.schema.json`, 'utf8'));

function offers(marked, text = '', isAsked = true) {
  const [template, at] = [marked.replace('‸', ''), marked.indexOf('‸')];
  const found = offersAt(schema, template, at, isAsked);
  const setup = { template, input: { text }, options: {} };
  return (found && 'isRecordSelector' in found ? attributesAt(setup, at, found) : found) ?? { from: at, options: [] };
}
const labels = (marked, text = '') => offers(marked, text).options.map(({ label }) => label);

const FORMS = '$start $split $table $csv $pairs $indent $any';

describe('the offers at ‸', () => {
  test.each([
    ['{a: {$‸}}', '$each $in $first $merge $calc $input $ref $value'],
    ['[{$‸}]', FORMS],
    ['{$each: {"$‸', FORMS],
    ['{$in: {‸}, $value: "."}', FORMS],
    ['[{$start: "a", ‸}]', '$end'],
    ['[{$csv: {sheet: "a", ‸}}]', 'delimiter columns header'],
    ['[{$table: {ti‸}}]', 'titles'],
    ['[{$pairs: {‸', 'separator'],
    ['{$in: "a", $value: ".", $‸}', '$from $as $then'],
    ['{$‸, $first: []}', '$as $then'],
    ['{$first: [], $t‸: "$"}', '$as $then'],
    ['{$from: "‸", $template: "."}', 'xml html text json'],
    ['{$each: "a", $key: "b", $duplicates: "l‸"}', 'first last list'],
    ['{$template: {$ref: "‸"}, $defs: {node: {a: "."}, "leaf": "."}}', 'node leaf'],
  ])('%s are %s', (marked, expected) => {
    expect(labels(marked).sort()).toEqual(expected.split(' ').sort());
  });

  test.each([
    ['{$‸}', '$template $types $each', '$table $where'],
    ['{$description: "a", $‸}', '$template $types', '$each $description'],
    ['{$template: {$‸}}', '$each', '$types $template'],
    ['{$each: "a", $‸}', '$where $sort $key', '$types $in $each $duplicates'],
    ['{$each: "a", $key: "b", $‸}', '$duplicates', '$key'],
    ['[null, {$‸}]', '$each', '$table'],
    ['[/[{"]/, /* { */ {$‸}]', '$each', '$table'],
    ['"a => ‸"', 'int upper', 'word'],
    ["{a: \"a => split(',') => l‸", 'last', 'word'],
    ['{$each: "a", $as: "‸"}', 'last', 'word'],
    ['{$calc: "a + b => ‸"}', 'fixed', 'word'],
    ['"a {n:‸}"', 'int rest', 'upper'],
    ['{$template: [{$start: "{:‸}"}], $types: {mode: "/x/"}}', 'int mode', 'upper'],
    ['{$types: {mode: "/x/"}, $template: [{$table: {cells: {a: "‸"}}}]}', 'int mode', 'upper'],
  ])('%s have %s, and not %s', (marked, some, others) => {
    expect(labels(marked)).toEqual(expect.arrayContaining(some.split(' ')));
    expect(labels(marked).filter((label) => others.split(' ').includes(label))).toEqual([]);
  });

  test.each([
    '"plain te‸xt"',
    '"a, $‸"',
    '"{{a:‸"',
    '"me@‸"',
    '":a => ‸"',
    `"a => default('b => ‸')"`,
    '// {$‸\n"."',
    '/{a:‸/',
    '"/a{b:‸}/"',
    '{a: "b", $‸}',
    '{na‸}',
    '{$description: "a => ‸", $template: "."}',
    '{$template: ".", $tests: [{input: "{a:‸", expected: {$each: 1}}]}',
    '{$template: ".", $tests: [{input: "", expected: {$‸}}]}',
    '[{$start: "a => ‸"}]',
  ])('%s are none', (marked) => expect(labels(marked)).toEqual([]));

  test('keys wait for a first letter, unless they are asked for', () => {
    expect(offers('[{‸}]', '', false).options).toEqual([]);
  });
});

describe('the @ names at ‸', () => {
  const XML = '<r v="1"><o id="1"><l sku="a" n="2"/></o><o id="2" paid="y"><l sku="b"/></o></r>';
  test.each([
    ['["{a} {b:int}", "@‸"]', 'no match', '@a @b @*'],
    ['["{} {}", "@‸"]', 'x y', '@1 @2'],
    ['[/(?<k>\\w)=(?<v>\\w)/, {x: "@‸ => int"}]', 'a=1', '@k @v @*'],
    ['[{$start: "^{h}:"}, ["- {i}", "../@‸"]]', 'a:\n- 1\n', '@i ../@h @*'],
    ['[{$any: ["a {x}", "b {y}"]}, {a: "@‸"\n b: "."}]', 'a 1', '@x @y @*'],
    ['[{$pairs: {}}, {a: "@‸', 'a: 1', '@key @value @*'],
    ['{$where: "@‸", $each: {$table: {}}}', 'PID %CPU\n1   2\n', '@pid @cpu_percent @*'],
    ['[{$csv: {}}, ["@‸", "."]]', 'a,b c\n1,2\n', "@a @'b c'"],
    ['{$defs: {d: "@‸"}, $template: [{$csv: {}}, {$ref: "d"}]}', 'a,b\n1,2\n', '@a @b @*'],
    ['[{$table: {at: "//table"}}, "@‸"]', '<table><tr><th>A<th>B<tr><td>1<td>2</table>', '@a @b @*'],
    ['["//o", {a: "@‸"}]', XML, '@id @paid'],
    ['["o", {a: "@‸"}]', '<o id="1"/>', '@id'],
    ['["//o", "l/@‸"]', XML, '@sku @n'],
    ['["//o", "../@‸"]', XML, '@v'],
    ['["//o[@id = 1 and @‸]", "@id"]', XML, '@id @paid'],
    ['"count(/r/o[@id]/l[@‸"', XML, '@sku @n'],
    ['["$.a[?@‸]"]', '{"a": [1]}', ''],
    ['"@‸"', 'text', ''],
  ])('%s in %j are %s', (marked, text, expected) => expect(labels(marked, text).join(' ')).toBe(expected));

  test('come with a value, and are escaped for their string', () => {
    const { from, options } = offers(`[{$csv: {}}, '@b‸']`, 'b c,d\n7,8\n');
    expect([from, options[0]]).toEqual([14, { label: "@'b c'", detail: '7', apply: "@\\'b c\\'" }]);
  });
});
