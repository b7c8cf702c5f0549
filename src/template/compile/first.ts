import type { Evaluate } from './context.js';
import { NOTHING, narrowed } from './kinds.js';

/** `$first`. */
export function firstOf(parts: Evaluate[]): Evaluate {
  const among =
    (count: number): Evaluate =>
    (context) => {
      for (let index = 0; index < count; index++) {
        const value = (parts[index] as Evaluate)(context);
        if (value !== undefined && value !== null) return value;
      }
      return undefined;
    };
  const evaluate = among(parts.length);
  const printLast = parts.at(-1)?.print;
  if (printLast) {
    const earlier = among(parts.length - 1);
    evaluate.print = (context, out) => {
      const value = earlier(context);
      if (value === undefined) printLast(context, out);
      else out.value(value);
    };
  }
  if (parts.some(({ narrow }) => narrow)) {
    evaluate.narrow = (node) => {
      const left = parts.map((part) => narrowed(part, node)).filter((part) => part !== NOTHING);
      return left.length > 1 ? firstOf(left) : (left[0] ?? NOTHING);
    };
  }
  return evaluate;
}
