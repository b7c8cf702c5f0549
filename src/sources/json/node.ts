import { checkMemory } from '../../base/limits.js';
import { pathStep } from '../../base/position.js';
import { isObject, type Value } from '../../base/value.js';
import type { JsonDocument } from './documents.js';
import type { KeyOrIndex } from './parse.js';

export interface JsonNode {
  value: Value;
  parent: JsonNode | undefined;
  step: KeyOrIndex;
  /** The text of a root or a streamed item: one document, or with `--slurp` a list of them. */
  origin?: JsonDocument | JsonDocument[];
  /** For a streamed list or object: the children that are at hand. */
  batch?: JsonNode[];
  /** For a root that is still growing: replaced whenever earlier answers may no longer hold. */
  version?: object;
}

export type Query = (start: JsonNode) => JsonNode[];

export function rootNode(origin: JsonDocument | JsonDocument[]): JsonNode {
  const value = Array.isArray(origin) ? origin.map((document) => document.value) : origin.value;
  return { value, parent: undefined, step: '', origin };
}

export function childNode(parent: JsonNode, step: KeyOrIndex, value: Value): JsonNode {
  checkMemory();
  return { value, parent, step };
}

export function childrenOf(node: JsonNode): JsonNode[] {
  const { value, batch } = node;
  if (batch) return batch;
  if (Array.isArray(value)) return value.map((item, index) => childNode(node, index, item));
  return isObject(value) ? Object.keys(value).map((key) => childNode(node, key, value[key] as Value)) : [];
}

export function rootOf(node: JsonNode): JsonNode {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** Starts a query at the root. That gives every node of a document the same answer, so it is worked out once. */
export function fromRoot(query: Query): Query {
  const known = new WeakMap<object, JsonNode[]>();
  return (node) => {
    if (!node.parent) return query(node);
    const root = rootOf(node);
    const found = known.get(root.version ?? root) ?? query(root);
    known.set(root.version ?? root, found);
    return found;
  };
}

/** The text that holds a node, and the way to the node from the value of that text. */
export function originOf(node: JsonNode): { document: JsonDocument | undefined; steps: KeyOrIndex[] } {
  const steps: KeyOrIndex[] = [];
  let holder = node;
  for (; !holder.origin && holder.parent; holder = holder.parent) steps.unshift(holder.step);
  const { origin } = holder;
  let document = Array.isArray(origin) ? origin[steps.shift() as number] : origin;
  if (document?.first !== undefined) steps.unshift((holder.step as number) - document.first);
  while (document?.parts && steps.length > 0) document = document.parts.get(steps.shift() as KeyOrIndex);
  return { document, steps };
}

export function pathOf({ parent, step }: JsonNode): string {
  return parent ? pathOf(parent) + pathStep(step) : '$';
}
