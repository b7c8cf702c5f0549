import type { Command } from 'commander';
import { formatJson } from '../../authoring/format.js';
import { infer } from '../../authoring/infer/infer.js';
import type { SourceName } from '../../template/tree.js';
import { examples, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, type Input, inputsOf } from '../io/inputs.js';

async function draft(
  file: string | undefined,
  flags: { from?: SourceName; encoding?: string; output?: string },
): Promise<void> {
  const [input] = inputsOf(file === undefined ? [] : [file]) as [Input];
  const template = await about(input, () => {
    const sample = Buffer.concat(Array.from(input.bytes(), (chunk) => Buffer.from(chunk)));
    return formatJson(infer(sample, { ...flags, warn: input.warn }));
  });
  await writeText(`${template}\n`, flags.output);
}

export function inferCommand(command: Command): Command {
  return withFlags(command, ['from', 'encoding', 'output'])
    .description('draft a template from a sample')
    .argument('[file]', 'XML, JSON, CSV, a table or "label: value" lines; standard input by default')
    .addHelpText('after', examples('jtx infer export.xml > orders.json', 'docker ps | jtx infer'))
    .action(draft);
}
