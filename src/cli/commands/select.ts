import type { Command } from 'commander';
import { selectionJob } from '../../authoring/select.js';
import { JtxError } from '../../base/errors.js';
import type { TemplateOptions } from '../../sources/prepare.js';
import { examples, JSON_OUTPUT_FLAGS, SOURCE_FLAGS, withFlags } from '../flags.js';
import { IS_WINDOWS } from '../io/system.js';
import { transform } from '../transform.js';
import type { OutputFlags } from '../writer.js';

function select(selector: string, files: string[], flags: TemplateOptions & OutputFlags): Promise<void> {
  // XPath would take the quoted selector for a string, and give it as the result.
  if (IS_WINDOWS && /^'[^']*'$/.test(selector))
    throw new JtxError('USAGE', `the selector ${selector} is in single quotes, which cmd.exe does not remove`, {
      hint: 'Use double quotes.',
    });
  return transform(selectionJob(selector, flags), files, flags);
}

export function selectCommand(command: Command): Command {
  return withFlags(command, [...SOURCE_FLAGS, 'strict', 'exact', ...JSON_OUTPUT_FLAGS])
    .description('list all matches of one selector')
    .argument('<selector>', "an XPath, a JSONPath, a pattern, a /regex/ or a workbook's @column, with any filters")
    .argument('[file...]', 'standard input by default')
    .addHelpText('after', examples("jtx select '//order/@id' export.xml", "ifconfig | jtx select 'mtu {:int}'"))
    .action(select);
}
