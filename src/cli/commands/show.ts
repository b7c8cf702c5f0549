import type { Command } from 'commander';
import { findTemplate } from '../../lookup/templates.js';
import { examples } from '../flags.js';
import { writeText } from '../io/destination.js';
import { readSource } from '../io/inputs.js';

export function showCommand(command: Command): Command {
  return command
    .description("print a template's source")
    .argument('<name>', 'a name from jtx list')
    .addHelpText('after', examples('jtx show df > my-df.json'))
    .action((name: string) => writeText(readSource(findTemplate(name))));
}
