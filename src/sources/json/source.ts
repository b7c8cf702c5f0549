import { START } from '../../base/position.js';
import { stringify } from '../../base/stringify.js';
import { isObject, member, type Value } from '../../base/value.js';
import { load } from '../../platform/load.js';
import { type Selector, selectorFault } from '../../template/check/selector.js';
import type { Notes } from '../../template/run/audit.js';
import type { Focus, Outline, Plan, Reader, Source, Use, ValueSelector } from '../../template/source.js';
import { JsonDocuments, parseJson } from './documents.js';
import { compileExtended } from './extended.js';
import { soleMatch } from './leftovers.js';
import { asksLength, LengthSlips } from './lengths.js';
import { lineOf, locate, spotOf } from './lines.js';
import { type Needs, needsOf } from './needs.js';
import { fromRoot, type JsonNode, type Query, rootNode, rootOf } from './node.js';
import { planStreaming } from './plan.js';
import { compileQuery } from './query.js';
import { reachOf, spelledOut } from './reach.js';
import { slurpingReader, streamingReader } from './reader.js';
import { usesExtendedSyntax, withoutLeadingZeros } from './syntax.js';

function hintFor(path: string): string {
  if (/^(?:length|count)\(/.test(path)) return 'To count, write {"$each": path, "$totals": {"n": "count()"}}.';
  if (/^[^[]*[<>=]/.test(path))
    return 'A path cannot compare. Write a filter, as in $.a[?@.n > 1], or a "$calc" formula.';
  if (/\?.*(?:\$\w|current\()/.test(path))
    return 'A JSONPath has no variables. Compare a field with $name in a "$where" formula, or look up with jtx join.';
  return "A key with other than letters, digits and _ goes in brackets: $['my-key'].";
}

function compilePath(selector: Selector, path: string, slips?: LengthSlips): Query {
  const { text } = selector;
  if (selector.form || selector.isRegex) {
    throw selectorFault(
      selector,
      `${text} selects text, but this part of the template reads JSON`,
      'To read a string as text, use {"$in": path, "$from": "text", "$value": …}.',
    );
  }
  const { compile } = load('json-p3');
  let query: Query;
  try {
    query = compileQuery(compile(withoutLeadingZeros(path)), slips?.watching(selector));
  } catch (error) {
    if (!usesExtendedSyntax(path)) {
      const { message, token } = error as Error & { token?: { index: number } };
      const offset = Math.max((token?.index ?? 0) - (path.length - text.length), 0);
      throw selectorFault(
        selector,
        `invalid JSONPath: ${message.replace(/ \('.*':\d+\)$/s, '')}`,
        hintFor(text),
        Math.min(offset, text.length),
      );
    }
    query = compileExtended(selector, path);
  }
  return query;
}

function compileSelector(selector: Selector, slips?: LengthSlips): Query {
  const query = compilePath(selector, spelledOut(selector.text), slips);
  return selector.text.startsWith('$') ? fromRoot(query) : query;
}

export function jsonReader(slurp: boolean, needs?: Needs): Reader<JsonNode> {
  const input = new JsonDocuments(undefined, needs);
  let ended = false;
  return {
    write: (text) => input.write(text),
    end() {
      input.end(slurp);
      ended = true;
    },
    records: () => [],
    documents() {
      if (!slurp) return input.take().map(rootNode);
      return ended ? [rootNode(input.take())] : [];
    },
  };
}

/** Most selectors are only keys, and need no nodes on the way. */
function valueAt(start: Value, names: string[]): Value | undefined {
  let value: Value | undefined = start;
  for (const name of names) value = isObject(value) ? member(value, name) : undefined;
  return value;
}

function plan(outline: Outline, slurp: boolean, slips: LengthSlips): Plan<JsonNode> {
  const { obstacles, route } = planStreaming(outline, slurp);
  const needs = slurp ? undefined : needsOf([outline.root], outline.definitions);
  if (!route) return { obstacles, open: () => jsonReader(slurp, needs) };
  const queries = new Map(
    outline.lists
      .filter(({ each }) => !obstacles.has(each))
      .map(({ each }) => [each, compilePath(each.records, `$${reachOf(each.records.text).rest}`, slips)]),
  );
  const open = (): Reader<JsonNode> =>
    slurp ? slurpingReader(route, queries) : streamingReader(route, queries, needs);
  return { obstacles, open: () => Object.assign(open(), { noteLeftovers: (notes: Notes) => slips.note(notes) }) };
}

export function jsonSource(slurp: boolean, seeksLeftovers: boolean): Source<JsonNode, undefined> {
  const slips = new LengthSlips();
  const noting =
    (get: ValueSelector<JsonNode>['get']): typeof get =>
    (focus) => {
      const value = get(focus);
      slips.note(focus.notes);
      return value;
    };
  const firstMatch = (
    query: Query,
    selector: Selector,
    use: Use,
  ): ((focus: Focus<JsonNode>) => JsonNode | undefined) =>
    seeksLeftovers && use !== 'existence'
      ? ({ node, notes }) => soleMatch(query(node), selector, use, notes)
      : ({ node }) => query(node)[0];
  return {
    rootScope: undefined,
    value(selector, _scope, use = 'value') {
      // To ask whether there is such a member is no slip.
      const query = compileSelector(selector, use === 'value' || selector.text.includes('?') ? slips : undefined);
      const first = firstMatch(query, selector, use);
      const { isAbsolute, names, rest } = reachOf(selector.text);
      const get: ValueSelector<JsonNode>['get'] =
        rest || asksLength(selector.text)
          ? (focus) => first(focus)?.value
          : ({ node }) => valueAt((isAbsolute ? rootOf(node) : node).value, names);
      return {
        get: asksLength(selector.text) ? noting(get) : get,
        locate: ({ node }) => locate(query(node)[0] ?? node),
        spots: ({ node }) => query(node).slice(0, 1).map(spotOf),
      };
    },
    records(selector) {
      const query = compileSelector(selector, slips);
      return {
        scope: undefined,
        all: ({ node }) => query(node),
        first: firstMatch(query, selector, 'value'),
        value: (node) => node.value,
      };
    },
    text: ({ value }) => (typeof value === 'string' ? value : value === null ? '' : stringify(value)),
    parse: (text) => rootNode({ value: parseJson(text, START), text, start: START }),
    holding: (value) => ({ value, parent: undefined, step: '' }),
    locate,
    line: lineOf,
    spot: spotOf,
    noteLeftovers: (_, notes) => slips.note(notes),
    plan: (outline) => plan(outline, slurp, slips),
  };
}
