// JavaScript expressions, which only the safe evaluator of jsonpath-plus reads. It never sees the path around them.
import { ExactNumber } from '../../base/number.js';
import { guardedCall } from '../../base/regex/guard.js';
import { objectFrom, type Value } from '../../base/value.js';
import { load } from '../../platform/load.js';
import { type Selector, selectorFault, usedAt } from '../../template/check/selector.js';
import type { JsonNode } from './node.js';
import { replaceOutside } from './syntax.js';

type Script = { runInNewContext(variables: object): unknown };
type ScriptVariable = (node: JsonNode, start: JsonNode) => unknown;

const views = new WeakMap<object, unknown>();

/** JavaScript computes with doubles. */
function viewOf(value: Value): unknown {
  if (value instanceof ExactNumber) return Number(value.digits);
  if (typeof value !== 'object' || value === null) return value;
  const view =
    views.get(value) ??
    (Array.isArray(value)
      ? value.map(viewOf)
      : objectFrom(Object.entries(value).map(([key, item]) => [key, viewOf(item)])));
  views.set(value, view);
  return view;
}

function pathOf(node: JsonNode, start: JsonNode): string {
  if (node === start || !node.parent) return '$';
  return pathOf(node.parent, start) + (/^\d+$/.test(`${node.step}`) ? `[${node.step}]` : `['${node.step}']`);
}

const VARIABLES: Record<string, ScriptVariable> = {
  '@': (node) => viewOf(node.value),
  '@property': (node) => node.step,
  '@parent': (node) => viewOf(node.parent?.parent?.value ?? null),
  '@parentProperty': ({ parent }) => (parent?.parent ? parent.step : null),
  '@root': (_node, start) => viewOf(start.value),
  '@path': pathOf,
};

/** An expression that fails on a node, as by reading inside a missing member, gives undefined. */
export function compileScript(selector: Selector, expression: string): ScriptVariable {
  const { safeVm } = load('jsonpath-plus').JSONPath.prototype as { safeVm: { Script: new (code: string) => Script } };
  const invalid = (error: unknown): Error => selectorFault(selector, `invalid JSONPath: ${(error as Error).message}`);
  const used = new Map<string, ScriptVariable>();
  const code = replaceOutside(expression, /@\w*/g, ([name]) => {
    const variable = VARIABLES[name];
    if (!variable) return name;
    used.set(`_$_${name.slice(1)}`, variable);
    return `_$_${name.slice(1)}`;
  });
  let script: Script;
  try {
    script = new safeVm.Script(code);
  } catch (error) {
    throw invalid(error);
  }
  const run: ScriptVariable = (node, start) => {
    const variables = Object.fromEntries([...used].map(([name, variable]) => [name, variable(node, start)]));
    try {
      return script.runInNewContext(variables);
    } catch (error) {
      if ((error as Error).name === 'ReferenceError') throw invalid(error);
      return undefined;
    }
  };
  // A trial finds most unknown names before any input is read.
  const empty: JsonNode = { value: {}, parent: undefined, step: 0 };
  const label = { label: `the JSONPath ${selector.text}`, details: () => usedAt(selector) };
  const guarded: ScriptVariable = /\b(?:match|test|exec|search|replace|split)/.test(code)
    ? (node, start) => guardedCall(label, () => run(node, start))
    : run;
  guarded(empty, empty);
  return guarded;
}
