// How columns are named and asked for, in any source that has tables.
import { checkMemory } from '../base/limits.js';
import { nearest } from '../base/suggest.js';

/** `@name`, of the record `height` levels up. */
export interface Attribute {
  name: string;
  height: number;
}

/** The name that `@*` asks for. */
export const ALL = '@*';

const ATTRIBUTE = /^((?:\.\.\/)*)@(?:([\w\u00c0-\uffff][-\w\u00c0-\uffff]*)|'([^']*)'|"([^"]*)"|\*)$/;

/** The parts of `@name` or `../@name`; undefined for any other text. */
export function parseAttribute(text: string): Attribute | undefined {
  const match = text[0] !== '/' && ATTRIBUTE.exec(text);
  if (!match) return undefined;
  const [, ups = '', bare, single, double] = match;
  return { name: bare ?? single ?? double ?? ALL, height: ups.length / 3 };
}

export function spellAttribute(name: string): string {
  return name !== '*' && ATTRIBUTE.test(`@${name}`) ? `@${name}` : name.includes("'") ? `@"${name}"` : `@'${name}'`;
}

/** `Mounted on` is `mounted_on`; `%CPU` and `CPU%` are `cpu_percent`. */
export function columnName(title: string): string {
  const words = title.toLowerCase().match(/[\w\u00c0-\u1fff\u3040-\uffef]+/g) ?? [];
  return [...words, ...(title.includes('%') ? ['percent'] : [])].join('_');
}

export class ColumnNames {
  readonly names: string[] = [];
  /** Each column's index, by its name, its number and its title. */
  readonly slots = new Map<string, number>();

  /** A repeated name gets a number, and a missing one becomes `column_N`, so that no cell is hidden. */
  constructor(
    names: readonly string[],
    readonly titles = names,
  ) {
    const taken = new Set(names);
    const copies = new Map<string, number>();
    for (const [index, title] of names.entries()) {
      checkMemory();
      const base = title.trim() === '' ? `column_${index + 1}` : title;
      let name = base;
      let copy = copies.get(base) ?? 2;
      while (this.slots.has(name) || (name !== title && taken.has(name))) name = `${base}_${copy++}`;
      if (name !== base) copies.set(base, copy);
      this.names.push(name);
      this.slots.set(name, index);
    }
    for (const [index, name] of this.names.entries()) {
      checkMemory();
      for (const alias of [name.trim(), name.trim().normalize(), String(index + 1), titles[index] ?? name]) {
        if (!this.slots.has(alias)) this.slots.set(alias, index);
      }
    }
  }
}

const withoutDigits = (name: string): string => name.replace(/\d/g, '');

/** The columns that are asked for and absent, beside an unread one that is spelt much like them. */
export function misspeltColumns(
  asked: ReadonlySet<string>,
  columns: readonly string[],
  slots: ReadonlyMap<string, number>,
): { name: string; message: string }[] {
  const read = new Set([...asked].map((name) => slots.get(name)));
  const unread = columns.filter((_, index) => !read.has(index));
  return [...asked].flatMap((name) => {
    if (name.length < 2 || name === ALL || slots.has(name)) return [];
    const near = nearest(name, unread).find(
      (other) => Math.abs(other.length - name.length) < 3 && withoutDigits(other) !== withoutDigits(name),
    );
    if (near === undefined) return [];
    return { name, message: `there is no column ${spellAttribute(name)}. Did you mean ${spellAttribute(near)}?` };
  });
}

/** The words that label a row of totals, as part of a regex. */
export const TOTAL =
  '(?:(?:grand |sub[- ]?)?tota(?:l|le|ls|al|ux)|(?:gesamt|zwischen)?summe|gesamt|sum|suma|somme|итого|合計|合计)';
export const TOTAL_ALONE = new RegExp(`^[\\s*]*${TOTAL}[\\s:*]*$`, 'i');
