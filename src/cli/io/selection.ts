import { selectionTemplate } from '../../authoring/select.js';
import type { Value } from '../../base/value.js';
import type { JsonNode } from '../../sources/json/node.js';
import { goesByChild } from '../../sources/json/reach.js';
import { blanked, outline, usesExtendedSyntax } from '../../sources/json/syntax.js';
import { prepare } from '../../sources/prepare.js';
import { runOnNode } from '../../template/run/run.js';

/** What `render --select` takes from each root. */
export interface Selection {
  path: string;
  matches(root: JsonNode): Value[];
  /** Whether a list's matches are those of its parts, one after another. */
  isItemwise: boolean;
}

/** Whether a path starts with one wildcard or filter, and then never leaves the item. */
function isItemwise(path: string): boolean {
  if (!/^\$(?:\.\*|\[_+\])(?:\.{1,2}[\w*]+|\.{0,2}\[_+\])*$/.test(outline(path))) return false;
  return !usesExtendedSyntax(path) && !blanked(path).includes('$', 1) && goesByChild(path.slice(1));
}

export function selectionOf(path: string): Selection {
  const options = { from: 'json' } as const;
  const program = prepare(selectionTemplate(path, options), options);
  return { path, matches: (root) => runOnNode(program, root) as Value[], isItemwise: isItemwise(path) };
}
