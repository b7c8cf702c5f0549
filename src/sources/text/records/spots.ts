import type { Selector } from '../../../template/check/selector.js';
import type { Spot } from '../../../template/source.js';
import { parseAttribute } from './attribute.js';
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

/** A record keeps no places of its values, so they are looked for in turn. Failing that, it is the whole record. */
export function attributeSpots(selector: Selector, record: TextRecord): Spot[] {
  const { name = '', height = 0 } = parseAttribute(selector.text) ?? {};
  let holder = record;
  for (let level = 0; level < height; level++) holder = holder.parent ?? holder;
  const { passage, slots, values, offset, readFrom, readTo } = holder;
  const slot = slots.get(name);
  if (slot === undefined || (values[slot] ?? '') === '') return [];
  const start = readTo > readFrom ? readFrom - passage.at : (holder.head ?? offset);
  const text = passage.text.slice(start, Math.max(readTo - passage.at, offset + holder.text.length));
  let [at, end] = [-1, 0];
  for (const value of values.slice(slots.get('0') === 0 && slot > 0 ? 1 : 0, slot + 1)) {
    // The lines of a value may have lost their indentation.
    const lines = String(value ?? '')
      .trim()
      .split('\n');
    at = lines[0] ? indexOfWord(text, lines[0], end) : -1;
    if (at === -1) continue;
    end = at;
    for (const line of lines) end = Math.max(text.indexOf(line, end), end) + line.length;
  }
  return [at === -1 ? spotOf(holder) : spotOf(holder, start - offset + at, end - at)];
}
