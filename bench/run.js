// usage: node bench/run.js [--data DIR] [--runs N] [JOB...]
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { parseArgs } from 'node:util';
import { inputIn } from './inputs.js';
import { BASKETS, JOBS } from './jobs.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string', default: `${tmpdir()}/jtx-bench` }, runs: { type: 'string', default: '3' } },
});
const [output, usage] = [`${values.data}/output`, `${values.data}/usage`];
// Node reads that file of certificates at every start, which would hide the difference between it and jtx.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

const isInstalled = (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Gives the seconds that a command took. */
function timed(command, input, onStdin) {
  const stdio = [onStdin ? openSync(input, 'r') : 'ignore', openSync(output, 'w'), 'inherit'];
  const start = performance.now();
  const { status } = spawnSync(command[0], [...command.slice(1), ...(onStdin ? [] : [input])], { stdio, env });
  const seconds = (performance.now() - start) / 1000;
  for (const file of stdio) if (typeof file === 'number') closeSync(file);
  if (status !== 0) throw new Error(`${command.join(' ')} failed`);
  return seconds;
}

function digest(view) {
  const records = view ? `jq -c 'if type == "array" then .[] else . end | ${view}'` : 'cat';
  const sum = execFileSync('bash', ['-o', 'pipefail', '-c', `${records} "$0" | cksum`, output], { encoding: 'utf8' });
  if (sum.trim().endsWith(' 0')) throw new Error('an output is empty');
  return sum;
}

function runJob(
  name,
  { input, path = inputIn(values.data, input), view, onStdin, runs = values.runs, contenders, silent = [] },
) {
  const rows = Object.entries(contenders).map(([label, command]) => ({ label, command, times: [] }));
  const present = rows.filter(({ command }) => isInstalled(command[0]));
  let agreed;
  for (const row of present) {
    timed(['time', '-f', '%M', '-o', usage, ...row.command], path, onStdin);
    row.megabytes = Number(readFileSync(usage, 'utf8')) / 1024;
    if (silent.includes(row.label)) continue;
    const sum = digest(view);
    agreed ??= sum;
    if (sum !== agreed) throw new Error(`${name}: the output of ${row.label} differs`);
  }
  // Contenders take turns, so that a busy spell on the machine costs them alike.
  for (let run = 0; run < runs; run++)
    for (const { command, times } of present) times.push(timed(command, path, onStdin));
  for (const { label, times, megabytes } of rows) {
    const seconds = median(times);
    const figures = seconds
      ? [seconds.toFixed(seconds < 1 ? 3 : 2), (seconds / median(rows[0].times)).toFixed(2), megabytes.toFixed(0)]
      : ['not installed', '', ''];
    console.log(`| ${[name, label, ...figures].join(' | ')} |`);
  }
  return median(rows.at(-1).times) / median(rows[0].times);
}

const chosen = positionals.length > 0 ? positionals.flatMap((name) => BASKETS[name] ?? name) : Object.keys(JOBS);
const unknown = chosen.find((name) => !Object.hasOwn(JOBS, name));
if (unknown || !isInstalled('jq') || spawnSync('time', ['--version']).status !== 0) {
  console.error(
    `The benchmark needs jq and GNU time. Its jobs are ${Object.keys({ ...BASKETS, ...JOBS }).join(', ')}.`,
  );
  process.exit(2);
}
mkdirSync(values.data, { recursive: true });
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
console.log('| Job | Program | Seconds | Time ÷ jtx | Peak MB |\n|---|---|--:|--:|--:|');
const ratios = new Map(chosen.map((name) => [name, runJob(name, JOBS[name])]));
for (const [basket, names] of Object.entries(BASKETS)) {
  const mean = names.reduce((product, name) => product * ratios.get(name), 1) ** (1 / names.length);
  if (mean) console.log(`\nThe geometric mean of ${basket} is ${mean.toFixed(2)}.`);
}
for (const file of [output, usage]) rmSync(file);
