import type { Command } from 'commander';
import { JtxError } from '../../base/errors.js';
import { checkTemplate } from '../../template/header.js';
import { parseTemplate } from '../../template/parse.js';
import { writeText } from '../io/destination.js';
import { readSource } from '../io/inputs.js';
import { printableLines } from '../report.js';
import { type NamedTemplate, namedTemplates } from '../templates.js';

/** A Mustache template describes itself in its first comment. */
function descriptionOf({ kind, path }: NamedTemplate): string {
  try {
    const text = readSource(path);
    const description =
      kind === 'json' ? checkTemplate(parseTemplate(text)).description : /\{\{!\s*(.*?)\s*\}\}/s.exec(text)?.[1];
    return `${kind === 'mustache' ? 'For jtx render: ' : ''}${description ?? path}`;
  } catch (error) {
    if (!(error instanceof JtxError)) throw error;
    return `(${path} is faulty: ${error.message})`;
  }
}

function list({ names }: { names?: boolean }): Promise<void> {
  const templates = namedTemplates().sort((a, b) => a.kind.localeCompare(b.kind) || (a.name < b.name ? -1 : 1));
  const width = Math.max(...templates.map(({ name }) => name.length));
  const lines = templates.map((template) =>
    names ? template.name : `${template.name.padEnd(width)}  ${descriptionOf(template)}`,
  );
  return writeText(printableLines(lines));
}

export function listCommand(command: Command): Command {
  return command
    .description('list the templates that -t finds by name')
    .option('--names', 'only their names')
    .action(list);
}
