import { suggest } from '../../../base/suggest.js';
import { objectMaker, type Value } from '../../../base/value.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import type { Slotted, ValueSelector } from '../../../template/source.js';
import { ALL, type Attribute } from '../../columns.js';
import type { TextRecord } from './record.js';

/** The attributes in reach: those of the current record, if known, and the enclosing scope's. */
export interface Scope {
  attributes: readonly string[] | undefined;
  /** Gathers the names that selectors ask for. */
  asked?: Set<string>;
  /** Rows are cut from its records, or from parts of them. */
  holdsRows?: boolean;
  /** Its records are rows, or parts of one. */
  isInRow?: boolean;
  outer?: Scope;
}

export function ancestorOf(record: TextRecord, height: number): TextRecord {
  let holder = record;
  for (let level = 0; level < height; level++) holder = holder.parent ?? holder;
  return holder;
}

const namedOnly = (attributes: readonly string[]): string[] => attributes.filter((name) => !/^\d+$/.test(name));

/** Checks that an attribute is in reach, and gives the scope of the record that has it. */
function ownerOf(selector: Selector, { name, height }: Attribute, scope: Scope): Scope {
  let owner: Scope | undefined = scope;
  for (let level = 0; level < height; level++) owner = owner?.outer;
  if (!owner?.outer) {
    const hint = 'Attributes come from a record selector, as in ["desk {n}", "@n"].';
    throw selectorFault(selector, `no record encloses ${selector.text}`, hint);
  }
  const { attributes } = owner;
  if (attributes && name === ALL && namedOnly(attributes).length === 0)
    throw selectorFault(selector, 'the record selector gives no named attribute', 'Name its holes, as in {size}.');
  if (attributes && name !== ALL && !attributes.includes(name)) {
    const known = attributes.filter((each) => each !== '0').map((each) => `@${each}`);
    throw selectorFault(
      selector,
      `the record selector gives no attribute @${name}`,
      suggest(`@${name}`, known),
      3 * height,
    );
  }
  owner.asked?.add(name);
  return owner;
}

/** The names that `@*` gives for a record, and where in its values each is. */
export function namesReader(
  selector: Selector,
  attribute: Attribute,
  scope: Scope,
): (record: Slotted) => { names: readonly string[]; slots: number[] } {
  const names = namedOnly(ownerOf(selector, attribute, scope).attributes ?? []);
  const known = new WeakMap<object, { names: readonly string[]; slots: number[] }>();
  return ({ slots, columns }) => {
    let found = known.get(slots);
    if (!found) {
      found = { names: columns ?? names, slots: (columns ?? names).map((name) => slots.get(name) ?? -1) };
      known.set(slots, found);
    }
    return found;
  };
}

export function slotFinder(
  selector: Selector,
  attribute: Attribute,
  scope: Scope,
): ValueSelector<TextRecord>['slotIn'] {
  const { name } = attribute;
  return name === ALL ? namesReader(selector, attribute, scope) : ({ slots }) => slots.get(name) ?? -1;
}

function allReader(selector: Selector, attribute: Attribute, scope: Scope): (at: { node: TextRecord }) => Value {
  const namesOf = namesReader(selector, attribute, scope);
  const makers = new WeakMap<object, (values: TextRecord['values']) => Value>();
  return ({ node }) => {
    const holder = ancestorOf(node, attribute.height);
    let make = makers.get(holder.slots);
    if (!make) {
      const { names, slots } = namesOf(holder);
      make = objectMaker(
        names,
        slots.map((slot) => (values: TextRecord['values']) => (slot < 0 ? null : values[slot])),
      );
      makers.set(holder.slots, make);
    }
    return make(holder.values);
  };
}

export function attributeReader(
  selector: Selector,
  attribute: Attribute,
  scope: Scope,
): (at: { node: TextRecord }) => Value | undefined {
  const { name, height } = attribute;
  if (name === ALL) return allReader(selector, attribute, scope);
  ownerOf(selector, attribute, scope);
  // Records mostly share their slots with the one before.
  let slots: TextRecord['slots'] | undefined;
  let slot = -1;
  return ({ node }) => {
    const holder = height === 0 ? node : ancestorOf(node, height);
    if (holder.slots !== slots) {
      slot = holder.slots.get(name) ?? -1;
      slots = holder.slots;
    }
    return slot < 0 ? undefined : holder.values[slot];
  };
}
