import { JtxError } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import type { Position } from '../../base/position.js';
import { describe, detached, type ValueObject } from '../../base/value.js';
import type { JsonDocument, Walker } from './documents.js';
import { ListWalker } from './list-walker.js';
import { childNode, type JsonNode, pathOf, rootNode } from './node.js';
import { type Members, ObjectWalker } from './object-walker.js';
import type { KeyOrIndex } from './parse.js';
import type { Route } from './plan.js';

/** Below this depth an unread object is likely to be small, and is faster to check whole. */
const UNREAD_DEPTH = 3;

function repeated(object: JsonNode, key: string, start: Position): JtxError {
  return new JtxError(
    'KEY_REPEATED',
    `the key ${describe(key)} is repeated, but its first value has already streamed`,
    {
      location: { ...start, path: pathOf(childNode(object, key, null)) },
      hint: `To keep the last value of each key, pass the input through jtx -e '"$"' first.`,
    },
  );
}

/** Reads one document along a route: it hands over the streamed items, keeps what else is read, and drops the rest. */
export class Walk {
  readonly root: JsonNode;
  readonly walker: Walker;
  isComplete = false;
  private isInDoubt = false;

  constructor(
    route: Route,
    first: string,
    start: Position,
    private readonly emit: (route: Route, items: JsonNode[]) => void,
  ) {
    this.root = rootNode(outlineOf(first, start));
    this.walker = this.enter(route, this.root, 0, () => {});
  }

  peek<T>(look: (root: JsonNode) => T): { answer: T } | undefined {
    this.isInDoubt = false;
    this.root.version = {};
    const answer = look(this.root);
    this.root.version = {};
    return this.isInDoubt ? undefined : { answer };
  }

  /** `seal` makes final the keys that have been met in the objects around `node`. */
  private enter(route: Route | undefined, node: JsonNode, depth: number, seal: () => void): Walker {
    const { start } = node.origin as JsonDocument;
    const emit = route?.lists.length ? (items: JsonNode[]) => this.emit(route, items) : undefined;
    const close = (): void => {
      this.isComplete = depth === 0;
    };
    if (emit) seal();
    if (Array.isArray(node.value)) return new ListWalker(node, start, depth, emit ?? (() => {}), close, route?.needs);
    const members = emit ? streamedMembers(node, emit, close) : this.routedMembers(route, node, depth, seal, close);
    return new ObjectWalker(members, start, depth);
  }

  private routedMembers(
    route: Route | undefined,
    node: JsonNode,
    depth: number,
    sealOuter: () => void,
    close: () => void,
  ): Members {
    const parts = (node.origin as JsonDocument).parts as Map<KeyOrIndex, JsonDocument>;
    // A key is sealed when a list starts to stream after it, since from then on its value may have been written.
    const sealed = new Set<KeyOrIndex>();
    const seal = (): void => {
      for (const name of parts.keys()) sealed.add(name);
      sealOuter();
    };
    let isOpen = true;
    let key = '';
    // The plan lets selectors reach this object only by these keys.
    for (const name of route?.members.keys() ?? []) {
      Object.defineProperty(node.value as ValueObject, name, {
        get: () => {
          if (isOpen && !sealed.has(name)) this.isInDoubt = true;
          return parts.get(name)?.value;
        },
      });
    }
    return {
      key(name, start) {
        if (sealed.has(name)) throw repeated(node, name, start);
        key = name;
      },
      divert: (first, start) => {
        const next = route?.members.get(key);
        const isWalked = next ? next.lists.length + next.members.size > 0 : first === '[' || depth + 1 < UNREAD_DEPTH;
        if (!isWalked || (first !== '[' && first !== '{') || depth + 1 >= MAX_NESTING) return undefined;
        const origin = outlineOf(first, start);
        if (next) parts.set(key, origin);
        return this.enter(next, { value: origin.value, parent: node, step: key, origin }, depth + 1, seal);
      },
      value(document) {
        if (route?.members.has(key)) parts.set(key, document);
      },
      close() {
        isOpen = false;
        close();
      },
    };
  }
}

function outlineOf(first: string, start: Position): JsonDocument {
  return { value: first === '[' ? [] : {}, text: '', start, parts: new Map() };
}

function streamedMembers(object: JsonNode, emit: (items: JsonNode[]) => void, close: () => void): Members {
  const seen = new Set<string>();
  let key = '';
  return {
    key(name, start) {
      key = detached(name) as string;
      if (seen.has(key)) throw repeated(object, key, start);
      seen.add(key);
    },
    divert: () => undefined,
    value: (origin) => emit([{ value: origin.value, parent: object, step: key, origin }]),
    close,
  };
}
