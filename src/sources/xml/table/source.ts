// The source for HTML: either XPath engine, with `$table` and its columns added.
import { type Selector, selectorFault } from '../../../template/check/selector.js';
import { addedUp } from '../../../template/check/tree.js';
import { fault, type Syntax, spelling } from '../../../template/read/syntax.js';
import type { Focus, RecordSelector, Source, Use, ValueSelector } from '../../../template/source.js';
import { ALL, ColumnNames, parseAttribute } from '../../columns.js';
import { checkCell, rowCheck } from './checks.js';
import type { Page } from './grid.js';
import { Item, itemOf, type Route, routeOf, type Scope } from './items.js';
import type { Markup } from './markup.js';
import { tableRows } from './rows.js';

const PAIR = new ColumnNames(['key', 'value']);

/** `ignore` is the header's `$ignore`, if leftovers are sought. */
export function withTables<Node>(
  engine: Source<Node, undefined>,
  markup: Markup<Node>,
  ignore: readonly Syntax[] | undefined,
): Source<Node | Item<Node>, Scope> {
  type At = Focus<Node | Item<Node>>;
  type Records = RecordSelector<Node | Item<Node>, Scope>;
  const page: Page<Node> = { ...markup, locate: engine.locate };
  const ignored = ignore?.flatMap((entry) => (entry.kind === 'string' && parseAttribute(entry.value)?.name) || []);
  /** The columns asked for, by the selector's spelling: lists that read the same table may share out its columns. */
  const askedOf = new Map<string, Set<string>>();
  let totalled: ReadonlySet<Selector> = new Set();

  const text = (node: At['node']): string => itemOf(node).shown?.() ?? engine.text(itemOf(node).element);
  const objectOf = (node: At['node']) => itemOf(node).toObject((cell) => cell?.text || undefined);

  const checkCells = (selector: Selector, node: At['node'], notes: At['notes']): void => {
    for (const cell of itemOf(node).cells) checkCell(page, selector, cell, notes);
  };

  /** For a list with no template. A record's value is taken with no notes at hand, so its cells are checked after. */
  const checked = (selector: Selector, records: Records): Records => {
    let isTakenWhole = false;
    return {
      ...records,
      value(node) {
        isTakenWhole = true;
        return records.value(node);
      },
      used(node, notes, isKept) {
        if (isKept && isTakenWhole) checkCells(selector, node, notes);
        records.used?.(node, notes, isKept);
      },
    };
  };

  /** Applies `work` where a route starts. Undefined if the row has no such cell. */
  const from =
    <T>({ height, column }: Route, work: (focus: Focus<Node>) => T) =>
    ({ node, position, size, notes }: At): T | undefined => {
      const owner = itemOf(node).above(height);
      const element = column === undefined ? owner.element : owner.cell(column)?.element;
      return element === undefined ? undefined : work({ node: element, position, size, notes });
    };

  const columnValue = (selector: Selector, route: Route, column: string): ValueSelector<At['node']> => {
    const spot = from(column === ALL ? { height: route.height } : route, ({ node }) => engine.spot?.(node));
    return {
      get({ node, notes }) {
        const textOf = (cell: Item<Node>['cells'][number]): string | undefined => {
          checkCell(page, selector, cell, notes);
          return cell?.text || undefined;
        };
        const owner = itemOf(node).above(route.height);
        return column === ALL ? owner.toObject(textOf) : textOf(owner.cell(column));
      },
      locate: from(route, ({ node }) => page.locate(node)),
      spots: (focus) => [spot(focus) ?? []].flat(),
    };
  };

  const value = (selector: Selector, scope: Scope, use?: Use): ValueSelector<At['node']> => {
    const route = routeOf(selector, scope);
    if (!route.path) return columnValue(selector, route, route.column as string);
    const { get, found, locate, spots, gap, caveat } = engine.value(route.path, undefined, use);
    const spotsAt = spots && from(route, spots);
    const own = ({ node, notes }: At): string => {
      checkCells(selector, node, notes);
      return text(node);
    };
    return {
      get: selector.text === '.' ? own : from(route, get),
      found: found && ((focus, result) => from(route, (start) => found(start, result))(focus) ?? false),
      locate: locate && from(route, locate),
      spots: spotsAt && ((focus) => spotsAt(focus) ?? []),
      gap: gap && from(route, gap),
      caveat,
    };
  };

  const elements = (selector: Selector, outer: Scope): Records & { all(focus: At): Item<Node>[] } => {
    const route = routeOf(selector, outer);
    const { path, column, height } = route;
    if (column === ALL)
      throw selectorFault(selector, '@* is an object, not a record', 'For each column, write {"$pairs": "@*"}.');
    if (selector.text === '.')
      return { scope: outer, value: text, all: ({ node }) => [itemOf(node)], first: ({ node }) => node };
    if (!path) {
      const all = ({ node }: At): Item<Node>[] => {
        const cell = itemOf(node)
          .above(height)
          .cell(column as string);
        return cell
          ? [Object.assign(new Item(cell.element, itemOf(node)), { cells: [cell], shown: () => cell.text })]
          : [];
      };
      return { scope: { outer }, value: text, all, first: (focus) => all(focus)[0] };
    }
    const own = engine.records(path, undefined);
    const [all, first] = [from(route, own.all), from(route, own.first)];
    return {
      scope: { outer },
      value: text,
      caveat: own.caveat,
      all: (focus) => all(focus)?.map((node) => new Item(node, itemOf(focus.node))) ?? [],
      first(focus) {
        const node = first(focus);
        return node === undefined ? undefined : new Item(node, itemOf(focus.node));
      },
    };
  };

  const table = (selector: Selector, argument: Syntax, outer: Scope): Records => {
    const asked = askedOf.get(spelling(argument)) ?? new Set<string>();
    askedOf.set(spelling(argument), asked);
    const all = tableRows(page, selector, argument, (at) => elements(at, outer).all);
    const check = rowCheck(page, { selector, asked, ignored, isAddedUp: () => totalled.has(selector) });
    return {
      scope: { asked, outer },
      all,
      first: (focus) => all(focus)[0],
      value(node) {
        asked.add(ALL);
        return objectOf(node);
      },
      used(node, notes, isKept) {
        const { row, columns } = itemOf(node);
        if (isKept && row && columns) check(row, columns, notes);
      },
    };
  };

  const pairs = (selector: Selector, argument: Syntax & { value: string }, outer: Scope): Records => {
    const { column, height } = routeOf({ ...selector, form: undefined, text: argument.value }, outer);
    if (column !== ALL)
      throw fault(argument, 'in HTML, $pairs takes the columns of a $table', 'Write {"$pairs": "@*"} inside its rows.');
    const all = ({ node }: At): Item<Node>[] => {
      const row = itemOf(node).above(height);
      return (row.columns?.names ?? []).map((name, index) => {
        const cell = row.cells[index];
        const element = cell?.element ?? row.element;
        const cells = [{ element, text: name }, cell];
        return Object.assign(new Item(element, itemOf(node)), { columns: PAIR, cells, shown: () => cell?.text ?? '' });
      });
    };
    const scope = { asked: new Set<string>(), names: PAIR.names, outer };
    return { scope, all, first: (focus) => all(focus)[0], value: objectOf };
  };

  return {
    ...engine,
    rootScope: {},
    value,
    records(selector, outer) {
      const { name, argument } = selector.form ?? {};
      if (argument && name === '$table') return checked(selector, table(selector, argument, outer));
      if (argument?.kind === 'string' && name === '$pairs') return checked(selector, pairs(selector, argument, outer));
      return checked(selector, elements(selector, outer));
    },
    text,
    locate: (node) => engine.locate(itemOf(node).element),
    spot: engine.spot && ((node) => (engine.spot as NonNullable<typeof engine.spot>)(itemOf(node).element)),
    plan(outline) {
      totalled = addedUp(outline.root, outline.definitions);
      // Any part of the page may be a table's, so the engine is to keep all of it.
      return engine.plan(askedOf.size > 0 ? { ...outline, root: { kind: 'match' } } : outline);
    },
  };
}
