import { objectFrom, type Value } from '../base/value.js';
import type { Variable } from './template.js';

/** A value while the input is read. */
interface Slot {
  variable: Variable;
  isList: boolean;
  fillsDown: boolean;
  fillsUp: boolean;
  /** What `Required` looks at, and a row takes. */
  current: Value;
  /** What `Filldown` brings back. */
  last: Value;
  items: Value[];
  /** For `Fillup`: the first held row that a later value may still reach. */
  openFrom: number;
}

const isEmptyList = (value: Value): boolean => Array.isArray(value) && value.length === 0;
const isSet = (value: Value): boolean => value !== null && value !== '' && !isEmptyList(value);

/** A list whose regex has named groups gathers those, in place of the text. */
function itemOf({ regex }: Variable, text: string | null): Value {
  const captures = text !== null && regex.names.length > 0 && regex.match(text);
  return captures ? objectFrom(regex.names.map((name, index) => [name, captures[index + 1] ?? null])) : text;
}

/** Turns what rules capture into rows, as the values' options say. */
export class Rows {
  private readonly slots: Slot[];
  private held: Value[][] = [];

  constructor(variables: Variable[]) {
    this.slots = variables.map((variable) => ({
      variable,
      isList: variable.options.includes('List'),
      fillsDown: variable.options.includes('Filldown'),
      fillsUp: variable.options.includes('Fillup'),
      current: null,
      last: null,
      items: [],
      openFrom: 0,
    }));
  }

  /** What a capture adds to its value if that is a list. It may run a regex, and changes nothing. */
  itemFor(index: number, text: string | null): Value {
    const slot = this.slots[index];
    return slot?.isList ? itemOf(slot.variable, text) : text;
  }

  /** A group that took no part gives null, and that is assigned too. */
  assign(index: number, text: string | null, item: Value): void {
    const slot = this.slots[index] as Slot;
    slot.current = slot.last = text;
    if (slot.isList) slot.items.push(item);
    if (!slot.fillsUp || !text) return;
    for (; slot.openFrom < this.held.length; slot.openFrom++) (this.held[slot.openFrom] as Value[])[index] = text;
  }

  clear(all = false): void {
    for (const slot of this.slots) {
      if (all) slot.last = null;
      slot.current = slot.fillsDown ? slot.last : null;
      if (slot.isList && (all || !slot.fillsDown)) slot.items = [];
    }
  }

  record(): void {
    const { slots } = this;
    for (const slot of slots) {
      for (const option of slot.variable.options) {
        if (option === 'List') slot.current = [...slot.items];
        else if (option === 'Required' && !isSet(slot.current)) {
          this.clear();
          return;
        }
      }
    }
    if (slots.every(({ current }) => current === null || isEmptyList(current))) return;
    this.held.push(slots.map(({ current }) => current ?? ''));
    for (const slot of slots) if (!slot.fillsUp || isSet(slot.current)) slot.openFrom = this.held.length;
    this.clear();
  }

  /** The rows that nothing can change any more. At the end that is all of them. */
  take(isEnd: boolean): Value[][] {
    const count = isEnd ? this.held.length : Math.min(this.held.length, ...this.slots.map(({ openFrom }) => openFrom));
    for (const slot of this.slots) slot.openFrom -= count;
    return this.held.splice(0, count);
  }
}
