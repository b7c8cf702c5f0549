import { checkMemory } from '../../base/limits.js';
import { numberOfValue } from '../../base/number.js';
import { objectFrom, type Value } from '../../base/value.js';

export type DraftField = [key: string, template: Value];

/** What a field's values have in common. */
export class Samples {
  hasText = false;
  isPadded = false;
  private allWhole = true;
  private allNumbers = true;

  add(value: string): void {
    const text = value.trim();
    if (text === '') return;
    this.hasText = true;
    this.isPadded ||= text !== value;
    // Only a number that is written back as it was read loses nothing: not 007, +1 or 1.10.
    this.allNumbers &&= /^-?\d+(?:\.\d+)?$/.test(text) && String(numberOfValue(text)) === text;
    this.allWhole &&= !text.includes('.');
  }

  get type(): 'int' | 'number' | undefined {
    if (!this.hasText || !this.allNumbers) return undefined;
    return this.allWhole ? 'int' : 'number';
  }

  /** The selector, with the conversion that fits every value. */
  typed(selector: string): string {
    return this.type ? `${selector} => ${this.type}` : selector;
  }
}

export function freeName(base: string, taken: { has(name: string): boolean }): string {
  let name = base;
  for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
  return name;
}

/** An object template. Keys are made distinct, and escaped where they would mean something else. */
export function objectTemplate(fields: DraftField[]): Value {
  const members = new Map<string, Value>();
  for (const [key, template] of fields) {
    const base = key.startsWith('$') ? `$${key}` : fields.length === 1 ? key.replace(/^\/(?=.+\/[a-z]+$)/s, '') : key;
    members.set(freeName(base, members), template);
  }
  return objectFrom(members);
}

export function entryOf<Key, Entry>(map: Map<Key, Entry>, key: Key, make: () => Entry): Entry {
  checkMemory();
  const entry = map.get(key) ?? make();
  map.set(key, entry);
  return entry;
}
