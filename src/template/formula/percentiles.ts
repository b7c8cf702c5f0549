import { add, multiply, subtract } from '../../base/decimal.js';
import { compareNumbers, ExactNumber, type Numeric, numberOfValue } from '../../base/number.js';
import { detached } from '../../base/value.js';

/** Holds numbers in 8 bytes each. Rounding to a double keeps their order, so further digits only break ties. */
export class Percentiles {
  private nearest = new Float64Array(4);
  private count = 0;
  /** The digits of the numbers that no double holds. */
  private readonly long: string[] = [];

  add(given: Numeric): void {
    const value = typeof given === 'number' ? given : numberOfValue(given.digits);
    if (this.count === this.nearest.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.nearest);
      this.nearest = larger;
    }
    this.nearest[this.count++] = typeof value === 'number' ? value : Number(value.digits);
    if (typeof value !== 'number') this.long.push(detached(value.digits) as string);
  }

  /** As a spreadsheet's PERCENTILE.INC, but from 0 to 100, and exact. */
  at(percent: Numeric): Numeric | null {
    if (this.count === 0) return null;
    const sorted = this.nearest.subarray(0, this.count).sort();
    const rank = multiply(multiply(percent, this.count - 1), 0.01);
    const near = Math.round(Number(String(rank)));
    const index = compareNumbers(rank, near) < 0 ? near - 1 : near;
    const low = this.nth(sorted, index);
    if (compareNumbers(rank, index) === 0) return low;
    return add(low, multiply(subtract(rank, index), subtract(this.nth(sorted, index + 1), low)));
  }

  private nth(sorted: Float64Array, index: number): Numeric {
    const double = sorted[index] || 0;
    const tied = this.long.filter((digits) => Number(digits) === double).map((digits) => new ExactNumber(digits));
    if (tied.length === 0) return double;
    tied.sort(compareNumbers);
    const first = sorted.indexOf(double);
    const doubles = sorted.lastIndexOf(double) + 1 - first - tied.length;
    const place = index - first;
    const below = tied[place];
    if (below && (doubles === 0 || compareNumbers(below, double) < 0)) return below;
    const above = tied[place - doubles];
    return above && compareNumbers(above, double) > 0 ? above : double;
  }
}
