import { platform } from '#platform';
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

/** About what a small record or node takes. It only sets how often the heap is looked at. */
const ITEM_BYTES = 256;
const BYTES_BETWEEN_LOOKS = 1 << 19;
/** The share of the heap that may be in use. Large strings fill only three quarters of each page. */
const FULL = 0.7;
/** Garbage is collected only well above that, or a heap that is almost full would be collected at every look. */
const WORTH_COLLECTING = 0.78;

let bytesSinceLook = 0;

/**
 * Node dies with a crash dump when its heap is full, so work that is about to fill it stops first.
 * It is cheap enough to call for each item that is made.
 */
export function checkMemory(bytesToCome = ITEM_BYTES): void {
  bytesSinceLook += bytesToCome;
  if (bytesSinceLook >= BYTES_BETWEEN_LOOKS) lookAtHeap(bytesToCome);
}

/** A text is copied on its way out, as it is joined, escaped and written, and may take two bytes a character. */
export function checkRoomForText(length: number): void {
  checkMemory(6 * length);
}

function lookAtHeap(bytesToCome: number): void {
  bytesSinceLook = 0;
  let heap = platform.heap();
  if (!heap || heap.used + bytesToCome < heap.limit * WORTH_COLLECTING) return;
  platform.collectGarbage();
  heap = platform.heap();
  if (!heap || heap.used + bytesToCome < heap.limit * FULL) return;
  throw new JtxError('LIMIT_SIZE', `the input passes the memory limit of ${Math.round(heap.limit / 2 ** 20)} MB`, {
    hint: 'Use a template that streams (see jtx explain), or raise the limit: NODE_OPTIONS=--max-old-space-size=16384.',
  });
}

/** By name, since it may come from another realm. Firefox calls a full stack an InternalError. */
function isRangeFault(error: unknown): error is Error {
  return ['RangeError', 'InternalError'].includes((error as Error | undefined)?.name ?? '');
}

export function isFullStack(error: unknown): boolean {
  return isRangeFault(error) && /stack|recursion/.test(error.message);
}

/** V8 reports a full stack and an oversized string or array as a RangeError; users should see a limit. */
export function asLimit(error: unknown): unknown {
  if (!isRangeFault(error)) return error;
  const code = isFullStack(error) ? 'LIMIT_NESTING' : 'LIMIT_SIZE';
  return new JtxError(code, `the input passes a limit of the JavaScript engine: ${error.message}`, {
    hint: 'Split the input, or select smaller parts of it.',
    cause: error,
  });
}

export function withinLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asLimit(error);
  }
}
