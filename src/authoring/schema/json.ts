// What a JSONPath gives. Nothing is known of an input, but much of the result before a `$then`.
import { goesByChild, reachOf, spelledOut } from '../../sources/json/reach.js';
import { outline, usesExtendedSyntax } from '../../sources/json/syntax.js';
import { ANY, fieldOf, has, itemsOf, type Outcome, objectsIn, orNull, union, variantsOf } from './outcome.js';
import type { Reading } from './reading.js';

interface Found {
  value: Outcome;
  isSure: boolean;
}

function member({ value, isSure }: Found, name: string): Found {
  return {
    value: union(...objectsIn(value).map((object) => fieldOf(object, name))),
    isSure: isSure && variantsOf(value).every((each) => each.type === 'object' && has(each, name)),
  };
}

/** Follows keys, wildcards, filters, indexes and slices. Any other step may lead anywhere. */
function follow(start: Found, path: string): Found {
  const { names, rest } = reachOf(path);
  const found = names.reduce(member, start);
  if (rest === '') return found;
  const [step] = /^(?:\.\*|\[_+\])/.exec(outline(rest)) ?? [];
  const isByChild = goesByChild(rest);
  if (!step || !(isByChild || /^\[[-\d:, ]+\]/.test(rest))) return { value: ANY, isSure: false };
  const members = isByChild ? objectsIn(found.value).flatMap(({ fields, rest }) => [...fields.values(), rest]) : [];
  return follow({ value: union(itemsOf(found.value), ...members), isSure: false }, `$${rest.slice(step.length)}`);
}

export function jsonReading(root: Outcome = ANY, current = root): Reading {
  const find = (text: string): Found =>
    usesExtendedSyntax(spelledOut(text))
      ? { value: ANY, isSure: false }
      : follow({ value: reachOf(text).isAbsolute ? root : current, isSure: true }, text);
  return {
    value({ text }) {
      const { value, isSure } = find(text);
      return orNull(value, !isSure);
    },
    records({ text }) {
      const found = find(text);
      return { ...found, inside: jsonReading(root, found.value) };
    },
    forDefinition: () => ({ key: 'json', reading: jsonReading() }),
  };
}
