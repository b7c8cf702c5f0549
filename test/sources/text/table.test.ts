// Tables are printed as programs print them, and read back. Some rows can be read in two ways, so where a cell
// overflows the test bounds the share that come back otherwise.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { seeded } from '../../helpers.js';

const column = fc.record({ title: fc.integer({ min: 2, max: 7 }), spare: fc.nat(7), right: fc.boolean() });
const dice = fc.array(fc.nat(1000), { minLength: 3, maxLength: 3 });
const layouts = fc.noBias(
  fc.record({
    columns: fc.array(column, { minLength: 3, maxLength: 8 }),
    throws: fc.array(dice, { minLength: 8, maxLength: 8 }),
    victim: fc.nat(100),
  }),
);

function printed({ columns, throws, victim }, { empties, blanks, overflows, catchesUp }) {
  const shapes = columns.map(({ title, spare, right }, at) => ({
    title: `T${at}`.padEnd(title, 'X'),
    width: title + spare,
    right: right && at > 0 && at < columns.length - 1,
  }));
  const cells = shapes.map(({ width, right }, at) => {
    const [kind, first, second] = throws[at];
    const word = (length) => String.fromCharCode(97 + at).repeat(length);
    if (at === shapes.length - 1) return kind % 2 ? word(1 + (first % 8)) : `${word(1 + (first % 8))} ${word(3)}`;
    if (overflows && at === victim % (shapes.length - 1)) return word(width + 1 + (first % 15));
    if (empties && at > 0 && kind % 6 === 0) return '';
    if (!blanks || right || width < 5 || kind % 4 !== 1) return word(1 + (first % width));
    const head = 1 + (first % (width - 3));
    return `${word(head)} ${word(1 + (second % (width - head - 1)))}`;
  });
  const line = (texts) => {
    let place = 0;
    return texts.reduce((before, text, at) => {
      const { width, right } = shapes[at];
      const start = place + (right ? width - text.length : 0);
      place += width + 1;
      const lead = at === 0 ? '' : `${before} `;
      return catchesUp ? lead.padEnd(start) + text : lead + (right ? text.padStart(width) : text.padEnd(width));
    }, '');
  };
  return { cells, text: `${line(shapes.map(({ title }) => title))}\n${line(cells)}\n` };
}

test.each([
  { name: 'single words', style: {}, share: 0 },
  { name: 'empty cells', style: { empties: true }, share: 0 },
  { name: 'blanks in cells', style: { blanks: true }, share: 0 },
  { name: 'empty cells and blanks', style: { empties: true, blanks: true }, share: 0 },
  { name: 'a cell that pushes the rest', style: { overflows: true }, share: 0.01 },
  { name: 'a cell after which the rest catch up', style: { overflows: true, catchesUp: true }, share: 0.015 },
])('rows with $name are read back', ({ style, share }) => {
  const table = compile([{ $table: {} }]);
  const rows = fc.sample(layouts, seeded(1500)).map((layout) => printed(layout, style));
  const misread = rows.filter(({ cells, text }) => Object.values(table.run(text)[0]).join('|') !== cells.join('|'));
  expect(misread.length, misread[0]?.text).toBeLessThanOrEqual(share * rows.length);
});
