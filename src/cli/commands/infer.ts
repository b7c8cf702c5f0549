import type { Command } from 'commander';
import { type Candidate, isForXml, outline } from '../../authoring/auto/candidate.js';
import { fitting } from '../../authoring/auto/fit.js';
import { formatJson } from '../../authoring/format.js';
import { infer } from '../../authoring/infer/infer.js';
import type { Listener } from '../../authoring/infer/kept.js';
import { inferSheets } from '../../authoring/infer/rows.js';
import type { TextSample } from '../../authoring/infer/trial.js';
import { type NamedSample, withTests } from '../../authoring/infer/with-tests.js';
import type { SourceName } from '../../template/check/tree.js';
import { sheetSample } from '../../workbook/documents.js';
import { examples, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, allBytes, type Input, type InputFlags, inputsOf } from '../io/inputs.js';
import { isTerminal, STDERR } from '../io/system.js';
import { noteAbout } from '../report.js';
import { bundledTemplates } from '../templates.js';

type Flags = { from?: SourceName; lenient?: boolean; encoding?: string; output?: string; test?: boolean } & InputFlags;

function suggestBundled(name: string, samples: Uint8Array[], flags: Flags): void {
  // A template for XML may fit and yet leave much out, so it is only suggested to a person, never to a script's log.
  const isWorthSaying = (candidate: Candidate): boolean => isTerminal(STDERR) || !isForXml(outline(candidate));
  const templates = flags.from === 'json' ? [] : bundledTemplates();
  const fits = samples
    .reduce((left, sample) => {
      const names = fitting(sample, left, flags.encoding);
      return left.filter(({ name }) => names.includes(name));
    }, templates)
    .filter(isWorthSaying);
  if (fits.length > 0)
    noteAbout(name, `a bundled template already fits: ${fits.map(({ name }) => `jtx -t ${name}`).join(', or ')}`);
}

async function draft(files: string[], flags: Flags): Promise<void> {
  const inputs: (Input & Listener)[] = [];
  const named: NamedSample[] = [];
  const sheets: TextSample[] = [];
  for (const input of inputsOf(files, flags)) {
    const { zipped: { office } = {}, name, warn } = input;
    // That nothing is lost is news only to a person.
    const note = isTerminal(STDERR) ? (message: string) => noteAbout(name, message) : undefined;
    const text = office && (await about(input, () => sheetSample(office, warn)));
    if (text) sheets.push({ text, warn, note });
    named.push({ name, data: text || (await about(input, () => allBytes(input))) });
    inputs.push({ ...input, zipped: undefined, note });
  }
  const [first] = inputs as [Input];
  const samples = named.map(({ data }) => (typeof data === 'string' ? Buffer.from(data) : data));
  const isWorkbook = sheets.length === samples.length;
  const text = await about(first, () => {
    const template = isWorkbook ? inferSheets(sheets) : infer(samples, { ...flags, warn: first.warn, origins: inputs });
    return formatJson(flags.test ? withTests(template, named, flags.encoding) : template);
  });
  if (!isWorkbook) suggestBundled(first.name, samples, flags);
  await writeText(`${text}\n`, flags.output);
}

export function inferCommand(command: Command): Command {
  command.option('--test', 'wrap the draft in a header, with each sample as a test');
  return withFlags(command, ['from', 'lenient', 'encoding', 'member', 'output'])
    .description('draft a template from samples')
    .argument(
      '[files...]',
      'samples of one kind: XML, JSON, CSV, .xlsx or the output of a command; standard input by default',
    )
    .addHelpText('after', examples('jtx infer export.xml > orders.json', 'docker ps | jtx infer'))
    .action(draft);
}
