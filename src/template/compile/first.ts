import type { Evaluate } from './context.js';
import { lacking, lacksAll, printedBy, printerOf } from './print.js';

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
  const [earlier, printLast] = [among(parts.length - 1), printerOf(parts.at(-1) as Evaluate)];
  return printedBy(
    lacking(among(parts.length), lacksAll(parts)),
    printLast &&
      ((context, out) => {
        const value = earlier(context);
        if (value === undefined) printLast(context, out);
        else out.value(value);
      }),
  );
}
