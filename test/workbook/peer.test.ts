import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src/index.js';
import { available, folderWith, seeded, shell } from '../helpers.js';

/** Writes workbooks of random cells, and prints what openpyxl reads back from each. */
const PEER = String.raw`
import datetime as dt, decimal, json, random, sys
import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

random.seed(int(sys.argv[1]))
moment = lambda: dt.datetime(1905, 1, 1) + dt.timedelta(seconds=random.randrange(5 * 10**9))
MAKERS = [
    lambda: None,
    lambda: random.random() < 0.5,
    lambda: random.randrange(-10**12, 10**12),
    lambda: random.uniform(-1, 1) * 10 ** random.randrange(-12, 25),
    lambda: ''.join(random.choices('1.,;" \n\t<&é東😀', k=random.randrange(1, 7))),
    moment,
    lambda: moment().date(),
    lambda: moment().time(),
    lambda: dt.timedelta(seconds=random.randrange(10**7)),
]

def seen(cell):
    value = cell.value
    if value is None: return ''
    if isinstance(value, bool): return str(value).lower()
    if isinstance(value, (int, float)): return float(decimal.Context(15, decimal.ROUND_HALF_UP).create_decimal(value))
    if isinstance(value, dt.timedelta):
        seconds = round(value.total_seconds())
        return '%02d:%02d:%02d' % (seconds // 3600, seconds // 60 % 60, seconds % 60)
    if isinstance(value, str): return value
    return value.isoformat()[:None if 'h' in cell.number_format else 10]

books = []
for at in range(3):
    book = openpyxl.Workbook(iso_dates=at == 2)
    if at == 1: book.epoch = CALENDAR_MAC_1904
    book.active.append(list('abcdef'))
    for row in range(int(sys.argv[2])): book.active.append([row] + [random.choice(MAKERS)() for _ in range(5)])
    book.save(f'{at}.xlsx')
    books.append([[seen(cell) for cell in row] for row in openpyxl.load_workbook(f'{at}.xlsx').active.iter_rows(min_row=2)])
print(json.dumps(books))
`;

test.skipIf(!available("/usr/bin/python3 -c 'import openpyxl'"))('cells are what openpyxl reads', () => {
  const { seed, numRuns } = seeded(300);
  const folder = folderWith({ 'peer.py': PEER });
  const { stdout, stderr } = shell(`/usr/bin/python3 peer.py ${seed} ${numRuns}`, folder);
  expect(stderr).toBe('');
  const books: (string | number)[][][] = JSON.parse(stdout);
  expect(books).toHaveLength(3);
  const { run } = compile([{ $csv: {} }]);
  for (const [at, expected] of books.entries()) {
    const actual = (run(readFileSync(join(folder, `${at}.xlsx`))) as Record<string, string>[]).map((row, index) =>
      Object.values(row).map((text, column) => (typeof expected[index]?.[column] === 'number' ? Number(text) : text)),
    );
    expect(actual).toEqual(expected);
  }
});
