// Prints random tables as programs do, and knows each row's cells. The tests and bench/tables.js both use it.

function diceFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  const pick = (items) => items[between(0, items.length - 1)];
  const spell = (letters, length) => Array.from({ length }, () => pick(letters)).join('');
  return { between, pick, spell, chance: (share) => next() < share };
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const DIGITS = '0123456789';

/** Each makes a word of a given length. */
const KINDS = {
  name: (dice, length) => dice.spell(LETTERS, length),
  mixed: (dice, length) => dice.spell(LETTERS + DIGITS, length),
  path: (dice, length) => `/${dice.spell(`${LETTERS}/`, length - 1)}`,
  count: (dice, length) => dice.spell(DIGITS, length),
  size: (dice, length) => (length > 1 ? dice.spell(DIGITS, length - 1) + dice.pick('KMG') : '0'),
  time: (dice, length) => (length > 3 ? `${dice.spell(DIGITS, length - 3)}:${dice.spell(DIGITS, 2)}` : '-'),
};

function columnOf(dice, index, count, { alike, empties, blanks, overflows, askew }) {
  const title = String.fromCharCode(65 + index) + dice.spell(LETTERS, dice.between(1, 6)).toUpperCase();
  const isLast = index === count - 1;
  const isNumber = dice.chance(isLast ? 0.15 : 0.45);
  const right = isNumber ? dice.chance(0.9) : dice.chance(0.05);
  return {
    title,
    width: title.length + dice.between(0, 8),
    right,
    titleSide: askew && dice.chance(0.25) ? dice.pick([right ? 'left' : 'right', 'centre']) : right ? 'right' : 'left',
    word: KINDS[alike ? 'name' : dice.pick(isNumber ? ['count', 'count', 'size', 'time'] : ['name', 'mixed', 'path'])],
    empty: empties && index > 0 && dice.chance(0.5) ? 0.25 : 0,
    blank: blanks && !isNumber && dice.chance(0.6) ? 0.35 : 0,
    overflow: overflows && !isLast && dice.chance(0.5) ? 0.12 : 0,
  };
}

function cellOf(dice, { width, right, word, empty, blank, overflow }) {
  if (dice.chance(empty)) return '';
  const length = dice.chance(overflow) ? width + dice.between(1, right ? 4 : 12) : dice.between(1, width);
  if (length < 3 || !dice.chance(blank)) return word(dice, length);
  const head = dice.between(1, length - 2);
  return `${word(dice, head)} ${word(dice, length - head - 1)}`;
}

function padded(text, width, side) {
  const room = Math.max(width - text.length, 0);
  return ' '.repeat({ left: 0, centre: room >> 1, right: room }[side]) + text;
}

/** As printf does: a cell that is too wide pushes all the rest. */
function pushing(texts, columns, sides, gap) {
  const fields = texts.map((text, at) => padded(text, columns[at].width, sides[at]).padEnd(columns[at].width));
  return fields.join(' '.repeat(gap)).trimEnd();
}

/** As ps does: each cell goes as near to its place as the one before allows. */
function catchingUp(texts, columns, sides, gap, borrows = false) {
  let [line, place] = ['', 0];
  for (const [at, text] of texts.entries()) {
    const { width } = columns[at];
    const start =
      place + (borrows && sides[at] === 'right' ? width : padded(text, width, sides[at]).length) - text.length;
    if (text) line = (line && line + ' '.repeat(gap)).padEnd(start) + text;
    place += width + gap;
  }
  return line;
}

/** The same, but a wide number first takes the room that the cell before it left. */
const borrowing = (...row) => catchingUp(...row, true);

/**
 * A table's text and its rows' cells. `style` may have `empties`, `blanks` in cells, `overflows`, `askew` titles that
 * are aligned otherwise than their cells, columns whose values all look `alike`, and a number of `rows`.
 */
export function printedTable(seed, style) {
  const dice = diceFrom(seed);
  const count = dice.between(3, 8);
  const columns = Array.from({ length: count }, (_, index) => columnOf(dice, index, count, style));
  const rows = Array.from({ length: style.rows ?? dice.between(3, 40) }, () =>
    columns.map((column) => cellOf(dice, column)),
  );
  if (!style.overflows && dice.chance(0.5)) {
    for (const [at, column] of columns.entries())
      column.width = Math.max(column.title.length, ...rows.map((cells) => cells[at].length));
  }
  const [print, gap] = [dice.pick([pushing, pushing, catchingUp, borrowing]), dice.pick([1, 1, 2])];
  const line = (texts, side) => `${print(texts, columns, columns.map(side), gap)}\n`;
  const header = line(
    columns.map(({ title }) => title),
    ({ titleSide }) => titleSide,
  );
  return { rows, text: header + rows.map((cells) => line(cells, ({ right }) => (right ? 'right' : 'left'))).join('') };
}

/** Each prints a row from its padded cells, and the rule under the header from the columns' widths. */
const BARRED = {
  psql: { row: (cells) => ` ${cells.join(' | ')}`.trimEnd(), rule: ['-', '-+-', '-'], footer: '(9 rows)' },
  mysql: {
    row: (cells) => `| ${cells.join(' | ')} |`,
    rule: ['+-', '-+-', '-+'],
    isBoxed: true,
    footer: '9 rows in set',
  },
  box: { row: (cells) => `│ ${cells.join(' │ ')} │`, rule: ['├─', '─┼─', '─┤'], isBoxed: true },
  markdown: { row: (cells) => `| ${cells.join(' | ')} |`, rule: ['| ', ' | ', ' |'], isEscaped: true },
  'ragged markdown': {
    row: (cells) => `|${cells.map((cell) => cell.trim()).join('|')}|`,
    rule: ['|', '|', '|'],
    isEscaped: true,
  },
};
export const BAR_STYLES = Object.keys(BARRED);

/** A table with bars, whose cells may be empty, wide, or hold blanks, dashes and bars. */
export function barredTable(seed, style) {
  const dice = diceFrom(seed);
  const { row, rule, isBoxed, isEscaped, footer } = BARRED[style];
  const titles = Array.from(
    { length: dice.between(2, 6) },
    (_, at) => `t${at}${dice.spell(LETTERS, dice.between(1, 5))}`,
  );
  const word = () =>
    dice.pick([dice.spell(LETTERS, dice.between(1, 8)), dice.spell(DIGITS, 3), 'a | b', 'x  y', '東京', '-', 'p|q']);
  const rows = Array.from({ length: dice.between(1, 12) }, () => titles.map(() => (dice.chance(0.3) ? '' : word())));
  const written = [titles, ...rows].map((cells) => cells.map((cell) => (isEscaped ? cell.replace('|', '\\|') : cell)));
  const widthOf = (text) => text.replace('東京', '....').length;
  const widths = titles.map((_, at) => Math.max(...written.map((cells) => widthOf(cells[at]))));
  const [header, ...lines] = written.map((cells) =>
    row(
      cells.map((cell, at) => [cell, ' '.repeat(widths[at] - widthOf(cell))][at % 2 ? 'reverse' : 'slice']().join('')),
    ),
  );
  const line = rule[0] + widths.map((width) => (style === 'box' ? '─' : '-').repeat(width)).join(rule[1]) + rule[2];
  return { rows, text: [isBoxed && line, header, line, ...lines, isBoxed && line, footer].filter(Boolean).join('\n') };
}
