import type { Command } from 'commander';
import { explainMatches, explainPlan } from '../../authoring/explain.js';
import { LeftoverList } from '../../authoring/leftover-list.js';
import { resultSchema, textFsmSchema } from '../../authoring/schema/schema.js';
import { Vocabulary } from '../../authoring/vocabulary.js';
import { JtxError } from '../../base/errors.js';
import { withinLimits } from '../../base/limits.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import type { ManyInputs, Program } from '../../template/compile/program.js';
import { jobOf } from '../../template/run/job.js';
import { Run } from '../../template/run/run.js';
import { NOWHERE } from '../../template/run/sink.js';
import { textFsmJob } from '../../textfsm/job.js';
import { parseFsm } from '../../textfsm/template.js';
import { openSheet } from '../../workbook/csv.js';
import { examples, SOURCE_FLAGS, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, type Input, type InputFlags, inputsAt, textIn } from '../io/inputs.js';
import { isTerminal, STDIN } from '../io/system.js';
import { printableLines } from '../report.js';
import { isTextFsm, type TemplateFlags, templateSyntax, templateText } from '../templates.js';

type Flags = TemplateFlags & TemplateOptions & ManyInputs & InputFlags & { schema?: boolean };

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

function schemaFor(flags: Flags): object {
  if (!isTextFsm(flags)) return resultSchema(prepare(templateSyntax(flags), flags), flags);
  const { text, file } = templateText(flags, 'json');
  const fsm = parseFsm(text, file);
  // Refuses the flags that a run would.
  textFsmJob([fsm], flags);
  return textFsmSchema(fsm, flags);
}

function printSchema(file: string | undefined, flags: Flags): Promise<void> {
  if (file !== undefined)
    throw new JtxError('USAGE', `--schema reads no input, but got ${file}`, {
      hint: 'The template alone decides the schema. Name it with -t.',
    });
  return writeText(withinLimits(() => `${JSON.stringify(schemaFor(flags), null, 2)}\n`));
}

async function explain(file: string | undefined, flags: Flags): Promise<void> {
  if (flags.schema) return printSchema(file, flags);
  const program = prepare(templateSyntax(flags), { ...flags, exact: true });
  await say(explainPlan(program));
  if (file === undefined && isTerminal(STDIN)) return;
  for (const input of inputsAt(file ?? '-', flags))
    await about(input, () => countMatches(program, input, flags.encoding));
}

export function explainCommand(command: Command): Command {
  return withFlags(command, ['template', 'expression', ...SOURCE_FLAGS, 'literalChar', 'concat', 'fileField'])
    .description('say whether a template streams, how often each selector matches, and what it leaves unread')
    .option('--schema', "print a JSON Schema of the template's result instead")
    .argument('[file]', 'an input to count matches in; or pipe one in')
    .addHelpText(
      'after',
      examples('jtx explain -t orders.json export.xml', 'jtx explain --schema -t df > df.schema.json'),
    )
    .action(explain);
}
