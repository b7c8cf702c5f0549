import type { Notes } from '../../template/run/audit.js';
import type { Scanner } from './scanners.js';

const scanners = new WeakMap<object, Scanner>();

/** Remembers what read a document, so that what it skipped can be noted when the document is used. */
export function readBy<Node extends object>(document: Node, scanner: Scanner): Node {
  if (scanner.hasSkipped) scanners.set(document, scanner);
  return document;
}

export function noteSkipped(document: object, notes: Notes): void {
  scanners.get(document)?.noteSkipped?.(notes);
}
