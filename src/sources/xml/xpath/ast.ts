import type { Selector } from '../../../template/check/selector.js';

export const AXES = [
  'ancestor',
  'ancestor-or-self',
  'attribute',
  'child',
  'descendant',
  'descendant-or-self',
  'following',
  'following-sibling',
  'namespace',
  'parent',
  'preceding',
  'preceding-sibling',
  'self',
] as const;
export type Axis = (typeof AXES)[number];

export const NODE_TYPES = ['node', 'text', 'comment', 'processing-instruction'] as const;

/** A name matches if it has each of the fields that are given, so `*` has none. */
export interface NameTest {
  type: 'name';
  written?: string;
  plain?: string;
  prefix?: string;
  local?: string;
  uri?: string;
}

export type NodeTest = NameTest | { type: (typeof NODE_TYPES)[number]; target?: string };

export interface Step {
  axis: Axis;
  test: NodeTest;
  predicates: Expression[];
}

export type Type = 'nodes' | 'string' | 'number' | 'boolean';
export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | 'div' | 'mod';

export interface Path {
  kind: 'path';
  type: 'nodes';
  start: 'root' | 'context' | Expression;
  steps: Step[];
}

export interface Call {
  kind: 'call';
  type: Type;
  name: string;
  /** Where a function takes the context node by default, that is spelt out here. */
  args: Expression[];
}

/** Gives the value of its first argument, and notes what the conversion of that value loses. */
export interface Watch {
  kind: 'watch';
  type: 'nodes' | 'string';
  /** For a string, the second is the node that it was made from. */
  args: [Expression, ...Expression[]];
  /** What is taken from the first node, if the others are passed over. */
  first?: 'node' | 'text' | 'number';
  asNumber: boolean;
  selector: Selector;
  /** It is around the whole selector. */
  isWhole: boolean;
}

export type Expression =
  | Path
  | Watch
  | Call
  | { kind: 'string'; type: 'string'; value: string }
  /** `digits` is there if a double may not hold it. */
  | { kind: 'number'; type: 'number'; value: number; digits?: string }
  | { kind: 'logic'; type: 'boolean'; operator: 'and' | 'or'; args: [Expression, Expression] }
  | { kind: 'comparison'; type: 'boolean'; operator: Comparison; args: [Expression, Expression] }
  | { kind: 'arithmetic'; type: 'number'; operator: Arithmetic; args: [Expression, Expression]; selector: Selector }
  | { kind: 'negation'; type: 'number'; args: [Expression]; selector: Selector }
  | { kind: 'union'; type: 'nodes'; args: Expression[] }
  | { kind: 'filter'; type: 'nodes'; base: Expression; predicates: Expression[] };

export const CONTEXT: Path = { kind: 'path', type: 'nodes', start: 'context', steps: [] };

/** The parts that are evaluated with the same context as `expression` itself. */
export function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'filter') return [expression.base];
  if (expression.kind === 'path') return typeof expression.start === 'string' ? [] : [expression.start];
  return 'args' in expression ? expression.args : [];
}

/** Whether `test` holds for the expression or any part of it, predicates included. */
export function contains(expression: Expression, test: (part: Expression) => boolean): boolean {
  const predicates =
    expression.kind === 'filter'
      ? expression.predicates
      : expression.kind === 'path'
        ? expression.steps.flatMap((step) => step.predicates)
        : [];
  return test(expression) || [...operandsOf(expression), ...predicates].some((part) => contains(part, test));
}

export function hasWatch(expression: Expression): boolean {
  return contains(expression, ({ kind }) => kind === 'watch');
}

/** Whether evaluating it may note a loss. */
export function takesNotes(expression: Expression): boolean {
  return contains(expression, ({ kind }) => kind === 'watch' || kind === 'arithmetic' || kind === 'negation');
}

export function isCall(expression: Expression, ...names: string[]): boolean {
  return expression.kind === 'call' && names.includes(expression.name);
}

/** Whether it calls one of these functions in its own context, and not just inside a predicate. */
export function callsDirectly(expression: Expression, ...names: string[]): boolean {
  return isCall(expression, ...names) || operandsOf(expression).some((part) => callsDirectly(part, ...names));
}

export function usesCurrent(expression: Expression): boolean {
  return contains(expression, (part) => isCall(part, 'current'));
}

export function usesNamespaceAxis(expression: Expression): boolean {
  return contains(expression, (part) => part.kind === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}

export function isPositional(predicate: Expression): boolean {
  return predicate.type === 'number' || callsDirectly(predicate, 'position', 'last');
}

/** The step that `//` stands for. */
export function isAnyDepth({ axis, test, predicates }: Step): boolean {
  return axis === 'descendant-or-self' && test.type === 'node' && predicates.length === 0;
}

/** For `string(a)`, `sum(a)` and the like, which give `""` or 0 when there is no `a`: the path whose miss they hide. */
export function hiddenPath(expression: Expression): Expression | undefined {
  if (expression.kind !== 'call' || expression.type === 'boolean' || expression.name === 'count') return undefined;
  const [first] = expression.args;
  if (!first || expression.name === 'concat') return undefined;
  return first.type === 'nodes' ? first : hiddenPath(first);
}
