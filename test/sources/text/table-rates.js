import { printedTable } from './printed-tables.js';

/** Reads generated tables until `wanted` rows have been read, and gives the share of them that came out in each way. */
export function ratesOf(compile, style, wanted, firstSeed = 1) {
  const counts = { silentlyWrong: 0, warnedAndWrong: 0, warnedButRight: 0 };
  let warned = [];
  const table = compile([{ $table: {} }], { onWarning: (text) => warned.push(Number(/:(\d+):\d+:/.exec(text)?.[1])) });
  let total = 0;
  for (let seed = firstSeed; total < wanted; seed++) {
    const { rows, text } = printedTable(seed, style);
    warned = [];
    const read = table.run(text);
    for (const [index, cells] of rows.entries()) {
      const isRight = Object.values(read[index] ?? {}).join('|') === cells.join('|');
      if (warned.includes(index + 2)) counts[isRight ? 'warnedButRight' : 'warnedAndWrong']++;
      else if (!isRight) counts.silentlyWrong++;
    }
    total += rows.length;
  }
  return Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count / total]));
}
