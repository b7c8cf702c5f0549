import type { Table } from '../table.js';
import { byId, element, plural } from './dom.js';

export function showTable({ columns, rows, rowCount, columnCount }: Table): void {
  const titles = columns.map((name, index) => {
    const isNumeric = rows.some(({ cells }) => cells[index]?.kind === 'number');
    return element('th', { scope: 'col', className: isNumeric ? 'above-numbers' : '' }, name);
  });
  const head = element('tr', {}, element('td', {}), ...titles);
  const body = rows.map(({ label, cells }) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row' }, label),
      ...cells.map(({ text, kind }) => element('td', { className: kind }, text)),
    ),
  );
  byId('table').replaceChildren(
    rowCount === 0
      ? element('p', {}, 'The result is empty.')
      : element('table', {}, element('thead', {}, head), element('tbody', {}, ...body)),
  );
  const cuts = [
    rows.length < rowCount ? `${rows.length} of ${plural(rowCount, 'row')}` : [],
    columns.length < columnCount ? `${columns.length} of ${plural(columnCount, 'column')}` : [],
  ].flat();
  byId('table-cut').hidden = cuts.length === 0;
  byId('table-cut').textContent = `Showing the first ${cuts.join(' and ')}. The command gives all.`;
}
