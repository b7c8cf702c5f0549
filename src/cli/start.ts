import { EXIT_STATUS, JtxError } from '../base/errors.js';
import { asLimit } from '../base/limits.js';
import { printable } from '../base/printable.js';
import { obey } from './arguments.js';
import { clearProgress, writeStderr } from './io/stderr.js';
import { ClosedPipe } from './io/system.js';
import { jobFor } from './job.js';
import { reportError } from './report.js';
import { transform } from './transform.js';

/** The exit status for a failure, which is reported here; undefined if it is none. */
function statusFor(thrown: unknown): number | undefined {
  const error = asLimit(thrown);
  if (error instanceof ClosedPipe) return undefined;
  if (error instanceof JtxError) {
    reportError(error);
    return EXIT_STATUS[error.code];
  }
  writeStderr(
    `jtx: ${printable(`internal error: ${error}`)}\n  This is a bug in jtx. Please report it with the template and the input.\n`,
  );
  return 1;
}

export async function start(): Promise<void> {
  const args = process.argv.slice(2);
  const [flag, text = '-', ...files] = args;
  // The commonest call has a template and no other flag, and starts sooner without the parser of flags.
  const isPlain = (flag === '-t' || flag === '-e') && ![text, ...files].some((arg) => arg.startsWith('-'));
  try {
    await (isPlain
      ? transform(jobFor(flag === '-t' ? { template: text } : { expression: text }), files, {})
      : obey(args));
  } catch (error) {
    process.exitCode = statusFor(error) ?? process.exitCode;
  }
  clearProgress();
  // All output has been written, and Node is slow to wind down.
  process.exit();
}
