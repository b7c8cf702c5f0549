import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { flatItem, flatRoot } from '../../output/render/flatten.js';
import { addColumns } from '../../output/render/long-list.js';
import type { Drafter, ListDraft } from '../../output/render/render.js';
import type { JsonNode } from '../../sources/json/node.js';
import type { Destination } from './destination.js';
import { forEachJson, type Input } from './inputs.js';
import { forEachPart } from './parts.js';
import type { Selection } from './selection.js';
import { SpilledList } from './spilled-list.js';
import { scratch } from './spool.js';

interface ReadOptions {
  encoding?: string;
  slurp?: boolean;
  flatten?: boolean;
  selection?: Selection;
  /** Whether to note a list's columns as it arrives, which saves a pass. */
  wantsColumns: boolean;
}

/** The output for one root, kept back until it is known to be sound. */
class HeldOutput {
  readonly spool = scratch();
  /** The last piece that was not empty. */
  last = '';

  readonly take = (piece: string): void => {
    if (piece === '') return;
    this.spool.write(piece);
    this.last = piece;
  };
}

/** A root list that is arriving. It is rendered as it comes if the template allows, and else kept in a SpilledList. */
class Arrival {
  readonly sheet = new HeldOutput();
  count = 0;
  private readonly spilled = new SpilledList();
  private readonly columns: Set<string> | undefined;
  private draft?: ListDraft;

  constructor(
    private readonly drafter: Drafter,
    wantsColumns: boolean,
  ) {
    this.columns = wantsColumns ? new Set() : undefined;
  }

  add(items: Value[], weight: number): void {
    this.count += items.length;
    if (items.length > 0) this.draft ??= this.drafter.open?.(this.sheet.take);
    if (this.draft) this.draft.add(items);
    else {
      if (this.columns) addColumns(items, this.columns);
      this.spilled.add(items, weight);
    }
  }

  end(): void {
    if (this.draft) this.draft.end();
    else this.drafter.fill(this.spilled.list(this.columns && [...this.columns]), this.sheet.take);
  }

  close(): void {
    this.spilled.close();
    this.sheet.spool.close();
  }
}

/** Renders each root in an input, and hands its output to `use`. */
export async function renderRoots(
  input: Input,
  reading: ReadOptions,
  drafter: Drafter,
  destination: Pick<Destination, 'flush'>,
  use: (sheet: HeldOutput) => void,
): Promise<void> {
  const { selection, wantsColumns, flatten } = reading;
  const noteMatches = (count: number): void => {
    if (selection && count === 0) input.warn(`--select ${selection.path} matched nothing`);
  };
  let loneValues = 0;
  const whole = (root: JsonNode): void => {
    if (drafter.wantsList && !selection && ++loneValues === 2)
      input.warn(
        'the template is for a list, but is applied to each JSON value by itself. Add --slurp to make them one list.',
      );
    const matches = selection?.matches(root);
    if (matches) noteMatches(matches.length);
    const sheet = new HeldOutput();
    try {
      const data = matches ?? root.value;
      drafter.fill(flatten ? flatRoot(data) : data, sheet.take);
      use(sheet);
    } finally {
      sheet.spool.close();
    }
  };
  if (selection && !selection.isItemwise) return forEachJson(input, reading, destination, whole);
  let list = new Arrival(drafter, wantsColumns);
  // It waits for the end of the list, since a fault in the JSON comes first.
  let fault: JtxError | undefined;
  try {
    await forEachPart(input, reading, destination, {
      whole,
      items(items, weight) {
        if (fault) return;
        try {
          const chosen = selection ? selection.matches({ value: items, parent: undefined, step: '' }) : items;
          list.add(flatten ? chosen.map(flatItem) : chosen, weight);
        } catch (error) {
          if (!(error instanceof JtxError)) throw error;
          fault = error;
        }
      },
      endList() {
        if (fault) throw fault;
        noteMatches(list.count);
        list.end();
        use(list.sheet);
        list.close();
        list = new Arrival(drafter, wantsColumns);
      },
    });
  } finally {
    list.close();
  }
}
