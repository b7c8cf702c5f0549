import childProcess from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { packageFile } from '../../lookup/files.js';
import { bundledFiles } from '../../lookup/templates.js';
import { decodeInput, workbookInput } from '../../playground/decode.js';
import type { Options, PageData, PlayInput } from '../../playground/setup.js';
import { examples, withFlags } from '../flags.js';
import { writeText } from '../io/destination.js';
import { about, allBytes, type InputFlags, inputsAt, isStandardInput, nameOf } from '../io/inputs.js';
import { isTerminal, STDIN, STDOUT, withFile } from '../io/system.js';
import { warnAbout } from '../report.js';
import { jtxTemplateText, type TemplateFlags } from '../templates.js';

interface Flags extends TemplateFlags, Options, InputFlags {
  encoding?: string;
  output?: string;
}

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

async function inputFor(file: string | undefined, { from, encoding, member }: Flags): Promise<PlayInput | undefined> {
  if (file === undefined && isTerminal(STDIN)) return undefined;
  const path = file ?? '-';
  let first: PlayInput | undefined;
  for (const input of inputsAt(path, { member })) {
    if (first) {
      warnAbout(nameOf(path))(`the page takes one file, so ${first.member} is used. Choose another with --member.`);
      break;
    }
    const { zipped, warn } = input;
    const own = await about(input, () =>
      zipped?.office
        ? workbookInput(zipped, zipped.office)
        : { text: decodeInput(allBytes(input), { from, encoding, warn }) },
    );
    first = { ...own, member: zipped?.path };
    if (!isStandardInput(path)) first = { ...first, file: path, encoding };
  }
  return first?.file === undefined && first?.text === '' ? undefined : first;
}

function pageWith(data: PageData): string {
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return readFileSync(packageFile('dist/playground.html'))
    .toString()
    .replace(/(?<=id="data">)null/, () => json);
}

/** The page holds the input, which may be private. */
function writePrivately(page: string): string {
  return withFile(os.tmpdir(), 'write', () => {
    const path = join(mkdtempSync(join(os.tmpdir(), 'jtx-')), 'play.html');
    writeFileSync(path, page, { mode: 0o600 });
    return path;
  });
}

async function play(file: string | undefined, flags: Flags): Promise<void> {
  const { template, expression, encoding, member, output, ...options } = flags;
  const page = pageWith({
    template: (template ?? expression) === undefined ? undefined : jtxTemplateText(flags).text,
    input: await inputFor(file, flags),
    options,
    bundled: bundledFiles(),
  });
  if (output !== undefined) return writeText(page, output);
  const path = writePrivately(page);
  await writeText(`${path}\n`);
  if (!isTerminal(STDOUT)) return;
  // With no opener, the printed path has to do.
  childProcess
    .spawn(OPENERS[process.platform] ?? 'xdg-open', [path], { detached: true, stdio: 'ignore' })
    .on('error', () => {});
}

export function playCommand(command: Command): Command {
  return withFlags(command, [
    'template',
    'expression',
    'from',
    'var',
    'lenient',
    'slurp',
    'encoding',
    'member',
    'strict',
    'exact',
  ])
    .description('write a template in your browser, on a page that makes no request')
    .argument('[file]', 'an input; or pipe one in')
    .option('-o, --output <page>', 'write the page to this file, and do not open it')
    .addHelpText('after', examples('ip route | jtx play', 'jtx play -t orders.json export.xml'))
    .action(play);
}
