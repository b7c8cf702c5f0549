import { JtxError } from '../../base/errors.js';
import type { Value } from '../../base/value.js';
import { looksLikeHtml } from '../../input/sniff.js';
import { columnName, spellAttribute } from '../../sources/columns.js';
import { xmlSource } from '../../sources/xml/source.js';
import type { XmlNode } from '../../sources/xml/stream/reader.js';
import type { Page } from '../../sources/xml/table/grid.js';
import { TREE_MARKUP } from '../../sources/xml/table/markup.js';
import { shownChildren, shownIn } from '../../sources/xml/table/shown.js';
import { readTable, tablesIn } from '../../sources/xml/table/table.js';
import { entryOf, objectTemplate, Samples } from './fields.js';
import { reportHtmlLosses } from './markup-losses.js';
import type { TextSample } from './trial.js';

const FRAGMENT = /^\s*(?:<!--.*?-->\s*)?<(?:table|div|body|head|meta|style|h[1-6]|p|center)[\s>]/is;

/** Whether markup is a page, or a piece of one. */
export const startsAsHtml = (start: string): boolean => looksLikeHtml(start) || FRAGMENT.test(start);

interface Draft {
  key: string;
  columns: Map<string, Samples>;
}

/** Adds the tables of a page to `drafts`, under their XPaths. */
function survey(text: string, drafts: Map<string, Draft>): void {
  const source = xmlSource({ vars: undefined, namespaces: new Map(), strictNamespaces: false, isHtml: true }, false);
  const page: Page<XmlNode> = { ...TREE_MARKUP, locate: source.locate };
  const found = tablesIn(page, source.parse(text));
  const holders = new Set(found.map(({ outer }) => outer));
  const ids = found.map(({ element }) => page.attribute(element, 'id') ?? '');
  for (const [index, each] of found.entries()) {
    if (!each.isForReading) continue;
    const { columns, rows, marksTitles } = readTable(page, each.element);
    // With no titles, a table that holds others lays out the page.
    if (!marksTitles && (holders.has(each) || rows.length === 0)) continue;
    const id = ids[index] as string;
    const hasId = /^[\w.:-]+$/.test(id) && ids.indexOf(id) === ids.lastIndexOf(id);
    const [caption] = shownChildren(page, each.element, 'caption');
    const label = columnName(caption ? shownIn(page, caption).text : id);
    const draft = entryOf(drafts, hasId ? `//table[@id='${id}']` : `(//table)[${index + 1}]`, () => ({
      key: label.split('_').slice(0, 6).join('_') || `table_${index + 1}`,
      columns: new Map(),
    }));
    for (const [column, name] of columns.names.entries()) {
      const samples = entryOf(draft.columns, name, () => new Samples());
      for (const { places } of rows) samples.add(places[column]?.text ?? '');
    }
  }
}

/** A list for a page's one table, or an object with a list for each. `eachPage` calls back with each sample. */
export function inferHtml(eachPage: (take: (page: TextSample) => void) => void): Value {
  const drafts = new Map<string, Draft>();
  eachPage(({ text }) => survey(text, drafts));
  const lists = [...drafts].map(([at, { key, columns }]): [string, Value] => {
    const fields = [...columns].map(([name, samples]): [string, Value] => [name, samples.typed(spellAttribute(name))]);
    return [key, [{ $table: { at } }, objectTemplate(fields)]];
  });
  if (!lists[0]) {
    throw new JtxError('INPUT_SHAPE', 'the page has no table of data, and in HTML only tables are drafted', {
      hint: "Try selectors with jtx select --from html '//li'.",
    });
  }
  const template = lists.length === 1 ? lists[0][1] : objectTemplate(lists);
  eachPage((page) => reportHtmlLosses(template, [...drafts.keys()], page.text, page));
  return { $from: 'html', $template: template };
}
