import { type Command, InvalidArgumentError, Option } from 'commander';
import { INVALID_CHARS } from '../base/options.js';
import { checkEncoding } from '../input/decoder.js';
import { ENGINES } from '../sources/prepare.js';
import { SOURCE_NAMES } from '../template/check/tree.js';

function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

function fieldName(name: string): string {
  if (name === '' || name.startsWith('--')) throw new InvalidArgumentError('Give the name of a field, such as file.');
  return name;
}

function encoding(name: string): string {
  checkEncoding(name);
  return name;
}

/** The flags that several commands share. */
const FLAGS = {
  template: () =>
    new Option('-t, --template <file|name>', 'the template: a path, or a name from jtx list').conflicts('expression'),
  expression: () => new Option('-e, --expression <text>', 'the template itself'),
  from: () => new Option('--from <source>', 'what the input is').choices(SOURCE_NAMES),
  var: () => new Option('--var <name=value>', 'set a variable; repeatable').argParser(assignment),
  ns: () => new Option('--ns <prefix=uri>', 'bind an XPath prefix; repeatable').argParser(assignment),
  strictNamespaces: () => new Option('--strict-namespaces', 'match names by the rules of XPath 1.0'),
  lenient: () => new Option('--lenient', 'read sloppy XML: several roots, HTML entities, a bare &'),
  literalChar: () => new Option('--literal-char <char>', 'what marks a literal, in place of ":"'),
  engine: () => new Option('--engine <name>', 'the XML engine').choices(ENGINES),
  strict: () => new Option('--strict', 'fail if a selector never matches'),
  exact: () => new Option('--exact', 'fail if a line, a column or a second match is left unread'),
  concat: () => new Option('--concat', 'one result for all the inputs, whose records follow one another'),
  fileField: () =>
    new Option('--file-field <name>', "put the input's name first in each item, as this field").argParser(fieldName),
  member: () =>
    new Option('--member <glob>', 'read only these files of a zip archive; repeatable').argParser(
      (glob, earlier: string[] = []) => [...earlier, glob],
    ),
  slurp: () => new Option('--slurp', 'gather all JSON values in an input into one list'),
  encoding: () => new Option('--encoding <name>', "the input's encoding, if it is not detected").argParser(encoding),
  invalidChars: () =>
    new Option('--invalid-chars <action>', 'for characters that XML cannot hold').choices(INVALID_CHARS),
  run: () => new Option('--run <command>', 'start a command and read its output; all that follows is its arguments'),
  lines: () =>
    new Option('--lines', 'write each item of a list on its own line, as soon as it is complete').conflicts('pretty'),
  pretty: () => new Option('--pretty', 'indent, as on a terminal').conflicts('compact'),
  compact: () => new Option('--compact', 'do not indent, as in a pipe'),
  output: () => new Option('-o, --output <file>', 'write to a file, which is replaced only on success'),
};

type Flag = keyof typeof FLAGS;

export const SOURCE_FLAGS: Flag[] = [
  'from',
  'var',
  'ns',
  'strictNamespaces',
  'lenient',
  'engine',
  'slurp',
  'encoding',
  'member',
];
export const JSON_OUTPUT_FLAGS: Flag[] = ['lines', 'pretty', 'compact', 'output'];

export function withFlags(command: Command, flags: Flag[]): Command {
  for (const flag of flags) command.addOption(FLAGS[flag]());
  return command;
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
