// The output of nine commands, for the basket beside jc. Each has a head, and a record for each number.
import { vary } from './vary.js';

const pick = (id, salt, choices) => choices[vary(id, salt, choices.length)];
const left = (value, width) => String(value).padEnd(width);
const right = (value, width) => String(value).padStart(width);
const two = (id, salt, limit) => String(vary(id, salt, limit)).padStart(2, '0');
const hex = (id, length) =>
  Array.from({ length: length / 4 }, (_, at) => (0x1000 + vary(id, at, 0xefff)).toString(16)).join('');
const user = (id) => pick(id, 1, ['root', 'root', 'ann', 'www-data', 'postgres']);
const word = (id, salt) =>
  pick(id, salt, ['kiln', 'glaze', 'clay', 'wheel', 'slip', 'oxide', 'cone']) + vary(id, salt + 9, 900);
const path = (id) => `/usr/${pick(id, 2, ['lib', 'share', 'local/lib'])}/${word(id, 3)}/${word(id, 4)}`;
const address = (id, salt) => `198.51.100.${vary(id, salt, 250)}:${1024 + vary(id, salt + 1, 60_000)}`;
const clock = (id) => `${two(id, 5, 24)}:${two(id, 6, 60)}`;

/** By the name of the bundled template. `parser` is jc's name for it, and `view` what both must agree on. */
export const COMMANDS = {
  ps: {
    view: '[.user, .pid, .vsz, .command]',
    head: 'USER         PID %CPU %MEM    VSZ   RSS TTY      STAT START   TIME COMMAND\n',
    record(id) {
      const shares = [7, 8].map((salt) => right((vary(id, salt, 90) / 10).toFixed(1), 4)).join(' ');
      // One size in fifty is too wide, and pushes the rest.
      const sizes = `${right(vary(id, 9, id % 50 ? 999_999 : 9e6), 6)} ${right(vary(id, 10, 99_999), 5)}`;
      const state = `${left(pick(id, 11, ['?', '?', 'pts/0']), 8)} ${left(pick(id, 12, ['S', 'Ss', 'R+', 'I<']), 4)}`;
      return `${left(user(id), 8)} ${right(id, 7)} ${shares} ${sizes} ${state} ${clock(id)}   0:${two(id, 13, 60)} ${path(id)} --${word(id, 14)}\n`;
    },
  },
  lsof: {
    view: '[.command, .pid, .fd, .name]',
    head: 'COMMAND      PID     USER   FD       TYPE             DEVICE SIZE/OFF    NODE NAME\n',
    record: (id) =>
      `${left(word(id >> 4, 2), 9)} ${right(1 + (id >> 4), 6)} ${right(user(id >> 4), 8)} ${pick(id, 3, [' cwd ', ' mem ', '   3u', '  12r'])}  ` +
      `${right(pick(id, 4, ['REG', 'DIR']), 8)} ${right('254,1', 18)} ${right(vary(id, 5, 9e6), 8)} ${right(vary(id, 6, 9e6), 7)} ${path(id)}\n`,
  },
  ls: {
    view: '[.filename, .flags, .owner, .size]',
    head: 'total 4096\n',
    record: (id) =>
      `${pick(id, 2, ['-rw-r--r--', 'drwxr-xr-x'])} ${right(1 + vary(id, 3, 20), 2)} ${left(user(id), 8)} staff ${right(vary(id, 4, 9e5), 6)} ` +
      `Mar ${right(1 + vary(id, 7, 28), 2)} ${clock(id)} ${word(id, 8)}.txt\n`,
  },
  netstat: {
    view: '[.local_address, .foreign_port_num, .state]',
    head: 'Active Internet connections (w/o servers)\nProto Recv-Q Send-Q Local Address           Foreign Address         State\n',
    record: (id) =>
      `tcp   ${right(vary(id, 1, 9), 6)}      0 ${left(address(id, 2), 23)} ${left(address(id, 4), 23)} ${pick(id, 6, ['ESTABLISHED', 'TIME_WAIT'])}\n`,
  },
  dpkg: {
    parser: 'dpkg-l',
    view: '[.name, .version, .description]',
    head: `||/ Name                 Version          Architecture Description\n+++-${[20, 16, 12, 30].map((width) => '='.repeat(width)).join('-')}\n`,
    record: (id) =>
      `${pick(id, 1, ['ii', 'ii', 'ii', 'rc'])}  ${left(`lib${word(id, 2)}`, 20)} ${left(`${vary(id, 3, 9)}.${vary(id, 4, 40)}-1`, 16)} ` +
      `${left(pick(id, 5, ['amd64', 'all']), 12)} tools for ${word(id, 6)} and ${word(id, 7)}\n`,
  },
  du: { view: '[.size, .name]', record: (id) => `${4 * vary(id, 1, 9000)}\t${path(id)}\n` },
  'git-log': {
    view: '[.commit, .author_email, .message]',
    record: (id) =>
      `commit ${hex(id, 40)}\nAuthor: ${user(id)} <${user(id)}@example.org>\nDate:   Fri Mar 1 ${clock(id)}:00 2024 +0100\n\n` +
      `    Mend the ${word(id, 2)} of ${path(id)}\n\n`,
  },
  ss: {
    view: '[.state, .local_address, .peer_port_num]',
    head: 'Netid State     Recv-Q Send-Q        Local Address:Port          Peer Address:Port\n',
    record: (id) =>
      `tcp   ${left(pick(id, 1, ['ESTAB', 'TIME-WAIT']), 9)} ${left(vary(id, 2, 9), 6)} 0      ${right(address(id, 3), 26)} ${right(address(id, 5), 26)}\n`,
  },
  hashsum: { view: '[.hash, .filename]', record: (id) => `${hex(id, 64)}  ${path(id)}\n` },
};
