import { isAwkwardKey } from '../../base/value.js';
import { pathsReadBy } from '../check/shape.js';
import type { Each } from '../check/tree.js';
import type { Plan } from '../source.js';
import type { EachProgram } from './each.js';

/** A list in a field of a streamed record, whose items can be worked out before that record has ended. */
export interface InnerList {
  key: string;
  program: EachProgram;
  inner: InnerList[];
}

/** Whether each record gives one item, which nothing then reads or changes. */
const isPlain = ({ where, key, steps, filters, fileField }: Each): boolean =>
  !where && !key && !steps && !filters && fileField === undefined;

export function innerListsOf(outer: Each, plan: Plan<unknown>, programs: ReadonlyMap<Each, EachProgram>): InnerList[] {
  const { item } = outer;
  if (!isPlain(outer) || item.kind !== 'object' || item.keys.some(isAwkwardKey)) return [];
  if (item.parts.some((part) => pathsReadBy(part).length > 0)) return [];
  return item.parts.flatMap((part, index) => {
    if (part.kind !== 'each' || !isPlain(part) || !plan.isSeparable?.(outer, part)) return [];
    const program = programs.get(part) as EachProgram;
    return { key: item.keys[index] as string, program, inner: innerListsOf(part, plan, programs) };
  });
}
