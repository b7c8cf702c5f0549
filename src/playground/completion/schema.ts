// What template.schema.json allows at a place in a template.
import type { Container, Step } from './cursor.js';

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: string[];
  anyOf?: Schema[];
  oneOf?: { required: string[] }[];
  required?: string[];
  dependencies?: Record<string, string[]>;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  items?: Schema | Schema[];
  additionalItems?: Schema;
  definitions?: Record<string, Schema>;
}

/** One thing that may stand at a place, with the name of its definition if it has one. */
export type Choice = Schema & { name?: string };

function choicesOf(schema: Schema | false | undefined, root: Schema, name?: string): Choice[] {
  if (!schema) return [];
  const target = schema.$ref?.split('/').at(-1);
  if (target) return choicesOf(root.definitions?.[target], root, target);
  return schema.anyOf?.flatMap((choice) => choicesOf(choice, root)) ?? [{ ...schema, name }];
}

function inside(choice: Choice, { container, key = '' }: Step): Schema | false | undefined {
  const { properties = {}, items, name } = choice;
  if (typeof key === 'string') {
    if (Object.hasOwn(properties, key)) return properties[key];
    return name === 'object' && /^\$(?!\$)/.test(key) ? undefined : choice.additionalProperties;
  }
  if (!Array.isArray(items)) return items;
  return (name === 'fixedList') === Boolean(container.isFixed) ? (items[key] ?? choice.additionalItems) : undefined;
}

/** What may stand at the end of a path. */
export function choicesAt(root: Schema, path: Step[]): Choice[] {
  return path.reduce(
    (choices, step) =>
      [...new Set(choices.map((choice) => inside(choice, step)))].flatMap((each) => choicesOf(each, root)),
    choicesOf(root, root),
  );
}

/** The keys that may be added to an object. A directive comes before the keys that go with it. */
export function keysFor(choice: Choice, { members }: Container): [key: string, schema: Schema][] {
  const { properties = {}, required = [], oneOf = [], dependencies = {}, name } = choice;
  if (![...members.keys()].every((key) => Object.hasOwn(properties, key))) return [];
  const rivals = oneOf.flatMap((each) => each.required);
  const hasRival = rivals.some((key) => members.has(key));
  const due = [...required.filter((key) => !members.has(key)).slice(0, 1), ...(hasRival ? [] : rivals)];
  // In a header and in a test, the keys come in any order.
  const isOrdered = due.length > 0 && name !== 'header' && name !== 'test';
  return Object.entries(properties).filter(
    ([key]) =>
      !members.has(key) &&
      (!isOrdered || due.includes(key)) &&
      !(hasRival && rivals.includes(key)) &&
      (dependencies[key] ?? []).every((needed) => members.has(needed)),
  );
}
