// Records that are made of a record's attributes, and not cut from its text.
import { scalarText } from '../../../base/value.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import { ALL, type Attribute } from '../../columns.js';
import { ReadCoverage } from '../audit/read-coverage.js';
import { cellOf } from '../csv/sheet.js';
import { ancestorOf, attributeReader, namesReader, type Scope } from './attribute.js';
import { PAIR, PAIR_SLOTS } from './pairs.js';
import { type Cell, type Cutting, locate, newRecord, startOf, type TextRecord, wholeText } from './record.js';

/** Its text may stand nowhere in the input, so what is read of it is noted apart. Only the check of columns asks. */
function attributeRecord(owner: TextRecord, text: string, { holdsRows }: Scope, cell: Cell | undefined): TextRecord {
  const { tidiness, coverage } = owner.passage;
  const passage = {
    text,
    start: () => (owner.head === undefined ? locate(owner, Math.max(owner.text.indexOf(text), 0)) : startOf(owner)),
    at: 0,
    tidiness,
    coverage: holdsRows && coverage ? new ReadCoverage(coverage.seenColumns).add(text) : undefined,
    within: undefined,
    isAttribute: true,
    sheet: undefined,
    cell,
  };
  return newRecord(text, passage, 0, owner);
}

const listOf = (record: TextRecord | undefined): TextRecord[] => (record ? [record] : []);

/** `@name` as a record. */
export function fromAttribute(selector: Selector, attribute: Attribute, outer: Scope): Cutting {
  if (attribute.name === ALL)
    throw selectorFault(
      selector,
      '@* is an object, not a record',
      'For a record of each attribute, write {"$pairs": "@*"}.',
    );
  const read = attributeReader(selector, attribute, outer);
  const first = (node: TextRecord): TextRecord | undefined => {
    const value = read({ node });
    const text = value === undefined ? value : scalarText(value);
    return text === undefined
      ? text
      : attributeRecord(node, text, outer, cellOf(ancestorOf(node, attribute.height), attribute.name));
  };
  const lacks: Cutting['lacks'] = attribute.height > 0 ? undefined : ({ slots }) => !slots.has(attribute.name);
  return { first, all: (node) => listOf(first(node)), lacks, attributes: [], value: wholeText };
}

/** A record for each named attribute. Its text is the value. */
export function attributePairs(selector: Selector, attribute: Attribute, outer: Scope): Cutting {
  const namesOf = namesReader(selector, attribute, outer);
  const all = (node: TextRecord): TextRecord[] => {
    const holder = ancestorOf(node, attribute.height);
    const { names, slots } = namesOf(holder);
    return names.map((name, index) => {
      const value = holder.values[slots[index] as number];
      const record = attributeRecord(node, scalarText(value ?? null) ?? '', outer, cellOf(holder, name));
      record.slots = PAIR_SLOTS;
      record.values = [name, value];
      return record;
    });
  };
  return { all, ...PAIR };
}
