import { load } from '../platform/packages.js';
import { JtxError, type Location } from './errors.js';

export const MAX_NESTING = 1000;

/** Characters in one line, text record, CSV row or XML token. */
export const MAX_RECORD = 128_000_000;

/** Characters in a JSON value, or a text that is read whole: just under the longest string that V8 can hold. */
export const MAX_DOCUMENT = 500_000_000;

/** Unfinished input is tried again with every piece while it is short, and after that only when it has doubled. */
export function isTooSoon(triedLength: number, length: number): boolean {
  return triedLength > 1 << 16 && length < Math.min(2 * triedLength, MAX_RECORD);
}

export function tooDeep(what: string, location?: Location): JtxError {
  return new JtxError('LIMIT_NESTING', `${what} passes the nesting limit of ${MAX_NESTING} levels`, {
    location,
    hint: 'Check that whatever wrote it closes what it opens.',
  });
}

export function tooLarge(what: string, limit: number, location?: Location): JtxError {
  return new JtxError('LIMIT_SIZE', `${what} passes the size limit of ${limit / 1e6} million characters`, {
    location,
    hint: 'Check for an unclosed quote or a missing separator, or split the input into smaller records.',
  });
}

let largestNewSpace = 0;

/** Node dies with a crash dump when its heap is full, so work that is about to fill it stops first. */
export function checkMemory(bytesToCome = 0): void {
  const v8 = load('node:v8');
  const heap = v8.getHeapStatistics();
  const young = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space');
  // The heap's limit includes the young generation, where nothing stays: half as much again as the new space can be.
  largestNewSpace = Math.max(largestNewSpace, young?.space_size ?? 0);
  const limit = heap.heap_size_limit - 1.5 * largestNewSpace;
  // Large strings fill only three quarters of each page.
  if (heap.used_heap_size - (young?.space_used_size ?? 0) + bytesToCome < limit * 0.7) return;
  throw new JtxError('LIMIT_SIZE', `the input passes the memory limit of ${Math.round(limit / 2 ** 20)} MB`, {
    hint: 'Use a template that streams (see jtx explain), or raise the limit: NODE_OPTIONS=--max-old-space-size=16384.',
  });
}

export function isFullStack(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('stack');
}

/** V8 reports a full stack and an oversized string or array as a RangeError; users should see a limit. */
export function asLimit(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  const code = isFullStack(error) ? 'LIMIT_NESTING' : 'LIMIT_SIZE';
  return new JtxError(code, `the input passes a limit of Node.js: ${error.message}`, {
    hint: 'Split the input, or select smaller parts of it.',
  });
}

export function withinLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asLimit(error);
  }
}
