import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failureOf, folderWith, seeded, shell, transform } from '../../helpers.js';

const span = fc.constantFrom(undefined, undefined, '0', '1', '2', '3', '9', ' 2px', '-1', 'x');
const groups = fc.array(
  fc.array(fc.array(fc.record({ rowspan: span, colspan: span }), { minLength: 1, maxLength: 4 }), { maxLength: 4 }),
  { maxLength: 3 },
);
const WIDTH = 40;
const spanValue = (text?: string) => (Number.parseInt(text ?? '', 10) >= 0 ? Number.parseInt(text ?? '', 10) : 1);

/** The standard's algorithm for processing rows, with a list of cells in place of a grid. */
function model(rows, group: number) {
  const cells = [];
  const at = (x: number, y: number) =>
    cells.find((c) => x >= c.x && x < c.x + c.width && y >= c.y && y < c.y + c.height);
  for (const [y, row] of rows.entries()) {
    for (const cell of cells) if (cell.growsDownward) cell.height++;
    let x = 0;
    for (const [index, { rowspan, colspan }] of row.entries()) {
      while (at(x, y)) x++;
      const [width, height] = [spanValue(colspan) || 1, spanValue(rowspan)];
      cells.push({ x, y, width, height: height || 1, growsDownward: height === 0, text: `${group}.${y}.${index}` });
      x += width;
    }
  }
  return rows.map((_, y) => Array.from({ length: WIDTH }, (_, x) => at(x, y)?.text ?? null));
}

test('each place has the cell that the HTML standard gives it', () => {
  const attributes = (cell) => Object.entries(cell).map(([name, text]) => (text ? ` ${name}="${text}"` : ''));
  const template = JSON.stringify([{ $table: {} }, [null, ...Array.from({ length: WIDTH }, (_, x) => `@${x + 1}`)]]);
  fc.assert(
    fc.property(groups, fc.constantFrom('stream', 'dom'), (all, engine) => {
      const bodies = all.map((rows, group) => [
        '<tbody>',
        rows.map((row, y) => ['<tr>', row.map((cell, x) => ['<td', attributes(cell), `>${group}.${y}.${x}`])]),
      ]);
      const page = `<table><thead><tr>${'<th>t'.repeat(WIDTH)}${bodies.flat(9).join('')}</table>`;
      expect(JSON.parse(transform(template, page, { from: 'html', engine }))).toEqual(all.flatMap(model));
    }),
    seeded(200),
  );
});

test('a span is cut to 1,000 columns and 65,534 rows', () => {
  const read = (item: string, page: string) => JSON.parse(transform(`[{$table: {at: "/"}}, ${item}]`, page));
  expect(read('[null, "@1000", "@1001"]', '<table><tr><th>A<tr><td colspan=5000>a<td>b')).toEqual([['a', 'b']]);
  const tall = `<table><tr><th>A<tr><td rowspan=70000>a${'<tr>'.repeat(65534)}<td>b`;
  expect(read('"@a"', tall).indexOf('b')).toBe(65534);
});

test('spans that fill too many places are refused', () => {
  const page = `<table><tr><td rowspan=0 colspan=1000>a${'<tr>'.repeat(10_001)}`;
  expect(failureOf(() => transform('[{$table: {}}]', page, { from: 'html' }))).toMatchObject({
    code: 'LIMIT_SIZE',
    message: expect.stringContaining('10 million cells'),
  });
});

test('auto and infer take the tables of a page, and leave its layout', () => {
  const stock = '<table id=stock><tr><th>Item<th>Qty<tr><td>007<td>2</table>';
  const folder = folderWith({
    'one.html': stock,
    'two.html': `<!doctype html><table><tr><td>${stock}<tr><td><table><caption>Old yards</caption><tr><th>N<tr><td>1.5`,
  });
  const rows = [{ item: '007', qty: 2 }];
  expect(JSON.parse(shell('jtx auto one.html', folder).stdout)).toEqual(rows);
  const { stdout, stderr } = shell('jtx infer two.html > t.json && jtx -t t.json --exact two.html', folder);
  expect([JSON.parse(stdout), stderr]).toEqual([{ stock: rows, old_yards: [{ n: 1.5 }] }, '']);
});
