// Only a timeout of the platform can stop a regex that runs away, and arming one costs far more than a usual match.
// So a lone match arms its own, and a loop that turns out to run regexes arms one for many turns at a time.
import { platform } from '#platform';
import { type ErrorDetails, JtxError } from '../errors.js';
import { checkMemory } from '../limits.js';

/** A runaway meets this twice at most: once in its loop, and once alone to prove that it was the cause. */
const TIMEOUT_MS = 4000;
const SLICE_MS = 200;
/** A larger factor loses less to turns that are cut off, and notices a runaway in a long turn later. */
const PATIENCE_GROWTH = 5;

/** What to call a regex, and where it stands, should it pass the limit. */
export interface Named {
  label: string;
  details?: () => ErrorDetails;
}

type Match<T> = (text: string, from: number) => T;

/** Whether a loop ran regexes the last time. If so, it arms from its first turn. A loop that runs often has its own. */
export class Habit {
  /** `known` is for a loop that is sure to, or not to, the first time. */
  constructor(private known?: boolean) {}

  /** A new loop is likely to, if anything has. In a first turn that is not armed, each match arms alone. */
  get runsRegexes(): boolean {
    this.known ??= matchCount > 0;
    return this.known;
  }

  set runsRegexes(runs: boolean) {
    this.known = runs;
  }
}

const COMMON_HABIT = new Habit(false);

let armed = false;
/** The timeout of a loop. It grows whenever valid work is cut off, so only a few turns are ever made twice. */
let patience = TIMEOUT_MS;
let matchCount = 0;
/** A single match is no sign that more will follow, and costs only one arming of its own. */
const ranSeveral = (before: number): boolean => matchCount - before > 1;
const idle = (): { regex?: Named; match: Match<unknown>; text: string; from: number } => ({
  regex: undefined,
  match() {},
  text: '',
  from: 0,
});
/** The match that is under way. It is made anew at each arming, since storing into a young object is quicker. */
let running = idle();

let armings = 0;

/** Which arming of the guard a match would run under, counted from 1. */
export const arming = (): number => (armed ? armings : armings + 1);

let undos: (() => void)[] = [];

/** For work that is not safe to repeat: `undo` is called if the turn under way is cut off. */
export function ifCutOff(undo: () => void): void {
  if (armed) undos.push(undo);
}

function finishes(timeout: number, work: () => void): boolean {
  armed = true;
  armings++;
  running = idle();
  try {
    return platform.finishesWithin(timeout, work);
  } finally {
    armed = false;
  }
}

/** Runs one match, or one call into a package that may run a user's regex. */
export function guardedCall<T>(regex: Named, match: Match<T>, text = '', from = 0): T {
  matchCount++;
  checkMemory();
  if (armed) {
    running.regex = regex;
    running.match = match;
    running.text = text;
    running.from = from;
    const result = match(text, from);
    running.regex = undefined;
    return result;
  }
  return callAlone(regex, match, text, from);
}

function callAlone<T>(regex: Named, match: Match<T>, text: string, from: number): T {
  let result: T | undefined;
  const done = finishes(TIMEOUT_MS, () => {
    result = match(text, from);
  });
  if (done) return result as T;
  throw new JtxError('LIMIT_REGEX', `${regex.label} passes the time limit of ${TIMEOUT_MS / 1000} s for one match`, {
    hint: 'It tries too many ways to match. Avoid a repeat inside a repeat, such as (a+)+, and anchor it if you can.',
    ...regex.details?.(),
  });
}

/**
 * Calls `turn` with 0, 1, 2… until it returns false. A turn may be cut off and made again,
 * so making it twice must leave the same result.
 */
export function repeat(turn: (index: number) => boolean, habit = COMMON_HABIT, before = matchCount): void {
  let index = 0;
  if (armed) {
    while (turn(index)) index++;
    return;
  }
  let more = true;
  while (more && !habit.runsRegexes && !ranSeveral(before)) more = turn(index++);
  const outerPatience = patience;
  try {
    while (more) {
      const until = Date.now() + SLICE_MS;
      const done = finishes(patience, () => {
        do {
          more = turn(index);
          index++;
          if (undos.length > 0) undos = [];
        } while (more && ((index > 16 && index % 16 > 0) || Date.now() < until));
      });
      if (done) continue;
      for (const undo of undos.splice(0)) undo();
      if (running.regex) callAlone(running.regex, running.match, running.text, running.from);
      // The turn was merely long. Unarmed, the loops and matches inside it arm for themselves.
      patience *= PATIENCE_GROWTH;
      habit.runsRegexes = false;
      if (more) more = turn(index++);
    }
  } finally {
    patience = outerPatience;
    undos = [];
  }
  habit.runsRegexes = ranSeveral(before);
}

/** `items.map(change)` for a pure `change` that may run regexes. If it throws, `results` has those made so far. */
export function mapGuarded<T, R>(
  items: readonly T[],
  change: (item: T, index: number) => R,
  habit = COMMON_HABIT,
  results: R[] = [],
): R[] {
  // Where a guard for the loop would gain nothing, a plain one is faster, and leaves more stack for recursive templates.
  const before = matchCount;
  let done = 0;
  while (done < items.length && (armed || (!habit.runsRegexes && !ranSeveral(before)))) {
    checkMemory();
    results[done] = change(items[done] as T, done);
    done++;
  }
  if (done === items.length) {
    if (!armed && done > 0) habit.runsRegexes = ranSeveral(before);
    return results;
  }
  repeat(
    (turn) => {
      checkMemory();
      results[done + turn] = change(items[done + turn] as T, done + turn);
      return done + turn + 1 < items.length;
    },
    habit,
    before,
  );
  return results;
}

/** `items.filter(keep)` for a pure `keep` that may run regexes. */
export function filterGuarded<T>(items: readonly T[], keep: (item: T, index: number) => boolean, habit?: Habit): T[] {
  const verdicts = mapGuarded(items, keep, habit);
  return items.filter((_, index) => verdicts[index]);
}
