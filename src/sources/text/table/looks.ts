import { Frequencies } from './frequencies.js';
import type { Word } from './words.js';

/** What a word looks like: a number for each of the traits. */
export type Look = readonly number[];

/** The chance that two unrelated words agree in each trait: kind, shape, first character and length. */
const USUAL = [1 / 3, 1 / 6, 1 / 12, 1 / 8];
/** The traits overlap, so each counts for less than it would alone. */
const WEIGHT = 0.6;
/** No word is so odd, or so typical, that its look outweighs where it stands. */
const MAX_COST = 4.5;

const DIGIT = 57;
/** A shape is the classes of a word's first runs of characters, with seven bits for each. */
const MAX_SHAPE = 2 ** 28;

/** `9`, `A`, `a`, or a mark as it is. */
function classOf(code: number): number {
  if (code >= 48 && code <= 57) return DIGIT;
  if (code >= 65 && code <= 90) return 65;
  return (code >= 97 && code <= 122) || code > 126 ? 97 : code;
}

export function lookOf(text: string, { from, to }: Word): Look {
  const first = text.charCodeAt(from);
  const kind = classOf(first);
  let shape = kind || 1;
  for (let at = from + 1, last = kind; at < to && shape < MAX_SHAPE; at++) {
    const next = classOf(text.charCodeAt(at));
    if (next !== last) shape = 128 * shape + next;
    last = next;
  }
  return [kind, shape, kind === DIGIT ? kind : first, Math.min(to - from, 20)];
}

export const startsWithDigit = (look: Look): boolean => look[0] === DIGIT;

/** The looks of the words seen in one place. */
export class Looks {
  private readonly traits = USUAL.map(() => new Frequencies());

  add(look: Look): void {
    for (let index = 0; index < USUAL.length; index++) this.traits[index]?.add(look[index] as number);
  }

  /** Below zero for a word that looks like the others. */
  cost(look: Look): number {
    let odds = 1;
    for (let index = 0; index < USUAL.length; index++)
      odds *= (this.traits[index] as Frequencies).odds(look[index] as number, USUAL[index] as number);
    return Math.max(Math.min(-WEIGHT * Math.log(odds), MAX_COST), -MAX_COST);
  }
}
