import { isTerminal, STDERR, writeAll } from './system.js';

const QUIET_MS = 1500;
const REFRESH_MS = 200;

let nextUpdate = Date.now() + QUIET_MS;
let showing = false;
/** Results on the terminal have stopped in the middle of a line. */
let isMidLine = false;

function write(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // With standard error gone there is nowhere to say so. The exit status still tells.
  }
}

export function clearProgress(): void {
  if (showing) write('\r\x1b[K');
  showing = false;
}

/** These results are going to the terminal. They show progress themselves, and a message must not run on from them. */
export function noteResultsShown(data: string | Uint8Array): void {
  clearProgress();
  nextUpdate = Number.POSITIVE_INFINITY;
  isMidLine = data.at(-1) !== (typeof data === 'string' ? '\n' : 10);
}

/** Shows how far the input has been read, if the run is long and someone is watching. `size` is 0 if unknown. */
export function showProgress(bytes: number, size: number): void {
  if (Date.now() < nextUpdate) return;
  nextUpdate = isTerminal(STDERR) && process.env.TERM !== 'dumb' ? Date.now() + REFRESH_MS : Number.POSITIVE_INFINITY;
  if (nextUpdate === Number.POSITIVE_INFINITY) return;
  const share = size > 0 ? ` of ${(size / 1e6).toFixed(1)} MB (${Math.floor((100 * bytes) / size)}%)` : ' MB';
  write(`\rjtx: read ${(bytes / 1e6).toFixed(1)}${share}\x1b[K`);
  showing = true;
}

export function writeStderr(text: string): void {
  clearProgress();
  write(isMidLine && isTerminal(STDERR) ? `\n${text}` : text);
  isMidLine = false;
}
