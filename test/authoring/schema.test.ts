import { readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EFFECTS } from '../../src/authoring/schema/filters.js';
import { FOLDINGS, OPERATIONS } from '../../src/authoring/schema/formulas.js';
import { HOLES } from '../../src/authoring/schema/matches.js';
import { resultSchema } from '../../src/authoring/schema/schema.js';
import { FORM_RECORDS } from '../../src/authoring/schema/text.js';
import { JtxError } from '../../src/base/errors.js';
import { prepare } from '../../src/sources/prepare.js';
import { FORMS } from '../../src/sources/text/forms.js';
import { HOLE_TYPES } from '../../src/sources/text/match/hole-types.js';
import { FROM_MATCH } from '../../src/template/check/selector.js';
import { FILTERS } from '../../src/template/filters/catalogue.js';
import { FOLDS } from '../../src/template/formula/folds.js';
import { FUNCTIONS, OPERATORS } from '../../src/template/formula/operations.js';
import { parseTemplate } from '../../src/template/read/parse.js';
import { CASE_FILES, readCases } from '../case-files.js';
import { folderWith, ROOT, seeded, shell, transform } from '../helpers.js';
import { SOURCES, templatesFor } from './schema-templates.js';

const ajv = new Ajv({ allowUnionTypes: true, strictNumbers: false, ownProperties: true, code: { optimize: false } });
const validator = (template: string, options = {}) =>
  ajv.compile(resultSchema(prepare(parseTemplate(template), options), options));

function expectToFit(fits, results: string, about: string) {
  for (const result of results.split('\n').filter(Boolean))
    expect(fits(JSON.parse(result)) || `${about} gave ${result}: ${ajv.errorsText(fits.errors)}`).toBe(true);
}

test('every filter, hole, form and function says what it gives', () => {
  const names = (table: object) => Object.keys(table).sort();
  expect(names(EFFECTS)).toEqual(names(FILTERS));
  expect(names(HOLES)).toEqual([...HOLE_TYPES.keys()].sort());
  expect(names(FORM_RECORDS)).toEqual(names({ ...FORMS, [FROM_MATCH]: 0 }));
  expect(names(FOLDINGS)).toEqual(names(FOLDS));
  expect(names(OPERATIONS)).toEqual(expect.arrayContaining(names({ ...OPERATORS, ...FUNCTIONS })));
});

describe('it takes real results', () => {
  test.each(readdirSync(`${ROOT}templates`).filter((file) => file.endsWith('.json')))('of %s', (file) => {
    const template = readFileSync(`${ROOT}templates/${file}`, 'utf8');
    const fits = validator(template);
    for (const { name, input } of JSON.parse(template).$tests)
      expectToFit(fits, transform(template, [input].flat().join('\n')), name);
    // Only a property list can hold a bare number.
    expect(fits(7) || fits([7])).toBe(file === 'plist.json');
  });

  test.each(CASE_FILES)('of the cases in %s', (file) => {
    for (const { name, template, options, result, error } of readCases(file)) {
      // ajv passes over a property of this name.
      if (error[0] || template.join().includes('__proto__')) continue;
      expectToFit(validator(template.join('\n'), JSON.parse(options[0] ?? '{}')), result.join('\n'), name);
    }
  });

  test.each(Object.keys(SOURCES))('of generated templates for %s', (from) => {
    const unlessRefused = (work) => {
      try {
        return work();
      } catch (error) {
        if (error instanceof JtxError) return undefined;
        throw error;
      }
    };
    const inputs = fc.array(SOURCES[from].input, { minLength: 4, maxLength: 4 });
    const options = { from, var: { v: '1' } };
    let checked = 0;
    fc.assert(
      fc.property(templatesFor(from), inputs, (template, texts) => {
        const results = texts.flatMap((text) => unlessRefused(() => transform(template, text, options)) ?? []);
        if (results.length === 0) return;
        checked++;
        expectToFit(validator(template, options), results.join('\n'), template);
      }),
      seeded(300),
    );
    expect(checked).toBeGreaterThan(75);
  });
});

/** A template, results that fit it, and results that do not. */
const VERDICTS = [
  [
    '["//o", {id: "@id => int => required", who: "@who"}]',
    [[], [{ id: 1, who: null }]],
    [null, [{ id: null, who: 'a' }], [{ id: 1.5, who: 'a' }], [{ id: 1 }], [{ id: 1, who: 'a', x: 1 }]],
  ],
  [
    '[null, "count(a)", "a = 1", "name()", "sum(a)", ":x"]',
    [[1, true, '', null, 'x']],
    [[1.5, true, '', 1, 'x'], [1, null, '', 1, 'x'], [1, true, null, 1, 'x'], [1, true, '', 1, 'y'], [1]],
  ],
  [
    '["{a:int} {b}{? {c:number}?}"]',
    [[{ a: 1, b: 'x', c: null }]],
    [[{ a: null, b: 'x', c: 1 }], [{ a: 1, b: null, c: 1 }], [{ a: 1, b: 'x', c: '1' }]],
  ],
  ['/(?<a>x)(?<b>y)?/g', [[{ a: 'x', b: null }]], [null, [{ a: null, b: 'y' }]]],
  ['[{$any: ["{a:int} {b}", "{a:int}"]}, "@*"]', [[{ a: 1, b: null }]], [[{ a: null, b: 'x' }]]],
  ['[{$table: {}}, {$merge: ["@*", {n: "@n => int"}]}]', [[{ a: 'x', n: 1 }]], [[{ a: 1, n: 1 }], [{ n: '1' }], [{}]]],
  ['[{$csv: {columns: ["a"]}}]', [[{ a: null }]], [[{}], [{ a: '', b: '' }]]],
  ['{$from: "html", $template: [{$table: {}}]}', [[{ a: null, b: 'x' }]], [['x'], [{ a: 1 }]]],
  ['{$each: "a", $key: "@k", $value: ". => bool", $duplicates: "list"}', [{ x: [true, null] }], [{ x: true }, []]],
  ['{$merge: [{a: 1}, {$in: "b", $value: {b: "."}}]}', [{ a: 1 }, { a: 1, b: '' }], [{ b: '' }, { a: 1, b: null }]],
  ['{$first: ["a => int", ":none"]}', [1, 'none'], [null, 'x']],
  ['"a => split(\',\') => int? => default(false)"', [[1, null], false], [null, 1, true, ['1']]],
  ["\"a => exists => map({true: 'y', false: 'n'})\"", ['y', 'n'], [true, null, 'x']],
  ['". => missing"', ['x', null], [1]],
  ['"$.a => int"', [1, null, [1, [2]]], ['1', ['1'], {}]],
  [
    '{$defs: {t: {n: "name()", c: ["*", {$ref: "t"}]}}, $template: {$ref: "t"}}',
    [{ n: '', c: [{ n: '', c: [] }] }],
    [{ n: '', c: [{ n: '', c: [{ n: 1, c: [] }] }] }],
  ],
  ['{$defs: {t: {$first: ["@a", {$in: "*", $value: {$ref: "t"}}]}}, $template: {$ref: "t"}}', ['x', null], [1]],
  [
    '{$each: "{k} {n:int}", $group: "k", $totals: {s: "sum(n)", m: "avg(n)"}}',
    [[{ k: '', s: 1, m: 0.5 }]],
    [[{ k: '', s: 0.5, m: 1 }], [{ k: '', s: 1, m: null }], [{ k: '', n: 1, s: 1, m: 1 }]],
  ],
  ['{$each: "{n:int}", $totals: {m: "max(n)"}}', [{ m: null }, { m: 1 }], [[], { m: '1' }]],
  [
    '{$each: "{k} {w}", $group: "k", $pivot: "w", $totals: {n: "count()"}}',
    [[{ k: '', a: 1, b: null }]],
    [[{ k: '', a: '1' }], [{ a: 1 }]],
  ],
  ['{$each: "{k} {n:int}", $then: ["$[?@.n > 2].k"]}', [['x']], [[1], [null]]],
  [
    '["{n:int}", {n: "@n", d: {$calc: "n * 2"}, l: {$input: "line"}}]',
    [[{ n: 1, d: 2, l: 1 }]],
    [[{ n: 1, d: null, l: 1 }], [{ n: 1, d: 2, l: null }]],
  ],
  ['{$in: "a", $from: "text", $value: "n={:int}"}', [1, null], ['1']],
];

test.each(VERDICTS)('it refuses what %s cannot give', (template, right, wrong) => {
  const fits = validator(template);
  expect([right.filter((value) => !fits(value)), wrong.filter((value) => fits(value))]).toEqual([[], []]);
});

describe('the command', () => {
  const folder = folderWith({
    'in.txt': 'a 1\nb 2\n',
    't.textfsm': 'Value K (\\w)\nValue List N (\\d)\n\nStart\n  ^$K $N -> Record\n',
  });

  test.each([
    [`-e '{a: "#x", b: "$v", c: "a 1"}' --from text --literal-char '#' --var v=1`, { a: 'x', b: null, c: null }],
    [`-e '["{k} {n:int}"]' --file-field f`, [{ k: 'a', n: 1 }]],
    [`-e '{$each: "{k} {n:int}", $group: "f"}' --concat --file-field f`, [{ f: 1 }]],
    [`-e '{$first: [["{k} {n:int}"]], $then: {a: "$"}}' --concat --file-field f`, { a: [{ k: 'a', n: 1 }] }],
    ['-t t.textfsm --file-field f', [{ f: null, k: 'a', n: '1' }]],
  ])('follows %s', (flags, wrong) => {
    const fits = ajv.compile(JSON.parse(shell(`jtx explain --schema ${flags}`, folder).stdout));
    expect([fits(JSON.parse(shell(`jtx ${flags} in.txt`, folder).stdout)), fits(wrong)]).toEqual([true, false]);
  });

  test('takes no input', () => {
    const stderr = expect.stringContaining('reads no input');
    expect(shell('jtx explain --schema -t df in.txt', folder)).toEqual({ status: 2, stdout: '', stderr });
  });
});
