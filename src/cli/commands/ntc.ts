import type { Command } from 'commander';
import { JtxError } from '../../base/errors.js';
import { within } from '../../lookup/within.js';
import type { TemplateOptions } from '../../sources/prepare.js';
import { chooseTemplates } from '../../textfsm/index-file.js';
import { textFsmJob } from '../../textfsm/job.js';
import { faultAt } from '../../textfsm/lines.js';
import { type Fsm, parseFsm } from '../../textfsm/template.js';
import { examples, JSON_OUTPUT_FLAGS, withFlags } from '../flags.js';
import { readSource } from '../io/inputs.js';
import { leadsOutside } from '../io/paths.js';
import { transform } from '../transform.js';
import type { OutputFlags } from '../writer.js';

type Flags = TemplateOptions & OutputFlags & { templates?: string };

function ntc(platform: string, command: string, files: string[], flags: Flags): Promise<void> {
  const folder = flags.templates ?? process.env.NTC_TEMPLATES_DIR;
  if (!folder) {
    throw new JtxError('USAGE', 'no folder of templates was given', {
      hint: 'Pass --templates DIR, or set NTC_TEMPLATES_DIR, to the folder of ntc-templates that holds "index".',
    });
  }
  const index = within(folder, 'index');
  const { names, at } = chooseTemplates(readSource(index), index, platform, command);
  const templates = names.map((name) => {
    const path = within(folder, name);
    if (leadsOutside(folder, path)) throw faultAt(at, `${name} is outside the folder of the index`, 'Move it there.');
    return parseFsm(readSource(path), path);
  });
  return transform(textFsmJob(templates as [Fsm], flags), files, flags);
}

export function ntcCommand(command: Command): Command {
  command.option('--templates <dir>', 'the folder that holds the index; by default $NTC_TEMPLATES_DIR');
  return withFlags(command, ['encoding', 'member', 'exact', ...JSON_OUTPUT_FLAGS])
    .description("read a network device's output with the TextFSM templates that an index names for it")
    .argument('<platform>', 'such as cisco_ios')
    .argument('<command>', "such as 'show version', or an abbreviation of it")
    .argument('[file...]', 'standard input by default')
    .addHelpText('after', examples("jtx ntc cisco_ios 'sh ip int br' --templates ntc_templates/templates out.txt"))
    .action(ntc);
}
