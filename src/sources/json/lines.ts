import { lineIndex } from '../line-index.js';
import type { JsonDocument } from './documents.js';
import { type JsonNode, originOf } from './node.js';
import { JsonParser, type Step } from './parse.js';

type LineFinder = (path: Step[]) => number;

const finders = new WeakMap<JsonDocument, LineFinder>();

/** Each list or object is gone through once, when a path first leads into it. */
function lineFinder({ text, start }: JsonDocument): LineFinder {
  const parser = new JsonParser(text, start);
  const lineAt = lineIndex(text, start.line);
  const known = new Map<number, Map<Step, number>>();
  return (path) => {
    let offset = 0;
    for (const step of path) {
      const offsets = known.get(offset) ?? parser.offsetsIn(offset);
      known.set(offset, offsets);
      offset = offsets.get(step) ?? offset;
    }
    return lineAt(offset);
  };
}

/** The line where a node's value starts. */
export function lineOf(node: JsonNode): number {
  const { document, steps } = originOf(node);
  if (!document) return 1;
  if (steps.length === 0) return document.start.line;
  let finder = finders.get(document);
  if (!finder) {
    finder = document.text.includes('\n') ? lineFinder(document) : () => document.start.line;
    finders.set(document, finder);
  }
  return finder(steps);
}
