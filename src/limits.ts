import { JtxError, type Location } from './errors.js';

export const MAX_NESTING = 1000;

/** Characters in one line, text record, CSV row or XML token. */
export const MAX_RECORD = 128_000_000;

/** Characters in a JSON value, or a text that is read whole: just under the longest string that V8 can hold. */
export const MAX_DOCUMENT = 500_000_000;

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
