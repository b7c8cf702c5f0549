// json-p3 parses and type-checks RFC 9535. Its tree is compiled here, because its own evaluator cannot start from an
// item while `$` stays the document, compare numbers beyond a double's digits, or stop a regex that runs away.
import type { jsonpath } from 'json-p3';
import { filterGuarded, mapGuarded } from '../../base/regex/guard.js';
import { isObject, member, type Value } from '../../base/value.js';
import { load } from '../../platform/load.js';
import { compileTest } from './filter.js';
import { childNode, childrenOf, type JsonNode, type Query } from './node.js';

type Pick = (node: JsonNode, found: JsonNode[]) => void;
/** Names that stand for something other than a member. */
export type Reserved = (name: string) => Query | undefined;

function pickSlice({ start, stop, step = 1 }: jsonpath.selectors.SliceSelector): Pick {
  return (node, found) => {
    const { value } = node;
    if (!Array.isArray(value) || step === 0) return;
    const [low, high] = step > 0 ? [0, value.length] : [-1, value.length - 1];
    const bound = (index: number): number => Math.min(Math.max(index < 0 ? index + value.length : index, low), high);
    const from = start === undefined ? (step > 0 ? low : high) : bound(start);
    const to = stop === undefined ? (step > 0 ? high : low) : bound(stop);
    for (let at = from; step > 0 ? at < to : at > to; at += step) found.push(childNode(node, at, value[at] as Value));
  };
}

function compilePick(selector: jsonpath.JSONPathSelector, reserved?: Reserved): Pick {
  const { NameSelector, IndexSelector, SliceSelector, FilterSelector } = load('json-p3').jsonpath.selectors;
  if (selector instanceof NameSelector) {
    const { name } = selector;
    const query = reserved?.(name);
    if (query) return (node, found) => found.push(...query(node));
    return (node, found) => {
      const value = isObject(node.value) ? member(node.value, name) : undefined;
      if (value !== undefined) found.push(childNode(node, name, value));
    };
  }
  if (selector instanceof IndexSelector) {
    return (node, found) => {
      if (!Array.isArray(node.value)) return;
      const index = selector.index < 0 ? selector.index + node.value.length : selector.index;
      if (index >= 0 && index < node.value.length) found.push(childNode(node, index, node.value[index] as Value));
    };
  }
  if (selector instanceof SliceSelector) return pickSlice(selector);
  const test =
    selector instanceof FilterSelector
      ? compileTest(selector.expression, (query) => compileQuery(query, reserved))
      : undefined;
  return (node, found) => {
    const children = childrenOf(node);
    for (const child of test ? filterGuarded(children, test) : children) found.push(child);
  };
}

function compileSegment(segment: jsonpath.JSONPathSegment, reserved?: Reserved): (nodes: JsonNode[]) => JsonNode[] {
  const { TokenKind, jsonpath } = load('json-p3');
  const picks = segment.selectors.map((selector) => compilePick(selector, reserved));
  const descends = segment.token.kind === TokenKind.DDOT;
  const pickFrom = (nodes: JsonNode[]): JsonNode[] => {
    const found: JsonNode[] = [];
    for (const node of nodes) for (const pick of picks) pick(node, found);
    return found;
  };
  // A filter may run regexes, which are best guarded many at a time.
  const filters = segment.selectors.some((selector) => selector instanceof jsonpath.selectors.FilterSelector);
  const apply = filters
    ? (nodes: JsonNode[]): JsonNode[] => mapGuarded(nodes, (node) => pickFrom([node])).flat()
    : pickFrom;
  return descends ? (nodes) => apply(containersUnder(nodes)) : apply;
}

export function containersUnder(nodes: JsonNode[], found: JsonNode[] = []): JsonNode[] {
  for (const node of nodes) {
    if (!Array.isArray(node.value) && !isObject(node.value)) continue;
    found.push(node);
    containersUnder(childrenOf(node), found);
  }
  return found;
}

export function compileQuery({ segments }: jsonpath.JSONPathQuery, reserved?: Reserved): Query {
  const steps = segments.map((segment) => compileSegment(segment, reserved));
  return (start) => {
    let nodes = [start];
    for (const step of steps) nodes = step(nodes);
    return nodes;
  };
}
