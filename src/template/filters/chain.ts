import { amend, type Location } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { describe, scalarText, type Value } from '../../base/value.js';
import { siteOf, usedAt } from '../check/selector.js';
import type { Origin } from '../compile/context.js';
import { SyntaxReader } from '../read/parse.js';
import type { StringSyntax } from '../read/syntax.js';
import type { Notes } from '../run/audit.js';
import { FILTERS } from './catalogue.js';
import type { Call, Filter, Traits } from './filter.js';
import { hasLostPoint, LOST_POINT } from './stored.js';

export interface Chain {
  traits: Traits[];
  calls: Call[];
  /** It tells a match from none, so what a selector gives for none, such as `[]`, must not reach it. */
  asksExistence: boolean;
  /** `locate` gives the place in the input, for an error or a warning. Undefined means that nothing matched. */
  apply<At extends { notes: Notes; origin?: Origin }>(
    value: Value | undefined,
    at: At,
    locate: (at: At) => Location,
    isStored?: (at: At, text: string) => boolean | undefined,
  ): Value | undefined;
}

/** V8 is slow to look up a longer text that was cut from another. */
const SHORT_TEXT = 12;
const MAX_KNOWN = 256;

function readFilter(reader: SyntaxReader): { traits: Traits; call: Call; filter: Filter } {
  const found = reader.take(/[A-Za-z_]\w*/y) ?? reader.expected('the name of a filter');
  const [name] = found;
  const definition = Object.hasOwn(FILTERS, name) ? FILTERS[name] : undefined;
  if (!definition) {
    const hint = `${suggest(name, Object.keys(FILTERS))} For an arrow that is part of the text, write \\\\=>.`;
    reader.fail(`unknown filter ${name}`, hint, found.index);
  }
  let lenient = reader.skip('?');
  const args = reader.skip('(') ? reader.sequence(')', () => reader.value()) : [];
  lenient ||= reader.skip('?');
  const [min, max] = definition.arity;
  if (args.length < min || args.length > max || (lenient && !definition.converts)) {
    reader.fail(`wrong use of the filter ${name}`, `Write ${definition.usage}.`, found.index);
  }
  const call = { name, args, lenient };
  return { traits: definition, call, filter: definition.make(call) };
}

/** Made apart, since a closure in `apply` would cost every value an allocation. */
function asking<At>(at: At, isStored?: (at: At, text: string) => boolean | undefined): Parameters<Filter>[2] {
  return (text) => isStored?.(at, text);
}

/** Compiles `filter => filter(argument)…`, which starts at `offset` in `syntax`. */
export function parseChain({ value: text, place }: StringSyntax, offset: number, path: string): Chain {
  const site = { text, place, path };
  const reader = new SyntaxReader(text, (at) => siteOf(site, at), 'FILTER_INVALID', offset);
  const steps = [readFilter(reader)];
  while (reader.take(/=>/y)) steps.push(readFilter(reader));
  if (reader.peek() !== undefined) reader.expected('"=>" or the end of the filters');
  const [traits, filters] = [steps.map((step) => step.traits), steps.map(({ filter }) => filter)];
  const firstTaker = traits.find(({ takesMiss }) => takesMiss);
  const mindsCells = traits.some((each) => each.mindsCells);
  // Warnings are rare, so the filters only leave them here, and nothing is set up for each value.
  const warnings: [topic: string, value: Value][] = [];
  const warn = (topic: string, value: Value): void => void warnings.push([topic, value]);
  const report = <At extends { notes: Notes }>(at: At, locate: (at: At) => Location): void => {
    const hint = 'The template gives this warning, and --exact makes an error of it.';
    for (const [topic, value] of warnings.splice(0)) {
      const message = value === true || !scalarText(value) ? topic : `${topic}: ${describe(value)}`;
      at.notes.add('warning', () => ({ message, hint, location: locate(at), ...usedAt(site) }), topic);
    }
  };
  // Codes and states are a few texts that come again and again. For texts that seldom do, it gives up.
  let known: Map<string, Value | undefined> | undefined = new Map();
  let hits = 0;
  const remember = (text: string, result: Value | undefined): void => {
    if (known?.size === MAX_KNOWN) [known, hits] = [hits > 2 * MAX_KNOWN ? new Map() : undefined, 0];
    known?.set(text, result);
  };
  return {
    traits,
    calls: steps.map(({ call }) => call),
    asksExistence: firstTaker?.asksExistence === true,
    apply(value, at, locate, isStored) {
      if (!firstTaker && (value === undefined || value === null)) return value;
      const ask = mindsCells && at.origin?.hasWorkbook?.() ? asking(at, isStored) : undefined;
      const isShort = known !== undefined && !ask && typeof value === 'string' && value.length <= SHORT_TEXT;
      const earlier = isShort ? known?.get(value) : undefined;
      if (earlier !== undefined || (isShort && known?.has(value))) {
        hits++;
        return earlier;
      }
      let result = value;
      try {
        for (let index = 0; index < filters.length; index++) result = (filters[index] as Filter)(result, warn, ask);
      } catch (error) {
        warnings.length = 0;
        throw amend(error, { ...usedAt(site), location: locate(at) });
      }
      if (ask && hasLostPoint(value, result) && ask(value)) warn(LOST_POINT, value);
      if (warnings.length > 0) report(at, locate);
      // A caller may change a list or an object, so those are never shared.
      else if (isShort && (typeof result !== 'object' || result === null)) remember(value, result);
      return result;
    },
  };
}
