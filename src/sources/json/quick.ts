import { MAX_NESTING } from '../../base/limits.js';
import type { Value } from '../../base/value.js';

/**
 * Finds, or errs towards finding, what `JSON.parse` would change: a key that starts with a digit, and a number that
 * is long, has an exponent or a last decimal of 0, or is -0 or tiny.
 */
const FRAGILE =
  /"(?:\d+|\d*\\u003[^"]*)"\s*:|[:,[]\s*(?:-?(?:[\d.]{16}|\d+(?:\.\d*0\s*[,\]}]|(?:\.\d+)?[eE][-+\d]|\.0{6}))|-0\s*[,\]}])/;

/** Undefined if `JSON.parse` might change the value, or finds a fault. The slower parser says what it is, and where. */
export function parseQuickly(text: string, deepest: number, isInDoubt: boolean): Value | undefined {
  if (deepest > MAX_NESTING || (isInDoubt && FRAGILE.test(text))) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
