import { type Command, InvalidArgumentError } from 'commander';
import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { join, type Side } from '../../output/join.js';
import { examples, JSON_OUTPUT_FLAGS, jsonWriter, type OutputFlags, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, forEachJson, inputAt, isStandardInput } from '../io/inputs.js';

type Pair = [left: string, right: string];

interface Flags extends OutputFlags {
  on: Pair[];
  left?: boolean;
  encoding?: string;
}

function keyPair(text: string, earlier: Pair[] = []): Pair[] {
  const [, left, right] = /^([^=]+)(?:=(.+))?$/s.exec(text) ?? [];
  if (left === undefined)
    throw new InvalidArgumentError('Write it as LEFT=RIGHT, or as one name that both sides have.');
  return [...earlier, [left, right ?? left]];
}

function joinFiles(leftPath: string, rightPath: string, flags: Flags): Promise<void> {
  if (isStandardInput(leftPath) && isStandardInput(rightPath))
    throw new JtxError('USAGE', 'only one side can be standard input', { hint: 'Name a file for the other.' });
  return writingTo(flags.output, async (destination) => {
    const read = async (path: string, side: 0 | 1): Promise<Side> => {
      const input = inputAt(path);
      const values: Value[] = [];
      await about(input, () => forEachJson(input, flags, destination, ({ value }) => values.push(value)));
      return { file: input.name, values, fields: flags.on.map((pair) => pair[side]) };
    };
    const rows = join(await read(leftPath, 0), await read(rightPath, 1), flags.left ?? false);
    const writer = jsonWriter(flags, destination);
    writer.open('list');
    for (const row of rows) writer.value(row);
    writer.close();
  });
}

export function joinCommand(command: Command): Command {
  command
    .requiredOption('--on <left=right>', 'the fields that must be equal; repeat it for a key of several', keyPair)
    .option('--left', 'keep left rows that have no partner');
  return withFlags(command, ['encoding', ...JSON_OUTPUT_FLAGS])
    .description('join two lists of objects on a key')
    .argument('<left>', 'a JSON file, or - for standard input')
    .argument('<right>', 'likewise')
    .addHelpText('after', examples('jtx -t orders.json export.xml | jtx join - payments.json --on id=order_id --left'))
    .action(joinFiles);
}
