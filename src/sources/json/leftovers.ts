import { describe, holds } from '../../base/value.js';
import type { Selector } from '../../template/check/selector.js';
import type { Notes } from '../../template/run/audit.js';
import { isNews, noteSecondMatch } from '../../template/run/findings.js';
import type { Use } from '../../template/source.js';
import { locate } from './lines.js';
import type { JsonNode } from './node.js';

/** A path such as `$.rows[*]^` reaches one node by several ways. */
function isSame(a: JsonNode | undefined, b: JsonNode | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && a.step === b.step && isSame(a.parent, b.parent));
}

const passes = ({ value }: JsonNode): boolean => holds(value);

/** The first of `matches`, with a note of the next if taking the first loses it. */
export function soleMatch(matches: JsonNode[], selector: Selector, use: Use, notes: Notes): JsonNode | undefined {
  const [first] = matches;
  if (!first || matches.length === 1 || (use === 'test' && passes(first))) return first;
  const second = matches.find(use === 'test' ? passes : (node) => !isSame(node, first));
  if (!second || !isNews(notes, (second.parent?.value ?? second) as object, `${selector.id} ${second.step}`))
    return first;
  noteSecondMatch(notes, selector, () => ({
    shown: describe(second.value),
    location: locate(second),
    howToChoose: `If the first is meant, write a path that leads only there, such as ${locate(first).path}.`,
  }));
  return first;
}
