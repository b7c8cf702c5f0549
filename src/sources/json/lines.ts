import type { Location } from '../../base/errors.js';
import { lineIndex, lineStartBefore, type Position, positionAt, START } from '../../base/position.js';
import type { JsonDocument } from './documents.js';
import { type JsonNode, originOf, pathOf } from './node.js';
import { JsonParser, type KeyOrIndex } from './parse.js';

interface OffsetFinder {
  offsetOf(path: KeyOrIndex[]): number;
  lineOf(path: KeyOrIndex[]): number;
}

const finders = new WeakMap<JsonDocument, OffsetFinder>();

/** Each list or object is gone through once, when a path first leads into it. */
function newFinder({ text, start }: JsonDocument): OffsetFinder {
  const parser = new JsonParser(text, start);
  const lineAt = text.includes('\n') ? lineIndex(text, start.line) : undefined;
  const known = new Map<number, Map<KeyOrIndex, number>>();
  const offsetOf = (path: KeyOrIndex[]): number => {
    let offset = Math.max(text.search(/[^ \t\r\n]/), 0);
    for (const step of path) {
      const offsets = known.get(offset) ?? parser.offsetsIn(offset);
      known.set(offset, offsets);
      offset = offsets.get(step) ?? offset;
    }
    return offset;
  };
  return { offsetOf, lineOf: (path) => lineAt?.(offsetOf(path)) ?? start.line };
}

function finderFor(document: JsonDocument): OffsetFinder {
  const finder = finders.get(document) ?? newFinder(document);
  finders.set(document, finder);
  return finder;
}

/** The line where a node's value starts. */
export function lineOf(node: JsonNode): number {
  const { document, steps } = originOf(node);
  if (!document) return 1;
  return steps.length === 0 ? document.start.line : finderFor(document).lineOf(steps);
}

export function spotOf(node: JsonNode): Position {
  const { document, steps } = originOf(node);
  if (!document) return START;
  const offset = finderFor(document).offsetOf(steps);
  const lineStart = lineStartBefore(document.text, offset);
  return { line: lineOf(node), column: lineStart === 0 ? document.start.column + offset : offset - lineStart + 1 };
}

export function locate(node: JsonNode): Location {
  const { document, steps } = originOf(node);
  const position = document && positionAt(document.text, finderFor(document).offsetOf(steps), document.start);
  return { ...position, path: pathOf(node) };
}
