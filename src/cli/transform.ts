import { withinLimits } from '../base/limits.js';
import { BYTE_PIECE, piecesOfStream } from '../input/read.js';
import type { TemplateOptions } from '../sources/prepare.js';
import type { ManyInputs } from '../template/compile/program.js';
import type { Batch } from '../template/run/concat.js';
import { batchOf, type Job } from '../template/run/job.js';
import { openSheet } from '../workbook/csv.js';
import { type Destination, writingTo } from './io/destination.js';
import { about, type Input, type InputFlags, inputsOf, textIn } from './io/inputs.js';
import { warnAbout } from './report.js';
import { jsonWriter, type OutputFlags } from './writer.js';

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
