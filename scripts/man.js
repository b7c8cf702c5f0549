import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

const roff = (text) =>
  text
    .replaceAll('\\', '\\e')
    .replaceAll('-', '\\-')
    .replaceAll("'", '\\(aq')
    .replaceAll('^', '\\(ha')
    .replace(/^\./gm, '\\&.');

/** A command's help: its usage, its description, and the lines under each heading. */
function helpOf(...command) {
  const text = execFileSync(process.execPath, ['bin/jtx.js', ...command, '--help'], { encoding: 'utf8' });
  const [usage, description, ...blocks] = text.trim().split('\n\n');
  return {
    usage: usage
      .replace('Usage:', '')
      .split('\n')
      .map((line) => line.trim()),
    description: description.replaceAll('\n', ' '),
    lists: new Map(
      blocks.map((block) => block.replace(/\n {4,}/g, ' ').split('\n')).map(([title, ...lines]) => [title, lines]),
    ),
  };
}

const verbatim = (lines) => ['.nf', ...lines.map((line) => roff(line.trim())), '.fi'];

function entries({ lists }) {
  return [...(lists.get('Arguments:') ?? []), ...lists.get('Options:')]
    .map((line) => line.trim().split(/ {2,}/))
    .flatMap(([term, meaning]) => ['.TP', `\\fB${roff(term)}\\fR`, roff(meaning)]);
}

function section(name) {
  const help = helpOf(name);
  help.lists.set(
    'Options:',
    help.lists.get('Options:').filter((line) => !line.includes('--help')),
  );
  const examples = help.lists.get('Examples:');
  const sentence = `${help.description[0].toUpperCase()}${help.description.slice(1)}.`;
  return [
    `.SS "${roff(help.usage[0])}"`,
    roff(sentence),
    ...entries(help),
    ...(examples ? ['.PP', ...verbatim(examples)] : []),
  ];
}

/** Writes the man page from the help of the command, which must have been built. */
export function buildManPage() {
  const { version, description } = JSON.parse(readFileSync('package.json', 'utf8'));
  const root = helpOf();
  const commands = root.lists.get('Commands:').map((line) => line.trim().split(' ')[0]);
  const page = [
    `.TH JTX 1 "" "jtx ${version}" "User Commands"`,
    '.nh',
    '.ad l',
    ...['.SH NAME', `jtx \\- ${roff(description)}`],
    ...['.SH SYNOPSIS', ...verbatim(root.usage)],
    ...['.SH DESCRIPTION', roff(root.description)],
    ...['.SH OPTIONS', ...entries(root)],
    ...['.SH EXAMPLES', ...verbatim(root.lists.get('Examples:'))],
    ...['.SH COMMANDS', ...commands.filter((name) => name !== 'help').flatMap(section)],
    '.SH "EXIT STATUS"',
    '0 for success, 1 if the input is at fault, 2 if the template or the command line is, and 3 if a file cannot be read or written.',
    '.SH "SEE ALSO"',
    'The manual, in the docs folder of the jtx\\-cli package. Start with guide.md.',
  ];
  writeFileSync('dist/jtx.1', `${page.join('\n')}\n`);
}
