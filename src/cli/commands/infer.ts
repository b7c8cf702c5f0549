import type { Command } from 'commander';
import { formatJson } from '../../authoring/format.js';
import { infer } from '../../authoring/infer/infer.js';
import type { SourceName } from '../../template/tree.js';
import { examples, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, type Input, inputsOf } from '../io/inputs.js';

async function draft(
  files: string[],
  flags: { from?: SourceName; lenient?: boolean; encoding?: string; output?: string },
): Promise<void> {
  const inputs = inputsOf(files);
  const [first] = inputs as [Input];
  const samples: Uint8Array[] = [];
  for (const input of inputs)
    samples.push(await about(input, () => Buffer.concat(Array.from(input.bytes(), (chunk) => Buffer.from(chunk)))));
  const template = await about(first, () =>
    formatJson(infer(samples, { ...flags, warn: first.warn, origins: inputs })),
  );
  await writeText(`${template}\n`, flags.output);
}

export function inferCommand(command: Command): Command {
  return withFlags(command, ['from', 'lenient', 'encoding', 'output'])
    .description('draft a template from samples')
    .argument('[files...]', 'samples of one kind: XML, JSON, CSV or the output of a command; standard input by default')
    .addHelpText('after', examples('jtx infer export.xml > orders.json', 'docker ps | jtx infer'))
    .action(draft);
}
