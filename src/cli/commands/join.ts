import { type Command, InvalidArgumentError } from 'commander';
import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { type JoinOptions, join, Side } from '../../output/join.js';
import { examples, JSON_OUTPUT_FLAGS, withFlags } from '../flags.js';
import { writingTo } from '../io/destination.js';
import { about, inputsAt, isStandardInput, nameOf } from '../io/inputs.js';
import { forEachPart } from '../io/parts.js';
import { SpilledList } from '../io/spilled-list.js';
import { warnAbout } from '../report.js';
import { jsonWriter, type OutputFlags } from '../writer.js';

type KeyNames = [left: string, right: string];

interface Flags extends OutputFlags, JoinOptions {
  on: KeyNames[];
  encoding?: string;
}

function keyPair(text: string, earlier: KeyNames[] = []): KeyNames[] {
  const [, left, right] = /^([^=]+)(?:=(.+))?$/s.exec(text) ?? [];
  if (left === undefined)
    throw new InvalidArgumentError('Write it as LEFT=RIGHT, or as one name that both sides have.');
  return [...earlier, [left, right ?? left]];
}

function joinFiles(leftPath: string, rightPath: string, flags: Flags): Promise<void> {
  if (isStandardInput(leftPath) && isStandardInput(rightPath))
    throw new JtxError('USAGE', 'only one side can be standard input', { hint: 'Name a file for the other.' });
  return writingTo(flags.output, async (destination) => {
    const read = async (path: string, at: 0 | 1, store: Pick<SpilledList, 'add' | 'batches'>): Promise<Side> => {
      const side = new Side(
        nameOf(path),
        flags.on.map((pair) => pair[at]),
        () => store.batches(),
      );
      const items = (rows: Value[], weight: number): void => {
        side.note(rows);
        store.add(rows, weight);
      };
      for (const input of inputsAt(path, {}))
        await about(input, () => forEachPart(input, flags, destination, { items }));
      return side;
    };
    // The left side is put by, so that a fault in either input is found before a row is written.
    const spilled = new SpilledList();
    try {
      const held: Value[][] = [];
      const left = await read(leftPath, 0, spilled);
      const right = await read(rightPath, 1, { add: (rows) => held.push(rows), batches: () => held });
      const writer = jsonWriter(flags, destination);
      writer.open('list');
      for (const row of join(left, right, flags, warnAbout(nameOf(rightPath)))) writer.value(row);
      writer.close();
    } finally {
      spilled.close();
    }
  });
}

export function joinCommand(command: Command): Command {
  command
    .requiredOption('--on <left=right>', 'the fields that must be equal; repeat it for a key of several', keyPair)
    .option('--left', 'keep left rows that have no partner')
    .option('--prefix <text>', "put this before the right side's fields, and give them to every row");
  return withFlags(command, ['encoding', ...JSON_OUTPUT_FLAGS])
    .description('join two lists of objects on a key')
    .argument('<left>', 'a JSON file, or - for standard input')
    .argument('<right>', 'likewise')
    .addHelpText('after', examples('jtx -t orders.json export.xml | jtx join - payments.json --on id=order_id --left'))
    .action(joinFiles);
}
