// What a selector that is no node-set gives to a template, in either engine.
import type { Location } from '../../../base/errors.js';
import { describe, type Value } from '../../../base/value.js';
import type { Selector } from '../../../template/check/selector.js';
import { doubt } from '../../../template/run/doubt.js';
import type { Focus, Use, ValueSelector } from '../../../template/source.js';
import { type Call, type Expression, hasWatch, hiddenPath, isCall, operandsOf } from './ast.js';
import { digitsOf, exactOf, isAggregate } from './digits.js';
import { type Scalar, scalarValue } from './scalars.js';

export interface Engine<Node> {
  scalar(expression: Expression): (focus: Focus<Node>) => Scalar;
  texts(path: Expression): (focus: Focus<Node>) => string[];
  matches(path: Expression): (focus: Focus<Node>) => boolean;
  locate(node: Node): Location;
}

/** The paths that a value is made from, and whose miss it hides. */
function sourcePaths(expression: Expression): Expression[] {
  if (expression.type === 'nodes') return [expression];
  if (expression.type === 'boolean' || isCall(expression, 'count')) return [];
  const operands = operandsOf(expression);
  return (expression.kind === 'call' && expression.name !== 'concat' ? operands.slice(0, 1) : operands).flatMap(
    sourcePaths,
  );
}

const within = (expression: Expression): Expression[] => [expression, ...operandsOf(expression).flatMap(within)];

function finding<Node>(expression: Expression, engine: Engine<Node>): ValueSelector<Node>['found'] {
  const paths = sourcePaths(expression).map(engine.matches);
  if (paths.length === 0) return undefined;
  const isDirect = hiddenPath(expression) !== undefined;
  // `count(a) + sum(b)` is rightly 0 where there is nothing.
  const isSure =
    !isDirect &&
    expression.type === 'number' &&
    within(expression).some((part) => isCall(part, 'count', 'position', 'last'));
  return (focus, value) => {
    if (value === null) return paths.every((matches) => matches(focus));
    return isSure || (isDirect && Boolean(value)) || paths.some((matches) => matches(focus));
  };
}

function findingGap<Node>(expression: Expression, engine: Engine<Node>): ValueSelector<Node>['gap'] {
  const operands = sourcePaths(expression).map(engine.texts);
  if (operands.length < 2) return undefined;
  return (focus) => {
    const firsts = operands.map((texts) => texts(focus)[0]?.trim());
    if (!firsts.some(Boolean) || firsts.every(Boolean)) return undefined;
    return firsts.includes('') ? 'blank' : 'missing';
  };
}

/** Warns if a text that is no number has made NaN of a sum, a least or a greatest. */
function explaining<Node>(
  selector: Selector,
  call: Call,
  isWatched: boolean,
  engine: Engine<Node>,
): (focus: Focus<Node>) => void {
  const textsAt = engine.texts(call.args[0] as Expression);
  const warn = (focus: Focus<Node>, what: string, remedy: string): void =>
    doubt(
      focus.notes,
      selector,
      `${what} makes NaN of ${call.name}() in ${selector.text}`,
      remedy,
      engine.locate(focus.node),
    );
  return (focus) => {
    const texts = textsAt(focus);
    const filled = texts.filter((text) => text.trim() !== '');
    const odd = filled.find((text) => exactOf(text) === undefined);
    if (odd === undefined && filled.length > 0 && filled.length < texts.length)
      warn(focus, 'a blank value', `To skip blanks, write ${call.name}(a[normalize-space()]).`);
    // A watch has said so already.
    if (odd !== undefined && !isWatched)
      warn(
        focus,
        'a text',
        `XPath reads only plain decimals, not ${describe(odd)}. List the values with filters, and use $calc or $totals.`,
      );
  };
}

/** `checked` is `expression` with its watches. */
export function scalarSelector<Node>(
  selector: Selector,
  [expression, checked]: [Expression, Expression],
  use: Use,
  engine: Engine<Node>,
): Pick<ValueSelector<Node>, 'get' | 'found' | 'gap'> {
  const digits = checked.type === 'number' ? digitsOf(checked) : undefined;
  const evaluate = engine.scalar(digits ?? checked);
  const explanations = within(expression)
    .filter((part) => use === 'value' && isAggregate(part))
    .map((call) => explaining(selector, call as Call, hasWatch(checked), engine));
  return {
    get(focus): Value | undefined {
      const result = evaluate(focus);
      const value = digits ? exactOf(result as string) : scalarValue(result);
      if (value === undefined || (typeof value === 'string' && value.includes('NaN')))
        for (const explain of explanations) explain(focus);
      return value === 0 ? 0 : value;
    },
    found: finding(expression, engine),
    gap: findingGap(expression, engine),
  };
}
