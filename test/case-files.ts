import { readdirSync, readFileSync } from 'node:fs';
import { ROOT } from './helpers.js';

export const CASE_FILES = readdirSync(`${ROOT}test/cases`);

export function readCases(file: string) {
  const [, ...blocks] = readFileSync(`${ROOT}test/cases/${file}`, 'utf8').split(/^== /m);
  return blocks.map((block) => {
    const [name, ...lines] = block.trimEnd().split('\n');
    const fields = { template: [], input: [], raw: [], options: [], result: [], error: [], warning: [] };
    for (const line of lines) fields[line.slice(0, 9).trim()].push(line.slice(9));
    return { name, ...fields };
  });
}
