import type { Value } from '../../base/value.js';
import type { Context } from '../compile/context.js';

/** One stage of a list, during one run. */
export interface ListStep {
  /** Shows the items that come next. It changes no result. */
  preview?(items: readonly Value[]): void;
  add(item: Value): void;
  /** No more items will come. */
  end(): void;
}

export type Start = (next: ListStep, context: Context) => ListStep;
