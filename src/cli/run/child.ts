import childProcess, { type ChildProcessByStdio } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import os from 'node:os';
import type { Readable } from 'node:stream';
import { JtxError } from '../../base/errors.js';
import { codeOf, orElse } from '../io/system.js';
import { reportError } from '../report.js';
import { plainEnvironment } from './environment.js';
import { endFamily, signalFamily } from './processes.js';

const SIGNALS = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'] as const;
/** As in a shell. */
const [CANNOT_START, NOT_FOUND, SIGNALLED] = [126, 127, 128];
/** After a signal, how long the pipe is read once the command has ended. A process in the background may hold it for ever. */
const LAST_OUTPUT_MS = 1000;

interface Ending {
  status: number;
  signal?: NodeJS.Signals;
}

function hasTerminal(): boolean {
  closeSync(openSync('/dev/tty', 'r'));
  return true;
}

/**
 * Ctrl-C goes to the whole process group, and `kill` to jtx alone, but Node cannot tell which it was. Many commands give
 * up their last output on a second Ctrl-C, so they get time to end first: more of it where there is a keyboard.
 */
function delayFor(signal: NodeJS.Signals): number {
  if (signal === 'SIGTERM' || signal === 'SIGHUP') return 0;
  return process.platform === 'win32' || orElse(hasTerminal, false) ? 2000 : 200;
}

function reportNotStarted(command: string, error: unknown): Ending {
  const isMissing = codeOf(error) === 'ENOENT';
  const cause = isMissing ? 'command not found' : codeOf(error) === 'EACCES' ? 'permission denied' : codeOf(error);
  const hint =
    process.platform === 'win32'
      ? 'Check its name and PATH. For a batch file or a built-in command, write --run cmd /c …'
      : isMissing
        ? 'Check its name and PATH. No shell is used, so an alias or a built-in command cannot be run.'
        : 'Check that it is a program, and that you may execute it.';
  reportError(new JtxError('FILE_READ', `cannot run ${command}: ${cause}`, { hint }));
  return { status: isMissing ? NOT_FOUND : CANNOT_START };
}

/** A command, which starts when its output is first asked for. `stop` must follow. */
export class Child {
  /** Set once the output has been read to its end. */
  ending?: Ending;
  /** The signals that jtx got meanwhile. */
  readonly received = new Set<NodeJS.Signals>();
  private running?: ChildProcessByStdio<null, Readable, null>;
  private exit?: Promise<unknown[]>;
  private isCutOff = false;

  constructor(private readonly line: string[]) {}

  async *output(): AsyncGenerator<Buffer> {
    const [command = '', ...args] = this.line;
    for (const signal of SIGNALS) process.on(signal, this.passOn);
    try {
      this.running = childProcess.spawn(command, args, {
        stdio: ['inherit', 'pipe', 'inherit'],
        env: plainEnvironment(),
      });
      await once(this.running, 'spawn');
    } catch (error) {
      this.ending = reportNotStarted(command, error);
      return;
    }
    this.exit = once(this.running, 'exit');
    try {
      // If jtx fails, the pipe stays open until `stop`, or the command would complain of it.
      yield* this.running.stdout.iterator({ destroyOnReturn: false });
    } catch (error) {
      if (!this.isCutOff) throw error;
    }
    const [code, ended] = (await this.exit) as [number, NodeJS.Signals | null];
    const signal = ended ?? (this.isCutOff ? [...this.received][0] : undefined);
    this.ending = signal ? { status: SIGNALLED + os.constants.signals[signal], signal } : { status: code };
  }

  async stop(): Promise<void> {
    if (this.pid !== undefined) await endFamily(this.pid);
    for (const signal of SIGNALS) process.off(signal, this.passOn);
  }

  /** Undefined once it has ended, since the id may then be another's. */
  private get pid(): number | undefined {
    const { running } = this;
    return running?.exitCode === null && running.signalCode === null ? running.pid : undefined;
  }

  private readonly passOn = (signal: NodeJS.Signals): void => {
    this.received.add(signal);
    setTimeout(() => this.pid !== undefined && signalFamily([this.pid], signal), delayFor(signal));
    this.exit?.then(() => setTimeout(this.cutOff, LAST_OUTPUT_MS));
  };

  private readonly cutOff = (): void => {
    this.isCutOff = true;
    this.running?.stdout.destroy();
  };
}
