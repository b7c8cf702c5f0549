// The record selector `$table`.
import { describe } from '../../../base/value.js';
import type { Selector } from '../../../template/check/selector.js';
import { fault, itemsOf, membersOf, type Syntax, stringOf } from '../../../template/read/syntax.js';
import { doubt } from '../../../template/run/doubt.js';
import type { Focus } from '../../../template/source.js';
import { rowText } from './checks.js';
import type { Page } from './grid.js';
import { Item, itemOf } from './items.js';
import { type FoundTable, readTable, type Table, tablesIn } from './table.js';

export type Finder<Node> = (focus: Focus<Node | Item<Node>>) => Item<Node>[];

function optionsOfTable(selector: Selector, argument: Syntax): { at?: Selector; titles?: string[] } {
  const options: ReturnType<typeof optionsOfTable> = {};
  for (const { key, value } of membersOf(argument, '$table')) {
    if (key.value === 'titles') options.titles = itemsOf(value, 'titles').map((each) => stringOf(each, 'each title'));
    else if (key.value === 'at')
      options.at = { ...selector, form: undefined, text: stringOf(value, 'at'), place: value.place };
    else throw fault(key, `in HTML, $table has no "${key.value}"`, 'It takes "at", an XPath, and "titles".');
  }
  return options;
}

/** `compile` gives the finder of the option `at`. */
export function tableRows<Node>(
  page: Page<Node>,
  selector: Selector,
  argument: Syntax,
  compile: (at: Selector) => Finder<Node>,
): Finder<Node> {
  const { at, titles } = optionsOfTable(selector, argument);
  const find = at && compile(at);
  const known = new WeakMap<object, Table<Node>>();

  const read = (element: Node): Table<Node> => {
    const table = known.get(page.identity(element)) ?? readTable(page, element, titles);
    known.set(page.identity(element), table);
    return table;
  };

  /** A table that is named is taken as it is. Any other element stands for the tables in it. */
  const candidates = (element: Node): Node[] => {
    if (page.name(element) === 'table') return [element];
    const all = tablesIn(page, element);
    const found = all.some((each) => each.isForReading) ? all.filter((each) => each.isForReading) : all;
    const [first] = found;
    const isInFirst = ({ outer }: FoundTable<Node>): boolean =>
      outer !== undefined && (outer === first || isInFirst(outer));
    // Under titles, a table in a cell is part of that cell's text. With none, the outer one may be the page's layout.
    const rivals = first && read(first.element).marksTitles ? found.filter((each) => !isInFirst(each)) : found;
    return rivals.map((each) => each.element);
  };

  return (focus) => {
    const outer = itemOf(focus.node);
    const places = find ? find(focus) : [outer];
    const tables = places.flatMap(({ element }) => candidates(element));
    const warn = (node: Node, what: string, remedy: string): void =>
      doubt(focus.notes, selector, what, remedy, page.locate(node));
    const [element] = tables;
    if (element === undefined) {
      const name = at && places[0] && page.name(places[0].element);
      if (name && /^t(?:head|body|foot|r)$/.test(name))
        warn((places[0] as Item<Node>).element, `"at" finds a ${name}, not a table`, 'Add /ancestor::table[1].');
      return [];
    }
    const count = new Set(tables.map(page.identity)).size;
    if (count > 1) {
      const remedy = `Choose one, as in {"$table": {"at": "(//table)[2]"}}, or read each: ["//table", [{"$table": {}}]].`;
      warn(element, `there are ${count} tables, and only the first is read`, remedy);
    }
    const { columns, rows, doubtfulTitles } = read(element);
    if (doubtfulTitles) {
      const remedy = `It holds ${describe(rowText(doubtfulTitles))}. If it is data, name the columns with "titles".`;
      warn(doubtfulTitles.element, 'the table has no th, so its first row is taken for the titles', remedy);
    }
    return rows.map((row) => {
      const item = new Item(row.element, outer);
      item.columns = columns;
      item.cells = row.places;
      item.row = row;
      item.shown = () => rowText(row);
      return item;
    });
  };
}
