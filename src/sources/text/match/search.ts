import type { Regex } from '../../../base/regex/regex.js';
import { type Passage, regexFor, type TextRecord } from '../records/record.js';

/** Chooses the regex to search each record with. It gives none where a whole piece of the input lacks what it needs. */
export class Search {
  private piece: { passage: Passage | undefined; regex: Regex | undefined } = { passage: undefined, regex: undefined };

  constructor(private readonly regex: Regex) {}

  in({ passage, columns }: TextRecord): Regex | undefined {
    // Only a row may be put together from several pieces.
    if (passage === this.piece.passage && !columns) return this.piece.regex;
    const regex = regexFor(this.regex, passage);
    if (passage.within || passage.isAttribute || columns) return regex;
    this.piece = { passage, regex: regex.cannotMatch(passage.text) ? undefined : regex };
    return this.piece.regex;
  }
}
