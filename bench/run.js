// usage: node bench/run.js [--data DIR] [--runs N] [JOB...]
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { parseArgs } from 'node:util';
import { inputIn } from './inputs.js';
import { JOBS } from './jobs.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: 'string', default: `${tmpdir()}/jtx-bench` }, runs: { type: 'string', default: '3' } },
});
const [output, usage] = [`${values.data}/output`, `${values.data}/usage`];
// Node reads that file of certificates at every start, which would hide the difference between it and jtx.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

const isInstalled = (command) => spawnSync('sh', ['-c', `command -v ${command}`]).status === 0;
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function measure(command, input, onStdin) {
  const stdio = [onStdin ? openSync(input, 'r') : 'ignore', openSync(output, 'w'), 'inherit'];
  const start = performance.now();
  const { status } = spawnSync('time', ['-f', '%M', '-o', usage, ...command, ...(onStdin ? [] : [input])], { stdio, env });
  const seconds = (performance.now() - start) / 1000;
  for (const file of stdio) if (typeof file === 'number') closeSync(file);
  if (status !== 0) throw new Error(`${command.join(' ')} failed`);
  return { seconds, megabytes: Number(readFileSync(usage, 'utf8')) / 1024 };
}

function digest(view) {
  const records = view ? `jq -c 'if type == "array" then .[] else . end | ${view}'` : 'cat';
  const sum = execFileSync('bash', ['-o', 'pipefail', '-c', `${records} "$0" | cksum`, output], { encoding: 'utf8' });
  if (sum.trim().endsWith(' 0')) throw new Error('an output is empty');
  return sum;
}

function runJob(name, { input, path = inputIn(values.data, input), view, onStdin, runs = values.runs, contenders, silent = [] }) {
  const rows = Object.entries(contenders).map(([label, command]) => ({ label, command, samples: [] }));
  const present = rows.filter(({ command }) => isInstalled(command[0]));
  let agreed;
  // Contenders take turns, so that a busy spell on the machine costs them alike.
  for (let run = 0; run < runs; run++) {
    for (const { label, command, samples } of present) {
      samples.push(measure(command, path, onStdin));
      if (run > 0 || silent.includes(label)) continue;
      const sum = digest(view);
      agreed ??= sum;
      if (sum !== agreed) throw new Error(`${name}: the output of ${label} differs`);
    }
  }
  const timeOf = ({ samples }) => median(samples.map(({ seconds }) => seconds));
  for (const row of rows) {
    const memory = Math.max(...row.samples.map(({ megabytes }) => megabytes));
    const figures = present.includes(row)
      ? [timeOf(row).toFixed(timeOf(row) < 1 ? 3 : 2), (timeOf(row) / timeOf(rows[0])).toFixed(2), memory.toFixed(0)]
      : ['not installed', '', ''];
    console.log(`| ${[name, row.label, ...figures].join(' | ')} |`);
  }
}

const unknown = positionals.find((name) => !Object.hasOwn(JOBS, name));
if (unknown || !isInstalled('jq') || spawnSync('time', ['--version']).status !== 0) {
  console.error(`The benchmark needs jq and GNU time. Its jobs are ${Object.keys(JOBS).join(', ')}.`);
  process.exit(2);
}
mkdirSync(values.data, { recursive: true });
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
console.log('| Job | Program | Seconds | Time ÷ jtx | Peak MB |\n|---|---|--:|--:|--:|');
for (const name of positionals.length > 0 ? positionals : Object.keys(JOBS)) runJob(name, JOBS[name]);
for (const file of [output, usage]) rmSync(file);
