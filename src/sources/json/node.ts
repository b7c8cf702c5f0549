import type { Location } from '../../base/errors.js';
import { isObject, type Value } from '../../base/value.js';
import type { JsonDocument } from './documents.js';
import { JsonParser, type Step } from './parse.js';

export interface JsonNode {
  value: Value;
  parent: JsonNode | undefined;
  step: Step;
  /** The text of a root: one document, or with `--slurp` a list of them. */
  origin?: JsonDocument | JsonDocument[];
}

export type Query = (start: JsonNode) => JsonNode[];

export function rootNode(origin: JsonDocument | JsonDocument[]): JsonNode {
  const value = Array.isArray(origin) ? origin.map((document) => document.value) : origin.value;
  return { value, parent: undefined, step: '', origin };
}

export function childNode(parent: JsonNode, step: Step, value: Value): JsonNode {
  return { value, parent, step };
}

export function childrenOf(node: JsonNode): JsonNode[] {
  const { value } = node;
  if (Array.isArray(value)) return value.map((item, index) => childNode(node, index, item));
  return isObject(value) ? Object.keys(value).map((key) => childNode(node, key, value[key] as Value)) : [];
}

function rootOf(node: JsonNode): JsonNode {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** Starts a query at the root. That gives every node of a document the same answer, so it is worked out once. */
export function fromRoot(query: Query): Query {
  const known = new WeakMap<JsonNode, JsonNode[]>();
  return (node) => {
    if (!node.parent) return query(node);
    const root = rootOf(node);
    const found = known.get(root) ?? query(root);
    known.set(root, found);
    return found;
  };
}

export function pathStep(step: Step): string {
  if (typeof step === 'number') return `[${step}]`;
  if (/^[A-Za-z_]\w*$/.test(step)) return `.${step}`;
  return `['${JSON.stringify(step)
    .slice(1, -1)
    .replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}']`;
}

export function locate(node: JsonNode): Location {
  const steps: Step[] = [];
  for (let at = node; at.parent; at = at.parent) steps.unshift(at.step);
  const path = `$${steps.map(pathStep).join('')}`;
  const { origin } = rootOf(node);
  const document = Array.isArray(origin) ? origin[steps.shift() as number] : origin;
  return { ...(document && new JsonParser(document.text, document.start).positionOf(steps)), path };
}
