import { type Command, Option } from 'commander';
import type { InvalidChars } from '../../base/options.js';
import type { Value } from '../../base/value.js';
import { keyWriter } from '../../output/serialize/keys.js';
import { readRules } from '../../output/serialize/rules.js';
import { serializeValue, wantsKeys } from '../../output/serialize/serialize.js';
import { parseTemplate } from '../../template/read/parse.js';
import { syntaxOf } from '../../template/read/syntax.js';
import { examples, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, forEachJson, type InputFlags, inputsOf, readSource } from '../io/inputs.js';
import { isPretty, type OutputFlags } from '../writer.js';

interface Flags extends InputFlags, OutputFlags {
  rules?: string;
  keys?: boolean;
  root?: string;
  invalidChars?: InvalidChars;
  slurp?: boolean;
  encoding?: string;
}

function serialize(files: string[], flags: Flags): Promise<void> {
  const rules = readRules(
    flags.rules === undefined ? syntaxOf({}) : parseTemplate(readSource(flags.rules), flags.rules),
  );
  const inputs = inputsOf(files, flags);
  return writingTo(flags.output, async (destination) => {
    const settings = { pretty: isPretty(flags, destination), invalidChars: flags.invalidChars };
    const byKeys = flags.keys || flags.root !== undefined;
    const write = byKeys ? keyWriter(flags.root, settings) : (value: Value) => serializeValue(value, rules, settings);
    let mayWarn = !byKeys && flags.rules === undefined;
    for (const input of inputs) {
      await about(input, () =>
        forEachJson(input, flags, destination, ({ value }) => {
          destination.write(`${write(value)}\n`);
          if (!mayWarn || !wantsKeys(value)) return;
          mayWarn = false;
          input.warn('with no rules, keys are dropped. Pass --keys to name elements after them.');
        }),
      );
    }
  });
}

export function serializeCommand(command: Command): Command {
  command
    .option('--rules <file>', 'how each type and member is written')
    .addOption(new Option('--keys', 'name elements after keys').conflicts('rules'))
    .addOption(new Option('--root <name>', 'wrap the output in this element; implies --keys').conflicts('rules'));
  return withFlags(command, ['invalidChars', 'slurp', 'encoding', 'member', 'pretty', 'compact', 'output'])
    .description('turn JSON into XML by key names or by rules, with no template')
    .argument('[file...]', 'JSON; standard input by default')
    .addHelpText(
      'after',
      examples('jtx serialize --keys --root orders orders.json', 'jtx serialize --rules soap.json request.json'),
    )
    .action(serialize);
}
