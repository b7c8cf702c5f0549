import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { EXIT_STATUS, JtxError } from '../base/errors.js';
import { printable } from '../base/printable.js';
import { nearest } from '../base/suggest.js';
import { packageFile } from '../lookup/files.js';
import { allCommands } from './commands/all.js';
import { transformCommand } from './commands/transform.js';
import { writeStderr } from './io/stderr.js';
import { STDOUT, withFile, writeAll } from './io/system.js';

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

/** Does what the arguments say. */
export async function obey(given: string[]): Promise<void> {
  const args = given.slice(0, ownCount(given));
  try {
    const root = buildCommand(args, given.slice(args.length));
    if (args.length === 0) {
      writeStderr('jtx: no template was given\n\n');
      root.help({ error: true });
    }
    await root.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.USAGE;
  }
}
