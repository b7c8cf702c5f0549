import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { EXIT_STATUS, JtxError } from '../base/errors.js';
import { asLimit } from '../base/limits.js';
import { printable } from '../base/printable.js';
import { nearest } from '../base/suggest.js';
import { packageFile } from '../lookup/files.js';
import { allCommands } from './commands/all.js';
import { transformCommand } from './commands/transform.js';
import { clearProgress, writeStderr } from './io/stderr.js';
import { ClosedPipe, STDOUT, withFile, writeAll } from './io/system.js';
import { reportError } from './report.js';

function writeOut(text: string): void {
  withFile('standard output', 'write', () => writeAll(STDOUT, text));
}

/** jtx's own arguments end with the name of the command that `--run` starts. */
function ownCount(args: string[]): number {
  const at = args.findIndex((arg) => arg === '--' || arg === '--run' || arg.startsWith('--run='));
  return at < 0 || args[at] === '--' ? args.length : at + (args[at] === '--run' ? 2 : 1);
}

function buildCommand(args: string[], runArguments: string[]): Command {
  const root = new Command('jtx').exitOverride().enablePositionalOptions();
  root.configureOutput({
    writeOut,
    writeErr: writeStderr,
    outputError: (text) =>
      writeStderr(
        `jtx: ${text
          .replace(/^error: /, '')
          .trimEnd()
          .split('\n')
          .map(printable)
          .join('\n  ')}\n  See --help.\n`,
      ),
  });
  transformCommand(root, runArguments);
  root.option('-V, --version', 'print the version').on('option:version', () => {
    writeOut(`${JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version}\n`);
    throw new CommanderError(0, 'version', '');
  });
  const [first = ''] = args;
  const wantsHelp = first === '' || first === 'help' || args.includes('--help') || args.includes('-h');
  // A command counts only as the first word, so that an input file may be called `list` or `test`.
  if (first.startsWith('-') && !wantsHelp) return root;
  const commands = allCommands();
  if (wantsHelp || Object.hasOwn(commands, first)) {
    for (const [name, define] of Object.entries(commands)) define(root.command(name));
    root.helpCommand('help [command]', 'show help for a command');
  } else if (!args.some((arg) => arg.startsWith('-'))) {
    const [near] = nearest(first, Object.keys(commands));
    if (near) throw new JtxError('USAGE', `unknown command ${first}`, { hint: `Did you mean ${near}?` });
  }
  return root;
}

/** The exit status for a failure, which is reported here; undefined if it is none. */
function statusFor(thrown: unknown): number | undefined {
  const error = asLimit(thrown);
  if (error instanceof ClosedPipe) return undefined;
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_STATUS.USAGE;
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
  const runArguments = args.splice(ownCount(args));
  try {
    const root = buildCommand(args, runArguments);
    if (args.length === 0) {
      writeStderr('jtx: no template was given\n\n');
      root.help({ error: true });
    }
    await root.parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = statusFor(error) ?? process.exitCode;
  }
  clearProgress();
  // All output has been written, and Node is slow to wind down.
  process.exit();
}
