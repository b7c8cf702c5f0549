import type { Command } from 'commander';
import { JtxError } from '../../base/errors.js';
import { compareText } from '../../base/order.js';
import { nearest } from '../../base/suggest.js';
import { type NamedTemplate, namedTemplates } from '../../lookup/templates.js';
import { checkFile } from '../../sources/prepare.js';
import { parseTemplate } from '../../template/read/parse.js';
import { examples } from '../flags.js';
import { writeText } from '../io/destination.js';
import { readSource } from '../io/inputs.js';
import { isTerminal, STDOUT } from '../io/system.js';
import { printableLines } from '../report.js';

const OTHER = 'Other';

interface ListedTemplate extends NamedTemplate {
  topic: string;
  description: string;
}

/** A Mustache template describes itself in its first comment. */
function entryOf(template: NamedTemplate): ListedTemplate {
  const { kind, path } = template;
  try {
    const text = readSource(path);
    if (kind === 'mustache')
      return { ...template, topic: 'For jtx render', description: /\{\{!\s*(.*?)\s*\}\}/s.exec(text)?.[1] ?? path };
    const { topic = OTHER, description = path } = checkFile(parseTemplate(text));
    return { ...template, topic, description };
  } catch (error) {
    if (!(error instanceof JtxError)) throw error;
    return { ...template, topic: OTHER, description: `(${path} is faulty: ${error.message})` };
  }
}

function narrowed(entries: ListedTemplate[], word: string): ListedTemplate[] {
  const wanted = word.toLowerCase();
  // In a description only the start of a word counts, or "ip" would find "script".
  const isFound = ({ name, topic, description }: ListedTemplate): boolean =>
    name.toLowerCase().includes(wanted) ||
    ` ${topic} ${description}`.toLowerCase().replace(/[/(]/g, ' $& ').includes(` ${wanted}`) ||
    (/\W/.test(word) && description.includes(word));
  const found = entries.filter(isFound);
  if (found.length > 0) return found;
  const [near] = nearest(
    word,
    entries.map(({ name }) => name),
  );
  throw new JtxError('USAGE', `no template has "${word}" in its name, topic or description`, {
    hint: `${near ? `Did you mean ${near}? ` : ''}jtx infer drafts a new one.`,
  });
}

/** On a terminal each topic is a heading. In a pipe every line is a template, for scripts to read. */
function linesOf(entries: ListedTemplate[]): string[] {
  const width = Math.max(...entries.map(({ name }) => name.length));
  const hasHeadings = isTerminal(STDOUT);
  return entries
    .sort((a, b) => compareText(a.kind, b.kind) || compareText(a.topic, b.topic))
    .flatMap(({ name, topic, description }, index) => {
      if (!hasHeadings) return `${name.padEnd(width)}  ${topic === OTHER ? '' : `${topic}: `}${description}`;
      const heading = topic === entries[index - 1]?.topic ? [] : index === 0 ? [topic] : ['', topic];
      return [...heading, `  ${name.padEnd(width)}  ${description}`];
    });
}

function list(word: string | undefined, { names }: { names?: boolean }): Promise<void> {
  const all = namedTemplates().sort((a, b) => compareText(a.kind, b.kind) || compareText(a.name, b.name));
  const found = word === undefined ? undefined : narrowed(all.map(entryOf), word);
  return writeText(printableLines(names ? (found ?? all).map(({ name }) => name) : linesOf(found ?? all.map(entryOf))));
}

export function listCommand(command: Command): Command {
  return command
    .description('list the templates that -t finds by name, by topic')
    .argument('[word]', 'only those that have it in their name, topic or description')
    .option('--names', 'only their names')
    .addHelpText('after', examples('jtx list network'))
    .action(list);
}
