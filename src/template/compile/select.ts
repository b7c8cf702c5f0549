// A selector with its filters, and what a result means to the use that it is put to.
import type { Location } from '../../base/errors.js';
import { isObject, type Value } from '../../base/value.js';
import { type Selector, type Site, usedAt } from '../check/selector.js';
import { FILTERS } from '../filters/catalogue.js';
import type { Chain } from '../filters/chain.js';
import { doubt, UNCOUNTED } from '../run/doubt.js';
import type { Source, Use, ValueSelector } from '../source.js';
import { type Context, count, type Evaluate, readSlot, type Slot } from './context.js';
import { NOTHING } from './kinds.js';
import { objectOf } from './objects.js';

/** What is asked of a value that goes through `filters` before it is put to `use`. */
export function useBefore(filters: Chain | undefined, use: Use): Use {
  if (!filters) return use;
  return filters.traits[0]?.asksExistence ? 'existence' : 'value';
}

export function withFilters(
  evaluate: Evaluate,
  filters: Chain | undefined,
  locate: (context: Context) => Location,
  source: Source,
): Evaluate {
  const isStored = ({ node }: Context, text: string): boolean | undefined => source.isStored?.(node, text);
  return filters ? (context) => filters.apply(evaluate(context), context, locate, isStored) : evaluate;
}

const isEmptyList = (value: Value | undefined): boolean => Array.isArray(value) && value.length === 0;

/** For where only a match counts: a list of no matches is none, and nor is an object of none. */
export function withoutEmpty(evaluate: Evaluate, isKeyed = false): Evaluate {
  return (context) => {
    const value = evaluate(context);
    return isEmptyList(value) || (isKeyed && isObject(value) && Object.keys(value).length === 0) ? undefined : value;
  };
}

/** An empty list that stands in the data passes a test, which its author may not expect. */
export function doubtingEmptyList(
  evaluate: Evaluate,
  use: Use,
  site: Site,
  locate: (context: Context) => Location,
): Evaluate {
  if (use !== 'test') return evaluate;
  const hint = 'To ask for an item, select the first or count them. To ask only for the list, add => exists.';
  const message = `${site.text} gave an empty list, which passes as a test. ${hint}`;
  return (context) => {
    const value = evaluate(context);
    if (isEmptyList(value))
      context.notes.add('warning', () => ({ message, hint, location: locate(context), ...usedAt(site) }), message);
    return value;
  };
}

/** For a selector that is totalled, and whose own arithmetic gives nothing where one operand is lacking. */
export function doubtingGaps(
  compiled: ValueSelector<unknown>,
  selector: Selector,
  source: Source,
): ValueSelector<unknown> {
  if (!compiled.gap) return compiled;
  const remedy = 'Give each operand a field, with => number => default(0), and do the arithmetic in the total.';
  return {
    ...compiled,
    slotIn: undefined,
    get(focus) {
      const value = compiled.get(focus);
      const gap = value === undefined && compiled.gap?.(focus);
      if (!gap) return value;
      const location = compiled.locate?.(focus) ?? source.locate(focus.node);
      doubt(focus.notes, selector, `a total skips ${selector.text} where an operand is ${gap}`, remedy, location);
      return value;
    },
  };
}

/** Whether the filters are a lone `int` or `number` that gives a plain numeral its usual value. An argument may not. */
function readsPlainly(filters: Chain, takesPoint: boolean): boolean {
  if (filters.traits.length > 1 || filters.traits[0] !== (takesPoint ? FILTERS.number : FILTERS.int)) return false;
  const sample = takesPoint ? '10.125' : '10';
  return filters.apply(sample, UNCOUNTED, () => ({})) === Number(sample);
}

function inSlot(index: number, id?: number, filter?: Slot['filter'], takesMiss = false): Evaluate {
  if (index < 0) return NOTHING;
  const slot = { index, id, filter, takesMiss };
  const evaluate: Evaluate = (context) => readSlot(slot, context);
  evaluate.slot = slot;
  return evaluate;
}

export function selection(
  compiled: ValueSelector<unknown>,
  selector: Selector,
  filters: Chain | undefined,
  source: Source,
  use: Use,
): Evaluate {
  const { id } = selector;
  const { get, found, print, printNumeral, isStored, slotIn } = compiled;
  const asksExistence = filters ? filters.asksExistence : use === 'existence';
  const takesMiss = filters?.traits.some((traits) => traits.takesMiss) === true;
  const locate = (context: Context): Location => compiled.locate?.(context) ?? source.locate(context.node);
  const evaluate: Evaluate = (context) => {
    let value = get(context);
    if (found ? found(context, value ?? null) : value !== undefined) count(context, id);
    else if (asksExistence) value = undefined;
    return filters && (value !== undefined || takesMiss) ? filters.apply(value, context, locate, isStored) : value;
  };
  if (slotIn) {
    evaluate.narrow = (node) => {
      const at = slotIn(node);
      if (typeof at !== 'number')
        return filters
          ? evaluate
          : objectOf({ keys: at.names, parts: at.slots.map((index) => inSlot(index)), ids: [id] });
      if (at < 0 && takesMiss) return evaluate;
      return inSlot(
        at,
        id,
        filters && ((value, context) => filters.apply(value, context, locate, isStored)),
        takesMiss,
      );
    };
  }
  const takesPoint = filters?.traits[0] === FILTERS.number;
  if (print && !filters && !found && use === 'value')
    evaluate.print = (context, out) => (print(context, out) ? count(context, id) : out.value(null));
  else if (printNumeral && filters && use === 'value' && readsPlainly(filters, takesPoint))
    evaluate.print = (context, out) =>
      printNumeral(context, out, takesPoint) ? count(context, id) : out.value(evaluate(context) ?? null);
  if (use === 'test' && (filters || found)) return withoutEmpty(evaluate);
  return doubtingEmptyList(evaluate, use, selector, locate);
}
