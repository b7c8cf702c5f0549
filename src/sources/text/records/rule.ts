import { lineStartBefore } from '../../../base/position.js';
import { earlySearch, type Finder, matchesIn } from '../match/scan.js';
import { holdingBack } from './held.js';
import { type Cutter, type Cutting, type Passage, passageOf, regexFor, type TextRecord } from './record.js';
import type { Span, Spans } from './spans.js';

/** How the matches of a regex make records. */
export interface Rule {
  finder: Finder;
  spans: Spans;
  /** The last span runs to the end of the text, wherever that is, unless a line closes it. */
  runsOn: boolean;
  records(spans: Span[], passage: Passage, parent: TextRecord): TextRecord[];
}

function cutWhole({ finder, spans, records }: Rule, passage: Passage, from: number, parent: TextRecord): TextRecord[] {
  return records(
    spans(passage.text, matchesIn(regexFor(finder.regex, passage), passage.text, from), from),
    passage,
    parent,
  );
}

/** Cuts what has arrived as if it were all, then takes back the part that could change, to cut it again with more. */
function cutter(rule: Rule, parent: TextRecord): Cutter {
  const search = earlySearch(rule.finder);
  // What is held starts at a line's start, which a regex may look back to. Cutting goes on at `from`.
  let from = 0;
  return holdingBack(`a record of ${rule.finder.regex.label}`, (passage, last) => {
    const { text } = passage;
    if (last) return { records: cutWhole(rule, passage, from, parent), waitsFrom: text.length };
    const certain = search(passage, from);
    if (!certain) return { records: [], waitsFrom: undefined };
    const spans = rule.spans(text, certain.matches, from);
    const isOpen = rule.runsOn && (spans.at(-1)?.closedAt ?? Number.POSITIVE_INFINITY) > certain.undecided;
    const resume = (isOpen ? spans.pop()?.from : undefined) ?? certain.undecided;
    const waitsFrom = lineStartBefore(text, resume);
    from = resume - waitsFrom;
    return { records: rule.records(spans, passage, parent), waitsFrom };
  });
}

export function cutBy(rule: Rule): Pick<Cutting, 'all' | 'stream'> {
  return {
    all: (parent) => cutWhole(rule, passageOf(parent), 0, parent),
    stream: (parent) => cutter(rule, parent),
  };
}
