import { amend, JtxError } from '../../base/errors.js';
import { asLimit, withinLimits } from '../../base/limits.js';
import { PIECE, textOfStream } from '../../input/read.js';
import { prepare, type TemplateOptions } from '../../sources/prepare.js';
import type { ManyInputs } from '../../template/compile/program.js';
import { batchOf, type Job, jobOf } from '../../template/run/job.js';
import { type Destination, writingTo } from '../io/destination.js';
import { ClosedPipe } from '../io/system.js';
import { jobFor } from '../job.js';
import { reportError, warnAbout } from '../report.js';
import { isTextFsm, type TemplateFlags, templateSyntax } from '../templates.js';
import { jsonWriter, type OutputFlags } from '../writer.js';
import { Child } from './child.js';
import { checkLine, templateFor } from './choose.js';
import { commandName } from './fit.js';

type Flags = TemplateFlags & TemplateOptions & OutputFlags & ManyInputs;

/** Ends the work, so that an output file is left alone. The command has said why. */
class CommandFailed extends Error {}

function jobForLine(line: string[], flags: Flags): Job {
  if (isTextFsm(flags)) return jobFor(flags);
  const syntax = (flags.template ?? flags.expression) === undefined ? templateFor(line) : templateSyntax(flags);
  const job = jobOf(prepare(syntax, flags));
  checkLine(syntax, line);
  return job;
}

/** A signal can end a command in the middle of a number, so a text's last line waits for its end. */
async function* outputOf(child: Child, isText: boolean): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  let isEmpty = true;
  for await (const chunk of child.output()) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    const lineStart = Math.max(bytes.lastIndexOf('\n'), bytes.lastIndexOf('\r')) + 1;
    const end = isText && bytes.length - lineStart < PIECE ? lineStart : bytes.length;
    held = bytes.subarray(end);
    isEmpty = false;
    if (end > 0) yield bytes.subarray(0, end);
  }
  // An empty list would claim that there is nothing.
  if (isEmpty && child.ending?.status) throw new CommandFailed();
  if (held.length > 0 && !child.ending?.signal) yield held;
}

async function transformOutput(job: Job, child: Child, name: string, flags: Flags, to: Destination): Promise<void> {
  const settings = { strict: flags.strict, warn: warnAbout(name) };
  const batch = batchOf(job, jsonWriter(flags, to), flags, settings);
  try {
    const run = batch.start(settings);
    const bytes = outputOf(child, job.content === 'text');
    for await (const text of textOfStream(bytes, job.content, { encoding: flags.encoding, warn: settings.warn })) {
      run.write(text);
      to.flush();
    }
    run.end();
    withinLimits(() => batch.end());
  } catch (error) {
    throw amend(asLimit(error), { location: { file: name } });
  } finally {
    await child.stop();
  }
  if (child.ending?.status) throw new CommandFailed();
}

/** `jtx --run`: transforms what a command prints. */
export async function runCommand(line: string[], files: string[], flags: Flags): Promise<void> {
  const [command = ''] = line;
  if (command === '' || command.startsWith('-') || files.length > 0)
    throw new JtxError('USAGE', files.length > 0 ? `--run takes no input file: ${files[0]}` : '--run needs a command', {
      hint: "jtx's own flags stand before --run, and the command after it: jtx --pretty --run df -h",
    });
  const job = jobForLine(line, flags);
  const child = new Child(line);
  try {
    await writingTo(flags.output, (to) => transformOutput(job, child, `<${commandName(command)}>`, flags, to));
  } catch (error) {
    const { status, signal } = child.ending ?? {};
    const isExpected = error instanceof CommandFailed || error instanceof ClosedPipe || error instanceof JtxError;
    if (!status || !isExpected) throw error;
    // The command's failure is the likely cause of any fault in its output, so its status counts.
    if (error instanceof JtxError) reportError(error);
    process.exitCode = status;
    // A shell leaves a loop on Ctrl-C only if its child died of the signal.
    if (signal && child.received.has(signal)) process.kill(process.pid, signal);
  }
}
