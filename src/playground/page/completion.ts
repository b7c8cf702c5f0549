import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import schema from '../../../template.schema.json' with { type: 'json' };
import { HOLE_TYPES } from '../../sources/text/match/hole-types.js';
import { FILTERS } from '../../template/filters/catalogue.js';

/** Each `$key` that the schema allows, with the first description that it gives. */
function directivesIn(part: unknown, found = new Map<string, string | undefined>()): typeof found {
  if (typeof part !== 'object' || part === null) return found;
  const { properties = {} } = part as { properties?: Record<string, { description?: string }> };
  for (const [key, { description }] of Object.entries(properties))
    if (key.startsWith('$')) found.set(key, found.get(key) ?? description);
  for (const inner of Object.values(part)) directivesIn(inner, found);
  return found;
}

const OFFERS: [before: RegExp, options: Completion[]][] = [
  [
    /(?:=>|\$as["']?\s*:\s*["'])\s*(\w*)$/,
    Object.entries(FILTERS).map(([label, { usage }]) => ({ label, detail: usage === label ? undefined : usage })),
  ],
  [/\{(?:[\w-]*|\*):(\w*)$/, [...HOLE_TYPES.keys()].map((label) => ({ label }))],
  // Only where a key can stand: elsewhere a $ starts a JSONPath or a variable.
  [/[{,]\s*["']?(\$\w*)$/, [...directivesIn(schema)].map(([label, detail]) => ({ label, detail }))],
];

export function complete({ state, pos }: CompletionContext): CompletionResult | null {
  const before = state.sliceDoc(Math.max(pos - 200, 0), pos);
  for (const [pattern, options] of OFFERS) {
    const typed = pattern.exec(before)?.[1];
    if (typed !== undefined) return { from: pos - typed.length, options, validFor: /^\$?\w*$/ };
  }
  return null;
}
