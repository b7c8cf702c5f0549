import { amend, JtxError } from '../base/errors.js';
import { withinLimits } from '../base/limits.js';
import { lineStartBefore, START } from '../base/position.js';
import type { Value } from '../base/value.js';
import type { DecodeOptions } from '../input/decoder.js';
import { documentsOf } from '../input/documents.js';
import { textOf } from '../input/read.js';
import { parseJson } from '../sources/json/documents.js';
import type { Program } from '../template/compile/program.js';
import { dataOf, fault, itemsOf, optionsOf, type Syntax, stringOf } from '../template/read/syntax.js';
import type { RunOptions } from '../template/run/input-check.js';
import { jobOf, resultsOfAll } from '../template/run/job.js';
import { allForJob } from '../workbook/documents.js';
import { type Difference, differences } from './difference.js';
import { formatJson } from './format.js';

export interface TestCase {
  name: string;
  syntax: Syntax;
  input: { text: string } | { file: string };
  expected?: Syntax;
  expectedFile?: string;
}

type TestOutcome = { actual: Value; differences: Difference[] } | { error: JtxError };

/** Reads a file that a test names. */
type ReadFile = (file: string) => Uint8Array;

function inputText(syntax: Syntax): string {
  if (syntax.kind !== 'list') return stringOf(syntax, 'input');
  return syntax.items.map((line) => `${stringOf(line, 'a line of input')}\n`).join('');
}

export function testCases(tests: Syntax): TestCase[] {
  return itemsOf(tests, '$tests').map((syntax, index) => {
    const { name, input, inputFile, expected, expectedFile } = optionsOf(syntax, 'a test', [
      'name',
      'input',
      'inputFile',
      'expected',
      'expectedFile',
    ]);
    if (!input === !inputFile) throw fault(syntax, 'a test has either "input" or "inputFile"', 'Give it one of them.');
    if (expected && expectedFile) throw fault(syntax, 'a test has either "expected" or "expectedFile"', 'Remove one.');
    return {
      name: name ? stringOf(name, 'name') : `test ${index + 1}`,
      syntax,
      input: input ? { text: inputText(input) } : { file: stringOf(inputFile as Syntax, 'inputFile') },
      expected,
      expectedFile: expectedFile && stringOf(expectedFile, 'expectedFile'),
    };
  });
}

/** Undefined if the test does not say yet. */
export function expectationOf(
  { expected, expectedFile }: TestCase,
  read: ReadFile,
  options: DecodeOptions,
): Value | undefined {
  if (expectedFile === undefined) return expected && dataOf(expected);
  try {
    return parseJson([...textOf(read(expectedFile), 'json', { warn: options.warn })].join(''), START);
  } catch (error) {
    throw amend(error, { location: { file: expectedFile } });
  }
}

/** JSON Lines input gives several results, which are compared as one list. */
export function runTest(
  program: Program,
  { input }: TestCase,
  expected: Value | undefined,
  read: ReadFile,
  options: DecodeOptions & RunOptions,
): TestOutcome {
  const data = 'file' in input ? read(input.file) : input.text;
  try {
    const job = jobOf(program);
    const documents = allForJob(documentsOf(data, job.content, options), job);
    const results = withinLimits(() => resultsOfAll(job, documents, options).flat());
    const actual = results.length === 1 ? (results[0] as Value) : results;
    return { actual, differences: differences(expected, actual) };
  } catch (error) {
    if (!(error instanceof JtxError)) throw error;
    return { error: amend(error, { location: 'file' in input ? { file: input.file } : {} }) as JtxError };
  }
}

/** The template's text with new `expected` values, and all else, comments too, as it was. */
export function withExpectations(text: string, updates: [TestCase, Value][]): string {
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  return updates.reduceRight((result, [{ syntax, expected }, actual]) => {
    const anchor = expected ?? (syntax as Extract<Syntax, { kind: 'object' }>).members.at(-1)?.value;
    const [start, end] = (anchor as Syntax).span as [number, number];
    const indent = /^[ \t]*/.exec(text.slice(lineStartBefore(text, start)))?.[0] ?? '';
    const value = formatJson(actual, indent, '"expected": '.length);
    const [from, replacement] = expected ? [start, value] : [end, `,\n${indent}"expected": ${value}`];
    return result.slice(0, from) + replacement.replaceAll('\n', lineEnd) + result.slice(end);
  }, text);
}
