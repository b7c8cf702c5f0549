import { selectionTemplate } from '../../authoring/select.js';
import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { addColumns, type Data } from '../../output/render/long-list.js';
import type { JsonNode } from '../../sources/json/node.js';
import { blanked, outline, splitOutside, usesExtendedSyntax } from '../../sources/json/syntax.js';
import { prepare } from '../../sources/prepare.js';
import { runOnNode } from '../../template/run.js';
import type { Destination } from './destination.js';
import { forEachJson, type Input } from './inputs.js';
import { forEachPart } from './parts.js';
import { Shelf } from './shelf.js';

export interface Selection {
  matches(root: JsonNode): Value[];
  /** Whether a list's matches are those of its parts, one after another. */
  isItemwise: boolean;
}

/** Whether a path starts with one wildcard or filter, and then never leaves the item. */
function isItemwise(path: string): boolean {
  const [, first] = /^\$(\.\*|\[_+\])(?:\.{1,2}[\w*]+|\.{0,2}\[_+\])*$/.exec(outline(path)) ?? [];
  if (first === undefined || usesExtendedSyntax(path) || blanked(path).includes('$', 1)) return false;
  const picks = splitOutside(path.slice(2, first.length), ',');
  return first === '.*' || (picks.length === 1 && /^(?:\*$|\?)/.test(picks[0] as string));
}

export function selectionOf(path: string): Selection {
  const options = { from: 'json' } as const;
  const program = prepare(selectionTemplate(path, options), options);
  return { matches: (root) => runOnNode(program, root) as Value[], isItemwise: isItemwise(path) };
}

interface Reading {
  encoding?: string;
  slurp?: boolean;
  selection?: Selection;
  /** Whether to note a list's columns as it arrives, which saves a pass. */
  wantsColumns: boolean;
}

/** Hands over each root that a template is to be filled from. A long list is on a shelf until `use` returns. */
export async function forEachRoot(
  input: Input,
  reading: Reading,
  destination: Pick<Destination, 'flush'>,
  use: (root: Data) => void,
): Promise<void> {
  const { selection, wantsColumns } = reading;
  const whole = (root: JsonNode): void => use(selection ? selection.matches(root) : root.value);
  if (selection && !selection.isItemwise) return forEachJson(input, reading, destination, whole);
  let shelf = new Shelf();
  let columns = new Set<string>();
  // It waits for the end of the list, since a fault in the JSON comes first.
  let fault: JtxError | undefined;
  try {
    await forEachPart(input, reading, destination, {
      whole,
      items(items, weight) {
        if (fault) return;
        try {
          const batch = selection ? selection.matches({ value: items, parent: undefined, step: '' }) : items;
          if (wantsColumns) addColumns(batch, columns);
          shelf.add(batch, weight);
        } catch (error) {
          if (!(error instanceof JtxError)) throw error;
          fault = error;
        }
      },
      endList() {
        if (fault) throw fault;
        use(shelf.list(wantsColumns ? [...columns] : undefined));
        shelf.close();
        shelf = new Shelf();
        columns = new Set();
      },
    });
  } finally {
    shelf.close();
  }
}
