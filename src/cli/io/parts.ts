import type { Value } from '../../base/value.js';
import { JsonDocuments } from '../../sources/json/documents.js';
import { type JsonEvent, JsonItems } from '../../sources/json/items.js';
import type { JsonNode } from '../../sources/json/node.js';
import type { Destination } from './destination.js';
import { type Input, textIn } from './inputs.js';

interface PartHandler {
  /** The next items of a top-level list, and the length of the piece of input that ended them. There may be none. */
  items(items: Value[], weight: number): void;
  endList?(): void;
  /** A top-level value that is no list. Without this it counts as an item. */
  whole?(root: JsonNode): void;
}

/** Hands over JSON as it arrives, with each top-level list in batches. With `slurp`, the values are one list's items. */
export async function forEachPart(
  input: Input,
  { encoding, slurp = false }: { encoding?: string; slurp?: boolean },
  destination: Pick<Destination, 'flush'>,
  handler: PartHandler,
): Promise<void> {
  const reader = slurp ? new JsonDocuments() : new JsonItems();
  const drain = (weight: number): void => {
    if (reader instanceof JsonItems) deliver(reader.take(), weight, handler);
    else
      handler.items(
        reader.take().map(({ value }) => value),
        weight,
      );
  };
  for await (const text of textIn(input, 'json', encoding)) {
    try {
      reader.write(text);
    } finally {
      drain(text.length);
      destination.flush();
    }
  }
  reader.end(slurp);
  drain(0);
  if (slurp) handler.endList?.();
}

function deliver(events: JsonEvent[], weight: number, handler: PartHandler): void {
  let batch: Value[] = [];
  for (const { kind, node } of events) {
    if (kind === 'value' && handler.whole) handler.whole(node);
    else if (kind === 'item' || kind === 'value') batch.push(node.value);
    else if (kind === 'end' && handler.endList) {
      handler.items(batch, weight);
      batch = [];
      handler.endList();
    }
  }
  handler.items(batch, weight);
}
