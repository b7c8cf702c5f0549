import { autoCommand } from './commands/auto.js';
import { completionCommand } from './commands/completion.js';
import { explainCommand } from './commands/explain.js';
import { inferCommand } from './commands/infer.js';
import { joinCommand } from './commands/join.js';
import { listCommand } from './commands/list.js';
import { ntcCommand } from './commands/ntc.js';
import { playCommand } from './commands/play.js';
import { renderCommand } from './commands/render.js';
import { selectCommand } from './commands/select.js';
import { serializeCommand } from './commands/serialize.js';
import { showCommand } from './commands/show.js';
import { testCommand } from './commands/test.js';
import { main } from './main.js';

void main({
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
});
