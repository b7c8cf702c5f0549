import { NotNativeJson } from '../../base/number.js';
import { START } from '../../base/position.js';
import { stringify } from '../../base/stringify.js';
import type { Value } from '../../base/value.js';
import { LongList } from '../../output/render/long-list.js';
import { parseJson } from '../../sources/json/documents.js';
import { type Spool, scratch } from './spool.js';

/** Characters of input whose values are simply held. */
const HELD = 1 << 18;

/** A batch as one list, if `JSON.parse` will give back every digit and every key's place. */
function nativeText(batch: Value[]): string | undefined {
  try {
    const text = JSON.stringify(batch);
    return /"\d+":/.test(text) ? undefined : text;
  } catch (error) {
    if (error instanceof NotNativeJson) return undefined;
    throw error;
  }
}

/** Keeps the items of a list to be read again: the first ones in memory, and the rest in a spool. */
export class SpilledList {
  length = 0;
  private readonly held: Value[] = [];
  private weight = 0;
  private spool?: Spool;
  private readonly lengths: number[] = [];
  private readonly isNative: boolean[] = [];

  /** `weight` is about how many characters of input the batch took. */
  add(batch: Value[], weight: number): void {
    this.weight += weight;
    if (batch.length === 0) return;
    this.length += batch.length;
    if (this.weight <= HELD) {
      for (const item of batch) this.held.push(item);
      return;
    }
    const native = nativeText(batch);
    const text = native ?? batch.map((item) => stringify(item)).join('\n');
    this.spool ??= scratch();
    this.lengths.push(this.spool.writePart(text));
    this.isNative.push(native !== undefined);
  }

  *batches(): Iterable<Value[]> {
    yield this.held;
    let at = 0;
    for (const bytes of this.spool?.parts(this.lengths) ?? []) {
      const text = bytes.toString();
      yield this.isNative[at++] ? JSON.parse(text) : text.split('\n').map((line) => parseJson(line, START));
    }
  }

  list(columns?: string[]): Value[] | LongList {
    return this.spool ? new LongList(this.length, () => this.batches(), columns) : this.held;
  }

  close(): void {
    this.spool?.close();
  }
}
