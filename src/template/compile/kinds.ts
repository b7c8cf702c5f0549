// A template for a command has fields for all its options and all its kinds of line, so most records need few of its
// parts. Once many records have had the same attributes, the template is narrowed to what those can match.
import type { Value } from '../../base/value.js';
import { USES_BEFORE } from '../../base/warmth.js';
import type { Slotted } from '../source.js';
import type { Evaluate } from './context.js';
import { printerOf } from './print.js';

export function constant(value: Value | undefined): Evaluate {
  const evaluate: Evaluate = () => value;
  evaluate.constant = { value };
  return evaluate;
}

export const NOTHING = constant(undefined);

export const narrowed = (part: Evaluate, node: Slotted): Evaluate => part.narrow?.(node) ?? part;

/** `general`, for use on the records of a list or of `$in`. */
export function byKind(general: Evaluate): Evaluate {
  if (!general.narrow) return general;
  const formOf = (evaluate: Evaluate, slots?: object) => ({ evaluate, print: printerOf(evaluate), slots });
  type Form = ReturnType<typeof formOf>;
  const forAll = formOf(general);
  const kinds = new WeakMap<object, { uses: number; form: Form }>();
  let last = forAll;
  const formFor = (node: Slotted): Form => {
    const { slots } = node;
    if (slots === last.slots) return last;
    let kind = kinds.get(slots);
    if (!kind) {
      kind = { uses: 0, form: forAll };
      kinds.set(slots, kind);
    }
    if (kind.form === forAll && ++kind.uses >= USES_BEFORE.narrowing)
      kind.form = formOf(narrowed(general, node), slots);
    last = kind.form;
    return last;
  };
  const evaluate: Evaluate = (context) => formFor(context.node as Slotted).evaluate(context);
  evaluate.print = (context, out) => formFor(context.node as Slotted).print(context, out);
  return evaluate;
}
