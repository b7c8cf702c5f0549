// The functions that go over a list.
import { RunningSum } from '../../base/decimal.js';
import type { Numeric } from '../../base/number.js';
import { speltNumber } from '../../base/order.js';
import { detached, type Value } from '../../base/value.js';
import { Numbering } from '../steps/numbering.js';
import { compareValues, isMisordered, numeric, quotient } from './operations.js';
import { Percentiles } from './percentiles.js';

/** Takes the values of a list one by one, less its nulls. */
export interface Fold {
  add(value: Value): void;
  /** `percent` is the second argument of `percentile`. */
  result(percent?: Numeric): Value;
  /** Its result is a text that would not have been chosen as a number. */
  isMisordered?(): boolean;
}

class Count implements Fold {
  private count = 0;
  add(_: Value): void {
    this.count++;
  }
  result(): Value {
    return this.count;
  }
}

class Sum extends RunningSum implements Fold {
  override add(value: Value): void {
    super.add(numeric(value));
  }
  result(): Value {
    return this.total();
  }
}

class Average extends Sum {
  private count = 0;
  override add(value: Value): void {
    super.add(value);
    this.count++;
  }
  override result(): Value {
    return this.count === 0 ? null : quotient(this.total(), this.count);
  }
}

class Extreme implements Fold {
  private best: Value = null;
  private bestAsNumber: string | null = null;
  constructor(private readonly sign: number) {}
  add(value: Value): void {
    if (this.sign * compareValues(value, this.best ?? value) > 0 || this.best === null) this.best = detached(value);
    if (typeof value !== 'string') return;
    const lead = speltNumber(value) - Number(this.bestAsNumber ?? -this.sign * Number.POSITIVE_INFINITY);
    if (this.sign * lead > 0) this.bestAsNumber = detached(value) as string;
  }
  isMisordered(): boolean {
    return isMisordered(this.best, this.bestAsNumber);
  }
  result(): Value {
    return this.best;
  }
}

class Gathered implements Fold {
  private readonly items: Value[] = [];
  add(value: Value): void {
    this.items.push(detached(value));
  }
  result(): Value {
    return this.items;
  }
}

class Ranked extends Percentiles implements Fold {
  override add(value: Value): void {
    super.add(numeric(value));
  }
  result(percent: Numeric = 50): Value {
    return this.at(percent);
  }
}

class Distinct implements Fold {
  private readonly seen = new Numbering({ isOneOfMany: true });
  add(value: Value): void {
    this.seen.of(value);
  }
  result(): Value {
    return this.seen.size;
  }
}

class End implements Fold {
  private value: Value = null;
  constructor(private readonly isLast: boolean) {}
  add(value: Value): void {
    if (this.isLast || this.value === null) this.value = detached(value);
  }
  result(): Value {
    return this.value;
  }
}

export const FOLDS: Record<string, () => Fold> = {
  count: () => new Count(),
  sum: () => new Sum(),
  avg: () => new Average(),
  min: () => new Extreme(-1),
  max: () => new Extreme(1),
  median: () => new Ranked(),
  percentile: () => new Ranked(),
  distinct: () => new Distinct(),
  first: () => new End(false),
  last: () => new End(true),
  list: () => new Gathered(),
};

/** Adds a value, or each item of a list. */
export function feed(fold: Fold, value: Value): void {
  if (!Array.isArray(value)) {
    if (value !== null) fold.add(value);
  } else for (const item of value) if (item !== null) fold.add(item);
}
