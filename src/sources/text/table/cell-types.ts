import { Regex } from '../../../base/regex/regex.js';
import { regexParts, type Selector } from '../../../template/check/selector.js';
import { fault, membersOf, type Syntax } from '../../../template/read/syntax.js';
import { columnName } from '../../columns.js';
import { compileMatcher, optionMatcher } from '../match/matcher.js';
import { typeSource } from '../match/named-types.js';

/** What the cells of a column must fit. */
export interface CellType {
  /** As the template wrote it. */
  name: string;
  regex: Pick<Regex, 'test'>;
}

/** A hole type is tried as a pattern of one hole, so a cell may have any type that a hole may. */
function holeType(selector: Selector, name: string, at: Syntax): CellType {
  const { regex } = compileMatcher({ ...selector, text: `^{:${name}}$`, isRegex: false, place: () => at.place() });
  const own = selector.types?.get(name);
  // No built-in type can run away, so these need no guard.
  return {
    name,
    regex: own ? new Regex(`^(?:${typeSource(own)})$`, '', regex.label, regex.details) : new RegExp(regex.source),
  };
}

function cellType(selector: Selector, syntax: Syntax): CellType {
  if (syntax.kind === 'string' && /^\w+$/.test(syntax.value)) return holeType(selector, syntax.value, syntax);
  if (syntax.kind !== 'regex' && !(syntax.kind === 'string' && regexParts(syntax.value)))
    throw fault(syntax, 'each of cells must be a hole type or a regex', 'Write it as "int" or "/regex/".');
  const { source, flags, label, details } = optionMatcher(selector, syntax, 'each of cells').regex;
  return { name: `/${source}/`, regex: new Regex(`^(?:${source})$`, flags.replace('m', ''), label, details) };
}

/** The `cells` option, by the columns' names. */
export function cellTypes(selector: Selector, syntax: Syntax | undefined): Map<string, CellType> {
  const members = syntax ? membersOf(syntax, 'cells') : [];
  for (const { key } of members) {
    const name = columnName(key.value);
    if (name !== key.value)
      throw fault(key, `no column can be called "${key.value}"`, `Write its attribute's name: ${name}.`);
  }
  return new Map(members.map(({ key, value }) => [key.value, cellType(selector, value)]));
}
