import type { Each } from '../../template/check/tree.js';
import type { Reader } from '../../template/source.js';
import { JsonDocuments } from './documents.js';
import type { Needs } from './needs.js';
import { type JsonNode, type Query, rootNode } from './node.js';
import type { Route } from './plan.js';
import { Walk } from './walk.js';

/** Holds items until each list has taken its records from them. `queries` start from the items' container. */
class Batches {
  private readonly waiting = new Map<Each, JsonNode[]>();

  constructor(private readonly queries: ReadonlyMap<Each, Query>) {}

  add({ lists }: Route, items: JsonNode[]): void {
    for (const list of lists) {
      const batch = this.waiting.get(list);
      if (batch) for (const item of items) batch.push(item);
      else this.waiting.set(list, [...items]);
    }
  }

  records(list: Each): JsonNode[] {
    const batch = this.waiting.get(list);
    this.waiting.delete(list);
    const container = batch?.[0]?.parent;
    return container ? (this.queries.get(list) as Query)({ ...container, batch }) : [];
  }
}

/** The first value streams. Any more make the input JSON Lines, whose values are faster to read at once. */
export function streamingReader(route: Route, queries: ReadonlyMap<Each, Query>, needs?: Needs): Reader<JsonNode> {
  const batches = new Batches(queries);
  let walk: Walk | undefined;
  let count = 0;
  let isRootTaken = false;
  const input = new JsonDocuments((first, start) => {
    if (count++ > 0 || (first !== '[' && first !== '{')) return undefined;
    walk = new Walk(route, first, start, (to, items) => batches.add(to, items));
    return walk.walker;
  }, needs);
  return {
    write: (text) => input.write(text),
    end: () => input.end(false),
    records: (list) => batches.records(list),
    peek: (look) => walk?.peek(look),
    hasSeveral: true,
    documents() {
      const documents = input.take().map(rootNode);
      if (!walk?.isComplete || isRootTaken) return documents;
      isRootTaken = true;
      return [walk.root, ...documents];
    },
  };
}

/** With `--slurp`, the values are the items of the root. */
export function slurpingReader(route: Route, queries: ReadonlyMap<Each, Query>): Reader<JsonNode> {
  const batches = new Batches(queries);
  const input = new JsonDocuments(undefined, route.needs);
  const root = rootNode([]);
  let count = 0;
  return {
    write: (text) => input.write(text),
    end: () => input.end(true),
    records(list) {
      batches.add(
        route,
        input.take().map((origin) => ({ value: origin.value, parent: root, step: count++, origin })),
      );
      return batches.records(list);
    },
    peek: (look) => ({ answer: look(root) }),
    documents: () => [root],
  };
}
