import type { Selector } from '../../template/check/selector.js';
import type { Outcome } from './outcome.js';

/** What selectors can give at one place in a template. Each source has its own. */
export interface Reading {
  value(selector: Selector): Outcome;
  /** `value` is what a record is as a value, and `isSure` says that there is always one. */
  records(selector: Selector): { inside: Reading; value: Outcome; isSure?: boolean };
  /** What a definition may rely on. It forgets the outer records, so that recursion comes back to the same `key`. */
  forDefinition(): { key: string; reading: Reading };
}
