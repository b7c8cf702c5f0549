import type { Command } from 'commander';
import type { TemplateOptions } from '../../sources/prepare.js';
import { examples, JSON_OUTPUT_FLAGS, SOURCE_FLAGS, withFlags } from '../flags.js';
import { jobFor } from '../job.js';
import { runCommand } from '../run/run.js';
import type { TemplateFlags } from '../templates.js';
import { transform } from '../transform.js';
import type { OutputFlags } from '../writer.js';
/** `runArguments` are those of the command that `--run` names. */
export function transformCommand(command: Command, runArguments: string[] = []): Command {
  return withFlags(command, [
    'template',
    'expression',
    ...SOURCE_FLAGS,
    'literalChar',
    'strict',
    'exact',
    'concat',
    'fileField',
    ...JSON_OUTPUT_FLAGS,
    'run',
  ])
    .description(
      'Turn XML, command output or JSON into JSON. A template looks like the JSON you want, with a selector where each value goes.',
    )
    .usage(
      '(-t TEMPLATE | -e TEXT) [options] [FILE...]\n       jtx [options] --run COMMAND [ARGUMENT...]\n       jtx COMMAND [options]',
    )
    .argument('[file...]', 'the inputs, each giving one result unless --concat joins them; standard input by default')
    .addHelpText(
      'after',
      examples(
        'ifconfig | jtx -t ifconfig',
        'jtx --run df -h',
        `jtx -e '["//order", {id: "@id => int", name: "customer/name"}]' export.xml`,
        `ip route | jtx -e '["{net} via {gateway:ip} dev {device}"]'`,
        `jtx -e '["$.items[*]", {name: "metadata.name"}]' pods.json`,
        'tail -f access.log | jtx -t access-log --lines',
        'jtx -t passwd --concat --file-field host hosts/*',
        'jtx infer export.xml > orders.json',
        'jtx -t orders.json export.xml | jtx render -t table.html',
      ),
    )
    .action((files: string[], flags: TemplateFlags & TemplateOptions & OutputFlags & { run?: string }) =>
      flags.run === undefined
        ? transform(jobFor(flags), files, flags)
        : runCommand([flags.run, ...runArguments], files, flags),
    );
}
