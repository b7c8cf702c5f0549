// The records of a page: elements, the rows of tables, and their cells.
import { objectFrom, type Value } from '../../../base/value.js';
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import { ALL, type ColumnNames, parseAttribute } from '../../columns.js';
import type { Cell, GridRow } from './grid.js';

/** A record. The document itself is an engine's bare node. */
export class Item<Node> {
  /** For a row, or a pair of `$pairs`: what `@name` reads. */
  columns?: ColumnNames;
  cells: ((Pick<Cell<Node>, 'element' | 'text'> & Partial<Cell<Node>>) | undefined)[] = [];
  row?: GridRow<Node>;
  /** For a cell or a row: its text as it is shown. */
  shown?: () => string;

  constructor(
    /** Where an XPath starts. */
    readonly element: Node,
    readonly outer?: Item<Node>,
  ) {}

  cell(name: string): Item<Node>['cells'][number] {
    return this.cells[this.columns?.slots.get(name) ?? -1];
  }

  above(height: number): Item<Node> {
    return height === 0 || !this.outer ? this : this.outer.above(height - 1);
  }

  toObject(textOf: (cell: Item<Node>['cells'][number]) => string | undefined): Value {
    return objectFrom((this.columns?.names ?? []).map((name, index) => [name, textOf(this.cells[index]) ?? null]));
  }
}

export const itemOf = <Node>(node: Node | Item<Node>): Item<Node> => (node instanceof Item ? node : new Item(node));

export interface Scope {
  /** For a record that has columns, gathers the names that selectors ask for. */
  asked?: Set<string>;
  /** The names that it has, if the template alone decides them. */
  names?: readonly string[];
  outer?: Scope;
}

/** What a selector starts from, and the XPath that goes on from there. */
export interface Route {
  /** How many records up. */
  height: number;
  column?: string;
  path?: Selector;
}

const COLUMN_FIRST = /^((?:\.\.\/)*@(?:'[^']*'|"[^"]*"|[^\s/]+))(\/.*)?$/s;

/** Where `@name` is a column, an XPath would silently take it for an attribute of the element. */
function checkNoColumn(selector: Selector, path: string): void {
  let outside = path.replace(/"[^"]*"|'[^']*'/g, '""');
  for (let before = ''; before !== outside; ) [before, outside] = [outside, outside.replace(/\[[^[\]]*\]/g, '')];
  if (!/(?:^|[^/\s])\s*@/.test(outside)) return;
  throw selectorFault(
    selector,
    'a column cannot be part of an XPath expression',
    `Give it a field, and use that in a formula: {"$calc": "qty > 5"}. Quote a title that holds a blank: @'Unit price'. An attribute of the row is ./@class.`,
  );
}

/** Notes the column that a selector reads, if it starts at one. */
export function routeOf(selector: Selector, scope: Scope): Route {
  if (selector.form || selector.isRegex) return { height: 0, path: selector };
  const [, start = '', rest] = COLUMN_FIRST.exec(selector.text) ?? [];
  const attribute = parseAttribute(start);
  let owner: Scope | undefined = scope;
  for (let level = 0; level < (attribute?.height ?? 0); level++) owner = owner?.outer;
  const from = (text: string, skipped: number): Selector => ({
    ...selector,
    text,
    place: (offset = 0) => selector.place(offset + skipped),
  });
  if (!attribute || !owner?.asked) {
    if (!scope.asked) return { height: 0, path: selector };
    // From a row, `../@id` is of the record around it, as in text.
    const skipped = 3 * (attribute?.height ?? 0);
    if (attribute) return { height: attribute.height, path: from(selector.text.slice(skipped), skipped) };
    checkNoColumn(selector, selector.text);
    return { height: 0, path: selector };
  }
  const { name, height } = attribute;
  if (name !== ALL && owner.names && !owner.names.includes(name))
    throw selectorFault(selector, `the record selector gives no attribute @${name}`, 'A pair has @key and @value.');
  owner.asked.add(name);
  if (rest === undefined) return { height, column: name };
  if (name === ALL) throw selectorFault(selector, '@* is an object, not a cell', 'Name a column: @name//a/@href.');
  checkNoColumn(selector, rest);
  return { height, column: name, path: from(`.${rest}`, start.length - 1) };
}
