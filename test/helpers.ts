import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { stringify } from '../src/base/stringify.js';
import { Decoder } from '../src/input/decoder.js';
import { prepare } from '../src/sources/prepare.js';
import { parseTemplate } from '../src/template/read/parse.js';
import { resultsOf } from '../src/template/run/job.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Options for fast-check. SEED and RUNS in the environment search further. */
export function seeded(runs: number) {
  return { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? runs) };
}

const home = mkdtempSync(join(tmpdir(), 'jtx-test-'));
mkdirSync(join(home, 'bin'));
symlinkSync(join(ROOT, 'bin/jtx.js'), join(home, 'bin/jtx'));
afterAll(() => rmSync(home, { recursive: true, force: true }));

export const ENV = { PATH: [join(home, 'bin'), process.env.PATH].join(delimiter), HOME: home, LC_ALL: 'C' };

/** A new folder that holds these files. */
export function folderWith(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(home, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs a bash script that has the built `jtx` on its path. */
export function shell(script: string, cwd = folderWith(), input: string | Uint8Array = '') {
  const options = { cwd, input, env: ENV, encoding: 'utf8', timeout: 100_000, maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', script], options);
  return { status, stdout, stderr };
}

/** Tests that need a system tool or file are skipped without it, except under .ci/run, which installs them all. */
export function available(check: string) {
  return process.env.JTX_TEST_ALL !== undefined || shell(check).status === 0;
}

/** The results as JSON text, so that digits and the order of keys count. With `step`, input arrives in pieces that long. */
export function transform(
  template: string,
  input: string | Uint8Array,
  { step = Infinity, warn = (_: string) => {}, ...options } = {},
) {
  const program = prepare(parseTemplate(template), options);
  const settings = { ...options, warn };
  const decoder = new Decoder(program.from, settings);
  function* pieces() {
    for (let at = 0; at < input.length; at += step) yield decoder.write(input.slice(at, at + step));
    yield decoder.end();
  }
  return resultsOf(program, pieces(), settings)
    .map((result) => stringify(result))
    .join('\n');
}

export function failureOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error;
  }
  return undefined;
}
