import type { RecordSelector } from '../source.js';
import { count, type Evaluate, inside } from './context.js';
import { NOTHING } from './kinds.js';

/** `$in`. */
export function within(records: RecordSelector<unknown, unknown>, id: number, body: Evaluate): Evaluate {
  const { lacks } = records;
  const evaluate: Evaluate = (context) => {
    const node = records.first(context);
    if (node === undefined) return undefined;
    count(context, id);
    const value = body(inside(context, node)) ?? null;
    records.used?.(node, context.notes, true);
    return value;
  };
  const { print } = body;
  if (print) {
    evaluate.print = (context, out) => {
      const node = records.first(context);
      if (node === undefined) return out.value(null);
      count(context, id);
      print(inside(context, node), out);
      records.used?.(node, context.notes, true);
    };
  }
  if (lacks) evaluate.narrow = (node) => (lacks(node) ? NOTHING : evaluate);
  return evaluate;
}
