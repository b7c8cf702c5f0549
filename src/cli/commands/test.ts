import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import type { Difference } from '../../authoring/difference.js';
import { formatJson } from '../../authoring/format.js';
import { expectationOf, runTest, type TestCase, testCases, withExpectations } from '../../authoring/test.js';
import { JtxError } from '../../base/errors.js';
import { stringify } from '../../base/stringify.js';
import type { Value } from '../../base/value.js';
import { within } from '../../lookup/within.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import { parseTemplate } from '../../template/read/parse.js';
import { examples, SOURCE_FLAGS, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { filesNamed, readFile } from '../io/inputs.js';
import { errorLines, printableLines } from '../report.js';
import { templateText } from '../templates.js';

type Flags = TemplateOptions & { update?: boolean };
type TestStatus = 'passed' | 'failed' | 'updated';

const SHOWN = 20;

function differenceLines(differences: Difference[]): string[] {
  const shown = (value: Value | undefined): string =>
    value === undefined ? '(nothing)' : stringify(value).replace(/^(.{200}).+/s, '$1…');
  const lines = differences
    .slice(0, SHOWN)
    .flatMap(({ path, expected, actual }) => [path, `  expected ${shown(expected)}`, `       got ${shown(actual)}`]);
  return differences.length > SHOWN ? [...lines, `and ${differences.length - SHOWN} more`] : lines;
}

async function testTemplate(name: string, flags: Flags): Promise<TestStatus[]> {
  const { text, file } = templateText({ template: name }, 'json');
  const program = prepare(parseTemplate(text, file), flags);
  const cases = program.file.tests ? testCases(program.file.tests) : [];
  if (cases.length === 0) {
    const hint =
      'Write {"$template": …, "$tests": [{"inputFile": "sample.txt"}]}, then run jtx test --update to record the result.';
    throw new JtxError('TEMPLATE_INVALID', 'the template has no $tests', { location: { file }, hint });
  }
  const beside = (path: string): string => within(dirname(file), path);
  const read = (path: string): Buffer => readFile(beside(path));
  const options = { ...flags, warn(): void {} };
  const updates: [TestCase, Value][] = [];
  const verdicts: TestStatus[] = [];
  for (const test of cases) {
    const isNew = flags.update && test.expectedFile !== undefined && !existsSync(beside(test.expectedFile));
    const outcome = runTest(program, test, isNew ? undefined : expectationOf(test, read, options), read, options);
    const details = 'error' in outcome ? errorLines(outcome.error) : differenceLines(outcome.differences);
    const verdict = details.length === 0 ? 'passed' : flags.update && 'actual' in outcome ? 'updated' : 'failed';
    if (verdict === 'updated' && 'actual' in outcome) {
      if (test.expectedFile === undefined) updates.push([test, outcome.actual]);
      else await writeText(`${formatJson(outcome.actual)}\n`, beside(test.expectedFile));
    }
    const lines = [
      `${verdict === 'failed' ? 'FAIL' : verdict === 'passed' ? 'ok' : verdict} ${name}: ${test.name}`,
      ...details.map((line) => `  ${line}`),
    ];
    await writeText(printableLines(lines));
    verdicts.push(verdict);
  }
  if (updates.length > 0) await writeText(withExpectations(text, updates), file);
  return verdicts;
}

async function testAll(names: string[], flags: Flags): Promise<void> {
  const verdicts: TestStatus[] = [];
  // A closed pipe ends a run quietly, which must not turn tests that were never run into a success.
  process.exitCode = 1;
  for (const name of filesNamed(names)) verdicts.push(...(await testTemplate(name, flags)));
  const count = (verdict: TestStatus): string => `${verdicts.filter((each) => each === verdict).length} ${verdict}`;
  process.exitCode = verdicts.includes('failed') ? 1 : 0;
  await writeText(`${count('passed')}, ${count('failed')}${flags.update ? `, ${count('updated')}` : ''}\n`);
}

export function testCommand(command: Command): Command {
  command.option('--update', 'record the present results as the expected ones');
  return withFlags(command, [...SOURCE_FLAGS, 'literalChar', 'strict', 'exact'])
    .description("run templates' $tests")
    .argument('<template...>', 'paths or names')
    .addHelpText('after', examples('jtx test orders.json', 'jtx test --update reports/*.json'))
    .action(testAll);
}
