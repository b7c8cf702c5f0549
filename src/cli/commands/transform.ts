import type { Command } from 'commander';
import { withinLimits } from '../../base/limits.js';
import { BYTE_PIECE, piecesOfStream } from '../../input/read.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import type { ManyInputs } from '../../template/compile/program.js';
import type { Batch } from '../../template/run/concat.js';
import { batchOf, type Job, jobOf } from '../../template/run/job.js';
import { textFsmJob } from '../../textfsm/job.js';
import { parseFsm } from '../../textfsm/template.js';
import { openSheet } from '../../workbook/csv.js';
import { examples, JSON_OUTPUT_FLAGS, jsonWriter, type OutputFlags, SOURCE_FLAGS, withFlags } from '../flags.js';
import { type Destination, writingTo } from '../io/destination.js';
import { about, type Input, type InputFlags, inputsOf, textIn } from '../io/inputs.js';
import { warnAbout } from '../report.js';
import { isTextFsm, type TemplateFlags, templateSyntax, templateText } from '../templates.js';

export async function transformInput(
  { content, sheets }: Job,
  input: Input,
  batch: Pick<Batch, 'start'>,
  destination: Destination,
  { strict, encoding }: TemplateOptions,
): Promise<void> {
  const workbook = input.zipped?.office && openSheet(input.zipped.office, { sheets }, input);
  const run = batch.start({
    strict,
    file: input.isFile ? input.name : undefined,
    sheet: workbook?.sheet,
    warn: input.warn,
  });
  let isEmpty = true;
  const { bytes } = run;
  const pieces = bytes
    ? piecesOfStream(input.bytes(BYTE_PIECE), content, { encoding, warn: input.warn }, bytes.reached)
    : (workbook?.pieces ?? textIn(input, content, encoding));
  for await (const piece of pieces) {
    isEmpty &&= piece.length === 0;
    if (typeof piece === 'string') run.write(piece);
    else bytes?.write(piece);
    destination.flush();
  }
  run.end();
  // A command may rightly print nothing. An empty file is more often an export that failed.
  if (isEmpty && input.isFile) input.warn(`the ${workbook ? 'sheet' : 'file'} is empty`);
}

export function transform(
  job: Job,
  files: string[],
  flags: TemplateOptions & OutputFlags & ManyInputs & InputFlags,
): Promise<void> {
  const inputs = inputsOf(files, flags);
  return writingTo(flags.output, async (destination) => {
    const whole = { strict: flags.strict, warn: warnAbout('all inputs') };
    const batch = batchOf(job, jsonWriter(flags, destination), flags, whole);
    for (const input of inputs) await about(input, () => transformInput(job, input, batch, destination, flags));
    withinLimits(() => batch.end());
  });
}

function jobFor(flags: TemplateFlags & TemplateOptions): Job {
  if (!isTextFsm(flags)) return jobOf(prepare(templateSyntax(flags), flags));
  const { text, file } = templateText(flags, 'json');
  return textFsmJob([parseFsm(text, file)], flags);
}

export function transformCommand(command: Command): Command {
  return withFlags(command, [
    'template',
    'expression',
    ...SOURCE_FLAGS,
    'literalChar',
    'strict',
    'exact',
    'concat',
    'fileField',
    ...JSON_OUTPUT_FLAGS,
  ])
    .description(
      'Turn XML, command output or JSON into JSON. A template looks like the JSON you want, with a selector where each value goes.',
    )
    .usage('(-t TEMPLATE | -e TEXT) [options] [FILE...]\n       jtx COMMAND [options]')
    .argument('[file...]', 'the inputs, each giving one result unless --concat joins them; standard input by default')
    .addHelpText(
      'after',
      examples(
        'ifconfig | jtx -t ifconfig',
        `jtx -e '["//order", {id: "@id => int", name: "customer/name"}]' export.xml`,
        `ip route | jtx -e '["{net} via {gateway:ip} dev {device}"]'`,
        `jtx -e '["$.items[*]", {name: "metadata.name"}]' pods.json`,
        'tail -f access.log | jtx -t access-log --lines',
        'jtx -t passwd --concat --file-field host hosts/*',
        'jtx infer export.xml > orders.json',
        'jtx -t orders.json export.xml | jtx render -t table.html',
      ),
    )
    .action((files: string[], flags: TemplateFlags & TemplateOptions & OutputFlags) =>
      transform(jobFor(flags), files, flags),
    );
}
