import { isTooSoon, MAX_DOCUMENT, MAX_RECORD, tooLarge } from '../../../base/limits.js';
import { lineStartBefore } from '../../../base/position.js';
import { earlySearch, type Finder, matchesIn } from '../match/scan.js';
import { type Cutter, type Cutting, joined, type Passage, passageOf, restOf, type TextRecord } from './record.js';
import type { Span, Spans } from './spans.js';

/** How the matches of a regex make records. */
export interface Rule {
  finder: Finder;
  spans: Spans;
  /** The last span runs to the end of the text, wherever that is. */
  runsOn: boolean;
  records(spans: Span[], passage: Passage, parent: TextRecord): TextRecord[];
}

function cutWhole({ finder, spans, records }: Rule, passage: Passage, from: number, parent: TextRecord): TextRecord[] {
  return records(spans(passage.text, matchesIn(finder.regex, passage.text, from), from), passage, parent);
}

/** Cuts what has arrived as if it were all, then takes back the part that could change, to cut it again with more. */
function cutter(rule: Rule, parent: TextRecord): Cutter {
  const search = earlySearch(rule.finder);
  // It starts at a line's start, which a regex may look back to. Cutting goes on at `from`.
  let held: Passage | undefined;
  let from = 0;
  let triedLength = 0;
  return (piece, last) => {
    const passage = joined(held, piece);
    const { text } = passage;
    if (last) return { records: cutWhole(rule, passage, from, parent) };
    const certain = isTooSoon(triedLength, text.length) ? undefined : search(text, from);
    let spans: Span[] = [];
    held = passage;
    if (certain) {
      spans = rule.spans(text, certain.matches, from);
      const resume = (rule.runsOn ? spans.pop()?.from : undefined) ?? certain.undecided;
      const lineStart = lineStartBefore(text, resume);
      held = lineStart < text.length ? restOf(passage, lineStart) : undefined;
      from = resume - lineStart;
      triedLength = text.length - lineStart;
    }
    const limit = certain ? MAX_RECORD : MAX_DOCUMENT;
    if (held && held.text.length > limit) throw tooLarge(`a record of ${rule.finder.regex.label}`, limit, held.start());
    return { records: rule.records(spans, passage, parent), heldFrom: held?.at };
  };
}

export function cutBy(rule: Rule): Pick<Cutting, 'all' | 'stream'> {
  return {
    all: (parent) => cutWhole(rule, passageOf(parent), 0, parent),
    stream: (parent) => cutter(rule, parent),
  };
}
