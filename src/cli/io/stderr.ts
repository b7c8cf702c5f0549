import { isTerminal, STDERR, writeAll } from './system.js';

const QUIET_MS = 1500;
const REFRESH_MS = 200;

let nextUpdate = Date.now() + QUIET_MS;
let showing = false;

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

/** For when results are going to the terminal, and show progress themselves. */
export function stopProgress(): void {
  clearProgress();
  nextUpdate = Number.POSITIVE_INFINITY;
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
  write(text);
}
