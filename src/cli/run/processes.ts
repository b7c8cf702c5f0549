// A command stays in jtx's process group, so that it can ask for a password and Ctrl-Z stops both. It therefore cannot
// be signalled as a group, and the processes that it has started are looked up one by one.
import childProcess from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { orElse } from '../io/system.js';

/** How long a process has to tidy up after SIGTERM. */
const PATIENCE_MS = 1000;
const POLL_MS = 20;

/** A line for each process: its id, its state and its parent's id. */
function processLines(): string[] {
  if (process.platform !== 'linux')
    return childProcess
      .execFileSync('/bin/ps', ['-A', '-o', 'pid=', '-o', 'state=', '-o', 'ppid='], { encoding: 'utf8' })
      .split('\n');
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => orElse(() => readFileSync(`/proc/${pid}/stat`, 'latin1'), '').replace(/\(.*\)/s, ''));
}

/** Those of `roots` that still run, and all that descend from them. */
function familyOf(roots: number[]): number[] {
  const running = orElse(processLines, [])
    .map((line) => line.trim().split(/\s+/))
    .filter(([, state]) => state && !state.startsWith('Z'))
    .map(([pid, , parent]) => ({ pid: Number(pid), parent: Number(parent) }));
  if (running.length === 0) return roots;
  const family = new Set(roots.filter((root) => running.some(({ pid }) => pid === root)));
  for (const member of family) for (const { pid, parent } of running) if (parent === member) family.add(pid);
  return [...family];
}

export function signalFamily(roots: number[], signal: NodeJS.Signals): number[] {
  const family = familyOf(roots);
  for (const pid of family) orElse(() => process.kill(pid, signal), false);
  return family;
}

export async function endFamily(root: number): Promise<void> {
  if (process.platform === 'win32') {
    const taskkill = `${process.env.SystemRoot}\\System32\\taskkill.exe`;
    orElse(
      () => childProcess.execFileSync(taskkill, ['/pid', String(root), '/t', '/f'], { stdio: 'ignore' }),
      undefined,
    );
    orElse(() => process.kill(root), false);
    return;
  }
  let left = signalFamily([root], 'SIGTERM');
  for (const end = Date.now() + PATIENCE_MS; left.length > 0 && Date.now() < end; left = familyOf(left))
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  if (left.length > 0) signalFamily(left, 'SIGKILL');
}
