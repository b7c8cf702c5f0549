import type { Spot } from '../../../template/source.js';
import { ALL, type Attribute } from '../../columns.js';
import { ancestorOf } from './attribute.js';
import { locate, type TextRecord } from './record.js';

export function spotOf(record: TextRecord, from = 0, length = record.text.length): Spot {
  return { ...locate(record, from), length };
}

/** Where `word` next stands, by preference not as part of a longer one. */
function indexOfWord(text: string, word: string, from: number): number {
  const joins = (at: number): boolean => /^\w\w$/.test(text.slice(Math.max(at - 1, 0), at + 1));
  const first = text.indexOf(word, from);
  let at = first;
  while (at !== -1 && (joins(at) || joins(at + word.length))) at = text.indexOf(word, at + 1);
  return at === -1 ? first : at;
}

/** A record keeps no places of its values, so they are looked for in turn. Gives that of the last, if it stands there. */
export function spanOfLast(text: string, values: TextRecord['values']): { from: number; to: number; isFound: boolean } {
  let [from, to, isFound] = [0, 0, false];
  for (const value of values) {
    // The lines of a value may have lost their indentation.
    const lines = String(value ?? '')
      .trim()
      .split('\n');
    const at = lines[0] ? indexOfWord(text, lines[0], to) : -1;
    isFound = at !== -1;
    from = to = isFound ? at : to;
    if (isFound) for (const line of lines) to = Math.max(text.indexOf(line, to), to) + line.length;
  }
  return { from, to, isFound };
}

/** Where an attribute's value is. Failing that, it is the whole record. */
export function attributeSpots({ name, height }: Attribute, record: TextRecord): Spot[] {
  const holder = ancestorOf(record, height);
  if (name === ALL) return [spotOf(holder)];
  const { passage, slots, values, offset, readFrom, readTo } = holder;
  const slot = slots.get(name);
  if (slot === undefined || (values[slot] ?? '') === '') return [];
  const start = readTo > readFrom ? readFrom - passage.at : (holder.head ?? offset);
  const text = passage.text.slice(start, Math.max(readTo - passage.at, offset + holder.text.length));
  const { from, to, isFound } = spanOfLast(text, values.slice(slots.get('0') === 0 && slot > 0 ? 1 : 0, slot + 1));
  return [isFound ? spotOf(holder, start - offset + from, to - from) : spotOf(holder)];
}
