import { ALL, ColumnNames, parseAttribute } from '../../sources/columns.js';
import { isRegexSelector, optionSelector } from '../../sources/text/match/matcher.js';
import { hasHole } from '../../sources/text/match/parts.js';
import { FROM_MATCH, type Selector } from '../../template/check/selector.js';
import { dataOf, itemsOf, membersOf, type Syntax } from '../../template/read/syntax.js';
import { type Match, searched, selectorMatch } from './matches.js';
import { type Fields, fieldOf, NULL, NUMBER, type Outcome, objectOf, orNull, STRING, union } from './outcome.js';
import type { Reading } from './reading.js';
import { schemaOf } from './write.js';

/** `named` is what `@*` gives, and `reach` has every attribute that may be asked for. */
interface Attributes {
  named: Fields;
  reach: Fields;
}

type Records = Attributes & { value: Outcome };

const CELL = orNull(STRING);
const only = ([named]: [Fields]): Attributes => ({ named, reach: named });
const UNKNOWN = only(objectOf([], union(CELL, NUMBER)));
const PARTS: Records = { ...only(objectOf([])), value: STRING };

function whole(object: [Fields]): Records {
  return { ...only(object), value: object };
}

/** Records that any of these matches opens. An attribute that one lacks is null there. */
function opened(matches: Match[], value: Outcome): Records {
  const across = (maps: Map<string, Outcome>[]): Fields => {
    const names = maps.flatMap((map) => [...map.keys()]);
    return objectOf(names.map((name) => [name, union(...maps.map((map) => map.get(name) ?? NULL))]))[0];
  };
  const numbered = matches.map(
    ({ groups, named }) => new Map([...groups.map((group, at) => [String(at), group] as const), ...named]),
  );
  return { named: across(matches.map(({ named }) => named)), reach: across(numbered), value };
}

const matchIn = (owner: Selector, syntax: Syntax): Match => selectorMatch(optionSelector(owner, syntax, owner.text));

type Form = (selector: Selector, argument: Syntax, above: (height: number) => Attributes) => Records;

const headed: Form = (selector, argument) => opened([matchIn(selector, argument)], STRING);

/** The record selectors that are written as objects. A test holds the table complete. */
export const FORM_RECORDS: Record<string, Form> = {
  $start: headed,
  $indent: headed,
  $split: () => PARTS,
  $table: () => whole(objectOf([], CELL)),
  $csv(_, argument) {
    const columns = membersOf(argument, '$csv').find(({ key }) => key.value === 'columns');
    if (!columns) return whole(objectOf([], CELL));
    const { names } = new ColumnNames(dataOf(columns.value) as string[]);
    return { ...whole(objectOf(names.map((name) => [name, CELL]))), reach: objectOf([], CELL)[0] };
  },
  $pairs(_, argument, above) {
    const from = argument.kind === 'string' && above(parseAttribute(argument.value)?.height ?? 0).named;
    return whole(
      objectOf(Object.entries({ key: STRING, value: from ? union(...from.fields.values(), from.rest) : STRING })),
    );
  },
  $any(selector, argument) {
    const matches = itemsOf(argument, '$any').map((form) => matchIn(selector, form));
    const records = opened(matches, union(...matches.map(({ value }) => value)));
    return records.named.fields.size > 0 ? { ...records, value: [records.named] } : records;
  },
  [FROM_MATCH](selector) {
    const match = selectorMatch(selector);
    return opened([match], match.groups[1] ?? STRING);
  },
};

/** `enclosing` has the attributes of each record around, from the nearest outwards. */
export function textReading(enclosing: Attributes[] = []): Reading {
  const above = (height: number): Attributes => enclosing[height] ?? UNKNOWN;
  const recordsOf = (selector: Selector): Records => {
    const { form, text } = selector;
    if (form) return (FORM_RECORDS[form.name] as Form)(selector, form.argument, above);
    if (parseAttribute(text) || !(isRegexSelector(selector) || hasHole(text))) return PARTS;
    const match = selectorMatch(selector);
    return opened([match], match.value);
  };
  const reading: Reading = {
    value(selector) {
      if (selector.text === '.') return STRING;
      const attribute = parseAttribute(selector.text);
      if (!attribute) return searched(selectorMatch(selector));
      const { named, reach } = above(attribute.height);
      return attribute.name === ALL
        ? [named]
        : orNull(fieldOf(reach, attribute.name), !reach.fields.has(attribute.name));
    },
    records(selector) {
      if (selector.text === '.') return { inside: reading, value: STRING, isSure: true };
      const records = recordsOf(selector);
      return { inside: textReading([records, ...enclosing]), value: records.value };
    },
    forDefinition() {
      const own = above(0);
      return { key: `text ${JSON.stringify(schemaOf([own.named, own.reach]))}`, reading: textReading([own]) };
    },
  };
  return reading;
}
