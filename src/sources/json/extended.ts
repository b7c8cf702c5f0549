import { JtxError } from '../../base/errors.js';
import { ExactNumber } from '../../base/number.js';
import { guardedCall } from '../../base/regex-guard.js';
import { isObject, member, objectFrom, type Value } from '../../base/value.js';
import { load } from '../../platform/packages.js';
import { type Selector, selectorFault, usedAt } from '../../template/selector.js';
import { childNode, type JsonNode, locate } from './node.js';

const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;
const OWN_SYNTAX =
  /[~^]|[=!]==|@(?:property|parent|parentProperty|path|root)\b|@(?:null|boolean|number|string|array|object|integer|scalar)\(\)/;

export function usesExtendedSyntax(path: string): boolean {
  return OWN_SYNTAX.test(path.replace(QUOTED, '""'));
}

/** jsonpath-plus takes such a key for the operator that it looks like, or the operator for the key. */
const LIKE_OPERATOR = /^(?:[*^~]|\.\.|@.*\(\))\0*$/;

const masked = (key: string): string => (LIKE_OPERATOR.test(key) ? `${key}\0` : key);
const unmasked = (key: string): string => (LIKE_OPERATOR.test(key) ? key.replace(/\0$/, '') : key);

const plainViews = new WeakMap<object, unknown>();
const maskedViews = new WeakMap<object, unknown>();

/** jsonpath-plus compares numbers as doubles. The values that it selects are taken from the original. */
function viewOf(value: Value, masks: boolean): unknown {
  if (value instanceof ExactNumber) return Number(value.digits);
  if (typeof value !== 'object' || value === null) return value;
  const views = masks ? maskedViews : plainViews;
  const view =
    views.get(value) ??
    (Array.isArray(value)
      ? value.map((item) => viewOf(item, masks))
      : objectFrom(Object.entries(value).map(([key, item]) => [masks ? masked(key) : key, viewOf(item, masks)])));
  views.set(value, view);
  return view;
}

const keyOf = (node: JsonNode): JsonNode => ({ ...node, value: node.parent ? node.step : null });

function follow(start: JsonNode, pointer: string): JsonNode | undefined {
  let node = start;
  for (const escaped of pointer.split('/').slice(1)) {
    const key = unmasked(escaped.replaceAll('~1', '/').replaceAll('~0', '~'));
    const { value } = node;
    const child = Array.isArray(value) ? value[Number(key)] : isObject(value) ? member(value, key) : undefined;
    if (child === undefined) return undefined;
    node = childNode(node, Array.isArray(value) ? Number(key) : key, child);
  }
  return node;
}

/** jsonpath-plus finds nothing where it should complain, so the faults that can be seen are looked for first. */
function check(selector: Selector, path: string): void {
  let bare = path.replace(QUOTED, '').replace(/\(\/(?:[^\\/]|\\.)+\/[a-z]*\)/g, '()');
  if (/\[\s*-\d+\s*\]/.test(bare))
    throw selectorFault(
      selector,
      'a negative index does not work beside jsonpath-plus syntax',
      'Write a slice, such as [-1:].',
    );
  for (let length = -1; length !== bare.length; ) {
    length = bare.length;
    bare = bare.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, '');
  }
  if (/[()[\]'"\s=]|~./.test(bare))
    throw selectorFault(selector, 'invalid JSONPath', 'Check its brackets and quotes. A ~ comes last.');
  if (/\[\s*\?(?!\()/.test(path.replace(QUOTED, '')))
    throw selectorFault(selector, 'with jsonpath-plus syntax a filter needs parentheses', 'Write [?(…)].');
}

/** A query in jsonpath-plus's syntax. `path` starts with `$`, which stands for the node that it is given. */
export function compileExtended(selector: Selector, path: string): (start: JsonNode) => JsonNode[] {
  check(selector, path);
  const { JSONPath } = load('jsonpath-plus');
  type Result = { pointer: string; value: Value };
  const run = (json: unknown, query: string, ignoreEvalErrors: boolean): Result[] =>
    JSONPath({ path: query, json: json as object, resultType: 'all', eval: 'safe', ignoreEvalErrors }) ?? [];
  const parts: (string | undefined)[] = JSONPath.toPathArray(path);
  if (parts.includes(undefined)) throw selectorFault(selector, 'invalid JSONPath', 'Put a . or a [ before each step.');
  for (const filter of parts.filter((part) => part?.startsWith('?('))) {
    try {
      run([{}], `$[${filter}]`, false);
    } catch (error) {
      const { message } = error as Error;
      if (/at character|is not defined/.test(message))
        throw selectorFault(selector, `invalid JSONPath: ${message.replace(/^jsonPath: /, '')}`);
    }
  }

  const climbs = /^\$((?:\^)*)(~?)$/.exec(path.replace(/^(\$\^+)[.[].*/s, '$1'));
  const rest = climbs ? `$${path.slice(climbs[0].length)}` : path;
  const label = { label: `the JSONPath ${selector.text}`, details: () => usedAt(selector) };
  // A path that names such a key has to see it as it is.
  const masks = !path.includes('`') && !path.match(QUOTED)?.some((text) => LIKE_OPERATOR.test(text.slice(1, -1)));
  const select = (start: JsonNode): JsonNode[] => {
    if (rest === '$') return [climbs?.[2] ? keyOf(start) : start];
    const json = viewOf(start.value, masks);
    // Only a filter with a regex in it can run away.
    const results = /\.(?:match|test|search|replace)\w*\(/.test(rest)
      ? guardedCall(label, () => run(json, rest, true))
      : run(json, rest, true);
    return results.map(({ pointer, value }) => {
      const node = follow(start, pointer);
      if (!node) return { ...start, value };
      // After ^^ only the pointer is right, so the key too is taken from it.
      return rest.endsWith('~') ? keyOf(node) : node;
    });
  };
  return (node) => {
    let start: JsonNode | undefined = node;
    for (let level = climbs?.[1]?.length ?? 0; level > 0; level--) start = start?.parent;
    try {
      return start ? select(start) : [];
    } catch (error) {
      if (error instanceof JtxError) throw error;
      throw new JtxError('VALUE_INVALID', `the JSONPath failed: ${(error as Error).message}`, {
        location: locate(node),
        ...usedAt(selector),
      });
    }
  };
}
