import type { Command } from 'commander';
import { autoCommand } from './auto.js';
import { completionCommand } from './completion.js';
import { explainCommand } from './explain.js';
import { inferCommand } from './infer.js';
import { joinCommand } from './join.js';
import { listCommand } from './list.js';
import { ntcCommand } from './ntc.js';
import { playCommand } from './play.js';
import { renderCommand } from './render.js';
import { selectCommand } from './select.js';
import { serializeCommand } from './serialize.js';
import { showCommand } from './show.js';
import { testCommand } from './test.js';

export function allCommands(): Record<string, (command: Command) => Command> {
  return {
    auto: autoCommand,
    select: selectCommand,
    render: renderCommand,
    serialize: serializeCommand,
    join: joinCommand,
    ntc: ntcCommand,
    list: listCommand,
    show: showCommand,
    infer: inferCommand,
    test: testCommand,
    explain: explainCommand,
    play: playCommand,
    completion: completionCommand,
  };
}
