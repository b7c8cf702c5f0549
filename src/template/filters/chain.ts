import { amend, type Location } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import { describe, scalarText, type Value } from '../../base/value.js';
import { siteOf, usedAt } from '../check/selector.js';
import { SyntaxReader } from '../read/parse.js';
import type { StringSyntax } from '../read/syntax.js';
import type { Notes } from '../run/audit.js';
import { FILTERS } from './catalogue.js';
import type { Filter } from './filter.js';

export interface Chain {
  names: string[];
  /** It says what a missing value becomes, so `--strict` does not mind one. */
  allowsMiss: boolean;
  /** It tells a match from none, so what a selector gives for none, such as `[]`, must not reach it. */
  asksExistence: boolean;
  /** `locate` gives the place in the input, for an error or a warning. Undefined means that nothing matched. */
  apply<At extends { notes: Notes }>(value: Value | undefined, at: At, locate: (at: At) => Location): Value | undefined;
}

function readFilter(reader: SyntaxReader): { name: string; filter: Filter } {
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
  return { name, filter: definition.make({ name, args, lenient }) };
}

/** Compiles `filter => filter(argument)…`, which starts at `offset` in `syntax`. */
export function parseChain({ value: text, place }: StringSyntax, offset: number, path: string): Chain {
  const site = { text, place, path };
  const reader = new SyntaxReader(text, (at) => siteOf(site, at), 'FILTER_INVALID', offset);
  const steps = [readFilter(reader)];
  while (reader.take(/=>/y)) steps.push(readFilter(reader));
  if (reader.peek() !== undefined) reader.expected('"=>" or the end of the filters');
  const names = steps.map(({ name }) => name);
  const warning =
    (notes: Notes, locate: () => Location) =>
    (topic: string, value: Value): void => {
      const hint = 'The template gives this warning, and --exact makes an error of it.';
      const message = (): string => (value === true || !scalarText(value) ? topic : `${topic}: ${describe(value)}`);
      notes.add('warning', () => ({ message: message(), hint, location: locate(), ...usedAt(site) }), topic);
    };
  const warns = names.includes('warn');
  const mayWarn = warns || names.includes('date') || names.includes('bytes');
  return {
    names,
    allowsMiss: names.includes('default') || names.includes('exists') || warns,
    asksExistence: names.find((name) => name === 'default' || name === 'exists') === 'exists',
    apply(value, at, locate) {
      const warn = mayWarn ? warning(at.notes, locate.bind(undefined, at)) : undefined;
      let result = value;
      try {
        for (const { filter } of steps) result = filter(result, warn);
      } catch (error) {
        throw amend(error, { ...usedAt(site), location: locate(at) });
      }
      return result;
    },
  };
}
