// Drafts that give each line whole: for a drawn tree, and for a text in which nothing else was found.
import type { Value } from '../../base/value.js';
import { tableAt } from './headers.js';
import { reportKept, valuesIn } from './kept.js';
import { HALF, type Line, share } from './lines.js';
import type { LinedSample } from './trial.js';

/** With a greater share of indented lines, a text is a tree. A judgement. */
const LEAST_INDENTED = 0.3;
const BRANCH = /^[\s│┃|]*(?:[├└╰┣┗][─━]|[|`]-+(?=\s*[^-\s|:+=])|[+\\]-+\s+[^-\s|:+=])/;
/** As `pstree` draws a child: beside its parent. */
const SIDE_BRANCH = /\S(?:-\+-|─┬─|───|---)[^\s─-]/;

const TREE: Value = {
  $defs: { tree: [{ $indent: '{line:rest}' }, { line: '@line', under: { $ref: 'tree' } }] },
  $template: { $ref: 'tree' },
};

/** A line that is given whole keeps a value only if it has no other. */
function reportWholeLines(sheet: LinedSample, flaw?: string): void {
  const counts = sheet.lines.map(({ text }) => valuesIn(text.replace(BRANCH, '')).length);
  const lost = counts.reduce((sum, count) => sum + (count > 1 ? count : 0), 0);
  reportKept({ kept: counts.filter((count) => count <= 1).length, lost, flaw }, sheet);
}

/** Under titles, a tree is the first column of a table. */
function isDrawn(lines: Line[]): boolean {
  const branches = lines.filter(({ text }) => BRANCH.test(text));
  const isTable = (line: Line, at: number): boolean => {
    const second = line.number < (branches[0] as Line).number ? tableAt(lines, at)?.titles[1] : undefined;
    return second !== undefined && branches.every(({ text }) => text.search(/[\p{L}\p{N}]/u) < second.start);
  };
  return branches.length > 1 && branches.length >= lines.length * HALF && !lines.some(isTable);
}

/** Undefined unless the samples draw a tree. */
export function inferDrawnTree(sheets: LinedSample[]): Value | undefined {
  if (!sheets.some(({ lines }) => isDrawn(lines))) return undefined;
  for (const sheet of sheets) {
    const isSideways = sheet.lines.some(({ text }) => SIDE_BRANCH.test(text.replace(BRANCH, ' ')));
    reportWholeLines(sheet, isSideways ? 'names that are drawn side by side are taken for one' : undefined);
  }
  return TREE;
}

export function inferLines(sheets: LinedSample[]): Value {
  const lines = sheets.flatMap((sheet) => sheet.lines);
  const isTree = share(lines, ({ indent }) => indent > (lines[0]?.indent ?? 0)) > LEAST_INDENTED;
  const [shape, selector] = isTree ? ['nests', '{line:rest}'] : ['lists', '\\n'];
  sheets[0]?.warn(
    `found no table, CSV or labels, so the draft ${shape} the lines. Put a pattern such as "user {name} from {host}" in place of "${selector}".`,
  );
  for (const sheet of sheets) reportWholeLines(sheet);
  return isTree ? TREE : ['\n'];
}
