import type { Command } from 'commander';
import { selectionJob } from '../../authoring/select.js';
import type { TemplateOptions } from '../../sources/prepare.js';
import { examples, JSON_OUTPUT_FLAGS, type OutputFlags, SOURCE_FLAGS, withFlags } from '../flags.js';
import { transform } from './transform.js';

export function selectCommand(command: Command): Command {
  return withFlags(command, [...SOURCE_FLAGS, 'strict', 'exact', ...JSON_OUTPUT_FLAGS])
    .description('list all matches of one selector')
    .argument('<selector>', "an XPath, a JSONPath, a pattern, a /regex/ or a workbook's @column, with any filters")
    .argument('[file...]', 'standard input by default')
    .addHelpText('after', examples("jtx select '//order/@id' export.xml", "ifconfig | jtx select 'mtu {:int}'"))
    .action((selector: string, files: string[], flags: TemplateOptions & OutputFlags) =>
      transform(selectionJob(selector, flags), files, flags),
    );
}
