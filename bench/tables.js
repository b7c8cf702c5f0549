// How often rows of generated tables are misread, with a warning and without.
// usage, after a build: node bench/tables.js [ROWS] [FIRST_SEED]
import { compile } from '../dist/index.js';
import { ratesOf } from '../test/sources/text/table-rates.js';

const [rows = 20_000, firstSeed = 100_000] = process.argv.slice(2).map(Number);
const tidy = { empties: true, blanks: true };
const overflowing = { ...tidy, overflows: true };
const styles = {
  'no overflow': tidy,
  'no overflow, titles askew': { ...tidy, askew: true },
  'no overflow, one row': { ...tidy, rows: 1 },
  'overflow alone': { overflows: true },
  'overflow, empty cells and blanks': overflowing,
  'the same, titles askew': { ...overflowing, askew: true },
  'the same, all values alike': { ...overflowing, alike: true },
  'the same, 900 rows': { ...overflowing, rows: 900 },
  'the same, one row': { ...overflowing, rows: 1 },
};

console.log('| Tables | Wrong, no warning | Wrong, warned | Right, warned |\n|---|---|---|---|');
for (const [name, style] of Object.entries(styles)) {
  const shares = Object.values(ratesOf(compile, style, rows, firstSeed));
  console.log(`| ${[name, ...shares.map((share) => `${(100 * share).toFixed(3)}%`)].join(' | ')} |`);
}
