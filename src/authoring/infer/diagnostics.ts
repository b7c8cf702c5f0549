import type { RowList } from './blocks.js';
import type { Line } from './lines.js';

const PLACE = { line: '@line => int', column: '@column => int' };

/** Messages are data however alike their wording is, so no pattern may take them for fixed text. */
const STYLES = [
  // `a.c:2:34: message` or `a.ts(2,34): message`, as compilers and `grep -n` write.
  {
    regex: /^(?<file>[^\s:(]*[./][A-Za-z][^\s:(]*)[:(](?<line>[1-9]\d*)(?:[:,](?<column>\d+))?\)?:\s*(?<message>.*)$/,
    fields: { file: '@file', ...PLACE, message: '@message' },
  },
  // `  2:34  error  message`, as linters write under the name of a file.
  {
    regex: /^\s+(?<line>\d+):(?<column>\d+)\s+(?<message>(?:error|warning)\s.*)$/,
    fields: { ...PLACE, message: '@message' },
  },
];

/** A longer line is no message, and would make the regexes slow. A judgement. */
const LONGEST_MESSAGE = 2000;

/** The list that reads each line which is a message about a place in a file. */
export function findDiagnostics(lines: Line[]): Map<Line, RowList> {
  const found = new Map<Line, RowList>();
  for (const { regex, fields } of STYLES) {
    const rows = { key: 'messages', template: [String(regex), fields] };
    for (const line of lines) if (line.text.length <= LONGEST_MESSAGE && regex.test(line.text)) found.set(line, rows);
  }
  return found;
}
