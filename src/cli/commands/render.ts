import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { type Command, Option } from 'commander';
import { JtxError } from '../../base/errors.js';
import { within } from '../../lookup/within.js';
import { ESCAPES } from '../../output/render/escapes.js';
import { TABLE_NAME } from '../../output/render/one-pass.js';
import { drafter, type RenderOptions } from '../../output/render/render.js';
import type { MustacheText } from '../../output/render/tokens.js';
import { examples, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, type InputFlags, inputsOf, readSource } from '../io/inputs.js';
import { leadsOutside } from '../io/paths.js';
import { renderRoots } from '../io/render-roots.js';
import { selectionOf } from '../io/selection.js';
import { withFile } from '../io/system.js';
import { type TemplateFlags, templateText } from '../templates.js';

interface Flags extends TemplateFlags, InputFlags, RenderOptions {
  select?: string;
  partials?: string;
  slurp?: boolean;
  encoding?: string;
  output?: string;
}

function partialsIn(folder: string | undefined): (name: string) => MustacheText | undefined {
  if (folder === undefined) return () => undefined;
  const root = withFile(folder, 'read', () => realpathSync.native(folder));
  const known = new Map<string, MustacheText | undefined>();
  const read = (name: string): MustacheText | undefined => {
    const named = within(root, `${name}.mustache`);
    const exists = existsSync(named);
    const path = exists ? realpathSync.native(named) : named;
    if (leadsOutside(root, path)) {
      throw new JtxError('TEMPLATE_INVALID', `the partial ${name} is outside the folder ${folder}`, {
        hint: 'Move it there, or name a folder that holds it with --partials.',
      });
    }
    return exists ? { text: readSource(path), file: relative('.', path) } : undefined;
  };
  return (name) => {
    if (!known.has(name)) known.set(name, read(name));
    return known.get(name);
  };
}

async function render(files: string[], flags: Flags): Promise<void> {
  const template = templateText(flags, 'mustache');
  const draft = drafter(template, partialsIn(flags.partials ?? (template.path && dirname(template.path))), flags);
  const selection = flags.select === undefined ? undefined : selectionOf(flags.select);
  const reading = { ...flags, selection, wantsColumns: TABLE_NAME.test(template.text) };
  const inputs = inputsOf(files, flags);
  await writingTo(flags.output, async (destination) => {
    let endsLine = true;
    for (const input of inputs) {
      await about(input, () =>
        renderRoots(input, reading, draft, destination, ({ spool, last }) => {
          if (last === '') return;
          // Each JSON value gets lines of its own, or the outputs of JSON Lines would run together.
          if (!endsLine) destination.write('\n');
          spool.moveTo(destination);
          endsLine = last.endsWith('\n');
        }),
      );
    }
    if (!endsLine && template.path === undefined) destination.write('\n');
  });
}

export function renderCommand(command: Command): Command {
  withFlags(command, ['template', 'expression'])
    .option('--select <jsonpath>', 'make the list of matches the root')
    .option('--flatten', 'give the nested values of each item dotted names, such as who.name')
    .option('--partials <dir>', "the folder of NAME.mustache partials; by default the template's")
    .addOption(
      new Option('--escape <mode>', "how values are escaped; by default from the template's name, else xml").choices(
        ESCAPES,
      ),
    )
    .option('--strict', 'fail on an unknown variable or partial');
  return withFlags(command, ['var', 'invalidChars', 'slurp', 'encoding', 'member', 'output'])
    .description('turn JSON into XML or other text with a Mustache template')
    .argument('[file...]', 'JSON; standard input by default')
    .addHelpText(
      'after',
      examples(
        'jtx render -t report.xml.mustache orders.json',
        'df | jtx -t df | jtx render -t table.txt',
        'jtx render -t table.csv --flatten --slurp events.jsonl',
        `jtx render -e '<ids>{{#.}}<id>{{id}}</id>{{/.}}</ids>' orders.json`,
      ),
    )
    .action(render);
}
