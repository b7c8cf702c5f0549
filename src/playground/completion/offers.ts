// What to offer at a cursor, as far as the template alone can tell.
import { HOLE_TYPES } from '../../sources/text/match/hole-types.js';
import { regexParts, splitSelector } from '../../template/check/selector.js';
import { FILTERS } from '../../template/filters/catalogue.js';
import { type Cursor, cursorAt } from './cursor.js';
import { choicesAt, keysFor, type Schema } from './schema.js';

export interface Offer {
  label: string;
  detail?: string;
  /** What is inserted, if that is not the label. */
  apply?: string;
}

export interface Offers {
  /** An offer replaces the text from here to the cursor. */
  from: number;
  options: Offer[];
}

/** An `@` name is being typed, and only a run can tell which there are. */
export interface AttributeQuery {
  isRecordSelector: boolean;
}

const FILTER_OFFERS = Object.entries(FILTERS).map(([label, { usage }]) => ({
  label,
  detail: usage === label ? undefined : usage,
}));

const QUOTED = /\\?"[^"]*"|'[^']*'|(?<=[(,]\s*)\/(?:\\.|[^\\/])+\//g;

/** Whether a chain of filters, so far, ends where a filter's name goes. */
function awaitsFilter(chain: string): boolean {
  const bare = chain.replace(QUOTED, '');
  return /(?:^|=>)\s*\w*$/.test(bare) && !/\([^)]*$|["']/.test(bare);
}

function namesInHeader({ path }: Cursor, key: string, detail?: string): Offer[] {
  return [...(path[0]?.container.members.get(key)?.members.keys() ?? [])].map((label) => ({ label, detail }));
}

function holeTypes(cursor: Cursor): Offer[] {
  const own = namesInHeader(cursor, '$types', 'from $types');
  return [...own, ...[...HOLE_TYPES.keys()].map((label) => ({ label }))];
}

function keyOffers(schema: Schema, { path, typed }: Cursor, isAsked: boolean): Offer[] {
  const { container } = path.at(-1) as Cursor['path'][number];
  const offers = new Map<string, Offer>();
  for (const choice of choicesAt(schema, path.slice(0, -1)))
    for (const [label, { description }] of keysFor(choice, container))
      offers.set(label, { label, detail: offers.get(label)?.detail ?? description });
  // Unasked, the name of an output field must not turn into a directive.
  return [...offers.values()].filter(({ label }) => (typed === '' ? isAsked : label[0] === typed[0]));
}

function stringOffers(schema: Schema, cursor: Cursor): Offer[] | AttributeQuery {
  const { path, typed } = cursor;
  const choices = choicesAt(schema, path);
  const may = (name: string): boolean => choices.some((choice) => choice.name === name);
  const [parentKey, key] = [path.at(-2)?.key, path.at(-1)?.key];
  if (/^[\w-]*$/.test(typed) && choices.length > 0) {
    const words = choices.flatMap((choice) => choice.enum ?? []);
    if (words.length > 0) return [...new Set(words)].map((label) => ({ label }));
    if (key === '$ref') return namesInHeader(cursor, '$defs');
    if (parentKey === 'cells' && !may('selector')) return holeTypes(cursor);
  }
  if (may('filters')) return awaitsFilter(typed) ? FILTER_OFFERS : [];
  const isSelector = may('selector') && !typed.startsWith(':');
  const isFormula = may('total') || (key === '$calc' && choices.length > 0);
  // An arrow counts only before a name.
  const { filtersAt } = splitSelector(`${typed}x`);
  if (filtersAt !== undefined && (isSelector || isFormula))
    return awaitsFilter(typed.slice(filtersAt)) ? FILTER_OFFERS : [];
  if (!isSelector && !may('matcher')) return [];
  if (/(?<!\{)(?:\{\{)*\{(?:[\w-]*|\*):\w*$/.test(typed)) return holeTypes(cursor);
  if (!isSelector || !ATTRIBUTE_TYPED.test(typed)) return [];
  return { isRecordSelector: choices.every(({ name }) => name !== 'object') };
}

/** The part of an `@` name that has been typed. */
export const ATTRIBUTE_TYPED = /(?<![\w}])@(?:[\w\u00c0-\uffff-]*|\\?'[^']*)$/;

/** `isAsked` is true if the user has asked for offers, and has not just typed. */
export function offersAt(
  schema: Schema,
  text: string,
  at: number,
  isAsked: boolean,
): Offers | AttributeQuery | undefined {
  const cursor = cursorAt(text, at);
  if (!cursor) return undefined;
  const { path, quote, typed, token } = cursor;
  if (path.length > 0 && path.at(-1)?.key === undefined)
    return { from: at - typed.length, options: keyOffers(schema, cursor, isAsked) };
  if (!quote) return undefined;
  const options = stringOffers(schema, cursor);
  const isHoleInRegex = regexParts(text.slice(token.from + 1, token.to - 1)) && /\{[^{}]*$/.test(typed);
  if (isHoleInRegex) return undefined;
  return Array.isArray(options) ? { from: at - (/[\w-]*$/.exec(typed)?.[0].length ?? 0), options } : options;
}
