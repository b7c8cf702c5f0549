import { Frequencies } from './frequencies.js';

/** What a word looks like: one value for each of the traits. */
export type Look = readonly string[];

/** The chance that two unrelated words agree in each trait: kind, shape, first character and length. */
const USUAL = [1 / 3, 1 / 6, 1 / 12, 1 / 8];
/** The traits overlap, so each counts for less than it would alone. */
const WEIGHT = 0.6;
/** No word is so odd, or so typical, that its look outweighs where it stands. */
const MAX_COST = 4.5;

function classOf(char: string): string {
  if (char >= '0' && char <= '9') return '9';
  if (char >= 'A' && char <= 'Z') return 'A';
  return (char >= 'a' && char <= 'z') || char > '~' ? 'a' : char;
}

export function lookOf(word: string): Look {
  let shape = '';
  for (let at = 0, last = ''; at < word.length && shape.length < 5; at++) {
    const next = classOf(word[at] as string);
    if (next !== last) shape += next;
    last = next;
  }
  const kind = shape[0] as string;
  return [kind, shape, kind === '9' ? kind : (word[0] as string), String(Math.min(word.length, 20))];
}

/** The looks of the words seen in one place. */
export class Looks {
  private readonly traits = USUAL.map(() => new Frequencies<string>());

  add(look: Look): void {
    for (let index = 0; index < USUAL.length; index++) this.traits[index]?.add(look[index] as string);
  }

  /** Below zero for a word that looks like the others. */
  cost(look: Look): number {
    let odds = 1;
    for (let index = 0; index < USUAL.length; index++)
      odds *= (this.traits[index] as Frequencies<string>).odds(look[index] as string, USUAL[index] as number);
    return Math.max(Math.min(-WEIGHT * Math.log(odds), MAX_COST), -MAX_COST);
  }
}
