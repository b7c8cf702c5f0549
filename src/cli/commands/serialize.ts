import type { Command } from 'commander';
import { readRules } from '../../output/serialize/rules.js';
import { serializeValue } from '../../output/serialize/serialize.js';
import type { InvalidChars } from '../../output/xml-characters.js';
import { parseTemplate } from '../../template/parse.js';
import { syntaxOf } from '../../template/syntax.js';
import { examples, isPretty, type OutputFlags, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, forEachJson, inputsOf, readSource } from '../io/inputs.js';

interface Flags extends OutputFlags {
  rules?: string;
  invalidChars?: InvalidChars;
  slurp?: boolean;
  encoding?: string;
}

function serialize(files: string[], flags: Flags): Promise<void> {
  const rules = readRules(
    flags.rules === undefined ? syntaxOf({}) : parseTemplate(readSource(flags.rules), flags.rules),
  );
  const inputs = inputsOf(files);
  return writingTo(flags.output, async (destination) => {
    const settings = { pretty: isPretty(flags, destination), invalidChars: flags.invalidChars };
    for (const input of inputs) {
      await about(input, () =>
        forEachJson(input, flags, destination, ({ value }) =>
          destination.write(`${serializeValue(value, rules, settings)}\n`),
        ),
      );
    }
  });
}

export function serializeCommand(command: Command): Command {
  command.option('--rules <file>', 'how each type and member is written');
  return withFlags(command, ['invalidChars', 'slurp', 'encoding', 'pretty', 'compact', 'output'])
    .description('turn JSON into XML by rules, with no template')
    .argument('[file...]', 'JSON; standard input by default')
    .addHelpText('after', examples('jtx serialize --rules soap.json request.json'))
    .action(serialize);
}
