// A fold cannot take an item twice, so totals cannot run under one regex guard. Their regexes can, a batch ahead.
import { JtxError } from '../../base/errors.js';
import { Habit, mapGuarded } from '../../base/regex/guard.js';
import type { Regex } from '../../base/regex/regex.js';
import type { Value } from '../../base/value.js';

export interface Foresight {
  preview(items: readonly Value[]): void;
  /** Whether the regex is found in each text of the last batch that needed the guard. */
  verdicts: ReadonlyMap<Value, boolean>;
}

export function foresight(regex: Regex, subjectOf: (item: Value) => Value | undefined): Foresight {
  const verdicts = new Map<Value, boolean>();
  const habit = new Habit();
  const judge = (item: Value): void => {
    const text = subjectOf(item);
    if (typeof text === 'string' && regex.needsGuard(text)) verdicts.set(text, regex.test(text));
  };
  let hasRunAway = false;
  const preview = (items: readonly Value[]): void => {
    verdicts.clear();
    try {
      if (!hasRunAway) mapGuarded(items, judge, habit);
    } catch (error) {
      // The total reports it with the item's place, unless an `if` keeps it from that item.
      if (!(error instanceof JtxError)) throw error;
      hasRunAway = true;
    }
  };
  return { preview, verdicts };
}
