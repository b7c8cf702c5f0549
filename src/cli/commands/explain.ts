import type { Command } from 'commander';
import { explainMatches, explainPlan } from '../../authoring/explain.js';
import { LeftoverList } from '../../authoring/leftover-list.js';
import { Vocabulary } from '../../authoring/vocabulary.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import type { Program } from '../../template/compile/program.js';
import { jobOf } from '../../template/run/job.js';
import { Run } from '../../template/run/run.js';
import { NOWHERE } from '../../template/run/sink.js';
import { openSheet } from '../../workbook/csv.js';
import { examples, SOURCE_FLAGS, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, type Input, type InputFlags, inputsAt, textIn } from '../io/inputs.js';
import { isTerminal, STDIN } from '../io/system.js';
import { printableLines } from '../report.js';
import { type TemplateFlags, templateSyntax } from '../templates.js';

const say = (lines: string[]): Promise<void> => writeText(printableLines(lines));

async function countMatches(program: Program, input: Input, encoding: string | undefined): Promise<void> {
  const leftovers = new LeftoverList();
  const options = { warn() {}, notes: leftovers };
  const workbook = input.zipped?.office && openSheet(input.zipped.office, jobOf(program), options);
  const run = new Run(program, NOWHERE, { ...options, sheet: workbook?.sheet });
  const vocabulary = new Vocabulary(program.from);
  let hasInput = input.isFile;
  for await (const text of workbook?.pieces ?? textIn(input, program.from, encoding)) {
    hasInput ||= text !== '';
    vocabulary.add(text);
    run.write(text);
  }
  if (!hasInput) return;
  run.end();
  const heading = input.zipped?.path === undefined ? [] : [`In ${input.name}:`];
  await say(['', ...heading, ...explainMatches(program, run.matches, vocabulary), '', ...leftovers.lines()]);
}

async function explain(file: string | undefined, flags: TemplateFlags & TemplateOptions & InputFlags): Promise<void> {
  const program = prepare(templateSyntax(flags), { ...flags, exact: true });
  await say(explainPlan(program));
  if (file === undefined && isTerminal(STDIN)) return;
  for (const input of inputsAt(file ?? '-', flags))
    await about(input, () => countMatches(program, input, flags.encoding));
}

export function explainCommand(command: Command): Command {
  return withFlags(command, ['template', 'expression', ...SOURCE_FLAGS, 'literalChar', 'concat', 'fileField'])
    .description('say whether a template streams, how often each selector matches, and what it leaves unread')
    .argument('[file]', 'an input to count matches in; or pipe one in')
    .addHelpText('after', examples('jtx explain -t orders.json export.xml'))
    .action(explain);
}
