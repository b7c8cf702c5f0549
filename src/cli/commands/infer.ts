import type { Command } from 'commander';
import { type Candidate, isForXml, outline } from '../../authoring/candidate.js';
import { fitting } from '../../authoring/fit.js';
import { formatJson } from '../../authoring/format.js';
import { infer } from '../../authoring/infer/infer.js';
import { inferSheets } from '../../authoring/infer/rows.js';
import type { TextSample } from '../../authoring/infer/trial.js';
import type { SourceName } from '../../template/check/tree.js';
import { sheetSample } from '../../workbook/documents.js';
import { examples, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, allBytes, type Input, type InputFlags, inputsOf } from '../io/inputs.js';
import { isTerminal, STDERR } from '../io/system.js';
import { noteAbout } from '../report.js';
import { bundledTemplates } from '../templates.js';

async function draft(
  files: string[],
  flags: { from?: SourceName; lenient?: boolean; encoding?: string; output?: string } & InputFlags,
): Promise<void> {
  const inputs: Input[] = [];
  const samples: Uint8Array[] = [];
  const sheets: TextSample[] = [];
  for (const input of inputsOf(files, flags)) {
    const { zipped: { office } = {}, warn } = input;
    const text = office && (await about(input, () => sheetSample(office, warn)));
    if (text) sheets.push({ text, warn });
    samples.push(text ? Buffer.from(text) : await about(input, () => allBytes(input)));
    inputs.push({ ...input, zipped: undefined });
  }
  const [first] = inputs as [Input];
  if (sheets.length === samples.length)
    return writeText(`${await about(first, () => formatJson(inferSheets(sheets)))}\n`, flags.output);
  const template = await about(first, () =>
    formatJson(infer(samples, { ...flags, warn: first.warn, origins: inputs })),
  );
  // A template for XML may fit and yet leave much out, so it is only suggested to a person, never to a script's log.
  const isWatched = isTerminal(STDERR);
  const isWorthSaying = (candidate: Candidate): boolean => isWatched || !isForXml(outline(candidate));
  const templates = flags.from === 'json' ? [] : bundledTemplates();
  const fits = samples
    .reduce((left, sample) => {
      const names = fitting(sample, left, flags.encoding);
      return left.filter(({ name }) => names.includes(name));
    }, templates)
    .filter(isWorthSaying);
  if (fits.length > 0)
    noteAbout(first.name, `a bundled template already fits: ${fits.map(({ name }) => `jtx -t ${name}`).join(', or ')}`);
  await writeText(`${template}\n`, flags.output);
}

export function inferCommand(command: Command): Command {
  return withFlags(command, ['from', 'lenient', 'encoding', 'member', 'output'])
    .description('draft a template from samples')
    .argument(
      '[files...]',
      'samples of one kind: XML, JSON, CSV, .xlsx or the output of a command; standard input by default',
    )
    .addHelpText('after', examples('jtx infer export.xml > orders.json', 'docker ps | jtx infer'))
    .action(draft);
}
