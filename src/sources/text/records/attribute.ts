import { suggest } from '../../../base/suggest.js';
import type { Value } from '../../../base/value.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import type { TextRecord } from './record.js';

/** The attributes in reach: those of the current record, if known, and the enclosing scope's. */
export interface Scope {
  attributes: readonly string[] | undefined;
  /** Gathers the names that selectors ask for. */
  asked?: Set<string>;
  outer?: Scope;
}

const ATTRIBUTE = /^((?:\.\.\/)*)@(?:([\w\u00c0-\uffff][-\w\u00c0-\uffff]*)|'([^']*)'|"([^"]*)")$/;

/** The parts of `@name` or `../@name`; undefined for any other text. */
export function parseAttribute(text: string): { name: string; height: number } | undefined {
  const match = ATTRIBUTE.exec(text);
  if (!match) return undefined;
  const [, ups = '', bare, single, double] = match;
  return { name: (bare ?? single ?? double) as string, height: ups.length / 3 };
}

export function spellAttribute(name: string): string {
  return ATTRIBUTE.test(`@${name}`) ? `@${name}` : name.includes("'") ? `@"${name}"` : `@'${name}'`;
}

/** A reader of an attribute; undefined if the selector is something else. */
export function attributeOf(selector: Selector, scope: Scope): ((record: TextRecord) => Value | undefined) | undefined {
  const attribute = parseAttribute(selector.text);
  if (!attribute) return undefined;
  const { name, height } = attribute;
  let owner: Scope | undefined = scope;
  for (let level = 0; level < height; level++) owner = owner?.outer;
  if (!owner?.outer) {
    throw selectorFault(
      selector,
      `no record encloses ${selector.text}`,
      'Attributes come from a record selector, as in ["desk {n}", "@n"].',
    );
  }
  if (owner.attributes && !owner.attributes.includes(name)) {
    const hint = suggest(
      `@${name}`,
      owner.attributes.filter((known) => known !== '0').map((known) => `@${known}`),
    );
    throw selectorFault(selector, `the record selector gives no attribute @${name}`, hint, 3 * height);
  }
  owner.asked?.add(name);
  // Records mostly share their slots with the one before.
  let slots: TextRecord['slots'] | undefined;
  let slot: number | undefined;
  return (record) => {
    let holder: TextRecord | undefined = record;
    for (let level = 0; level < height; level++) holder = holder?.parent;
    if (holder?.slots !== slots) {
      slot = holder?.slots.get(name);
      slots = holder?.slots;
    }
    return slot === undefined ? undefined : holder?.values[slot];
  };
}
