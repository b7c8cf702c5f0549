import type { Command } from 'commander';
import { withinLimits } from '../../base/limits.js';
import { BYTE_PIECE, piecesOfStream } from '../../input/read.js';
import type { TemplateOptions } from '../../sources/prepare.js';
import type { ManyInputs } from '../../template/compile/program.js';
import type { Batch } from '../../template/run/concat.js';
import { batchOf, type Job } from '../../template/run/job.js';
import { openSheet } from '../../workbook/csv.js';
import { examples, JSON_OUTPUT_FLAGS, jsonWriter, type OutputFlags, SOURCE_FLAGS, withFlags } from '../flags.js';
import { type Destination, writingTo } from '../io/destination.js';
import { about, type Input, type InputFlags, inputsOf, textIn } from '../io/inputs.js';
import { jobFor } from '../job.js';
import { warnAbout } from '../report.js';
import { runCommand } from '../run/run.js';
import type { TemplateFlags } from '../templates.js';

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

/** `runArguments` are those of the command that `--run` names. */
export function transformCommand(command: Command, runArguments: string[] = []): Command {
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
    'run',
  ])
    .description(
      'Turn XML, command output or JSON into JSON. A template looks like the JSON you want, with a selector where each value goes.',
    )
    .usage(
      '(-t TEMPLATE | -e TEXT) [options] [FILE...]\n       jtx [options] --run COMMAND [ARGUMENT...]\n       jtx COMMAND [options]',
    )
    .argument('[file...]', 'the inputs, each giving one result unless --concat joins them; standard input by default')
    .addHelpText(
      'after',
      examples(
        'ifconfig | jtx -t ifconfig',
        'jtx --run df -h',
        `jtx -e '["//order", {id: "@id => int", name: "customer/name"}]' export.xml`,
        `ip route | jtx -e '["{net} via {gateway:ip} dev {device}"]'`,
        `jtx -e '["$.items[*]", {name: "metadata.name"}]' pods.json`,
        'tail -f access.log | jtx -t access-log --lines',
        'jtx -t passwd --concat --file-field host hosts/*',
        'jtx infer export.xml > orders.json',
        'jtx -t orders.json export.xml | jtx render -t table.html',
      ),
    )
    .action((files: string[], flags: TemplateFlags & TemplateOptions & OutputFlags & { run?: string }) =>
      flags.run === undefined
        ? transform(jobFor(flags), files, flags)
        : runCommand([flags.run, ...runArguments], files, flags),
    );
}
