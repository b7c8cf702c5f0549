import { JtxError } from '../../base/errors.js';
import { isFullStack, MAX_NESTING } from '../../base/limits.js';
import { usedAt } from '../check/selector.js';
import type { Place } from '../read/syntax.js';
import type { Source } from '../source.js';
import type { Context, Evaluate } from './context.js';

/** A `$ref` inside its own definition, which `slot` holds once that is compiled. */
export function recursion(
  slot: { evaluate?: Evaluate },
  { name, place }: { name: string; place: Place },
  source: Source,
): Evaluate {
  const tooDeep = ({ depth, node }: Context): JtxError =>
    new JtxError('LIMIT_RECURSION', `$ref "${name}" passes the recursion limit, at ${depth} levels`, {
      hint: 'If it makes no progress, have each level select a smaller part than the last.',
      location: source.locate(node),
      ...usedAt({ place, path: '', text: name }),
    });
  return (context) => {
    if (context.depth >= MAX_NESTING) throw tooDeep(context);
    try {
      return (slot.evaluate as Evaluate)({ ...context, depth: context.depth + 1 });
    } catch (error) {
      // A definition with many layers of its own fills the stack in fewer levels.
      throw isFullStack(error) ? tooDeep(context) : error;
    }
  };
}
