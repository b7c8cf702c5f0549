import { JtxError } from '../../../base/errors.js';
import { asLimit } from '../../../base/limits.js';
import type { DomNode } from './dom-node.js';

export type { DomNode };

interface Details extends DomNode {
  ownerElement?: DomNode | null;
  parentNode?: DomNode | null;
  lineNumber?: number;
  columnNumber?: number;
}

export const ELEMENT = 1;
export const ATTRIBUTE = 2;
export const TEXT = 3;
const CDATA = 4;
export const INSTRUCTION = 7;
const DOCUMENT = 9;
const FRAGMENT = 11;

/** Answers of `compareDocumentPosition`. */
export const PRECEDES = 2;
export const FOLLOWS = 4;

export function engineFault(reason: string): JtxError {
  return new JtxError('INPUT_SHAPE', `the DOM engine cannot go on: ${reason}`, {
    hint: 'Use the default engine: leave out --engine dom, or give the text of the XML to compile(template).run(text).',
  });
}

/** Runs work that calls the xpath or xmldom package, so that whatever they throw becomes a JtxError. */
export function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const error = asLimit(cause);
    if (error instanceof JtxError) throw error;
    throw Object.assign(engineFault((cause as Error | undefined)?.message ?? String(cause)), { cause });
  }
}

export function childNodes(node: DomNode): DomNode[] {
  const children: DomNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function isContainer({ nodeType }: DomNode): boolean {
  return nodeType === ELEMENT || nodeType === DOCUMENT || nodeType === FRAGMENT;
}

export function stringValue(node: DomNode): string {
  if (!isContainer(node)) return node.nodeValue ?? '';
  const holdsText = ({ nodeType }: DomNode): boolean =>
    nodeType === ELEMENT || (node.nodeType !== DOCUMENT && (nodeType === TEXT || nodeType === CDATA));
  return childNodes(node).filter(holdsText).map(stringValue).join('');
}

/** xmldom and our own builder record positions; other DOMs do not. */
export function positionOf(node: DomNode): { line?: number; column?: number } {
  const { lineNumber, columnNumber, ownerElement, parentNode } = node as Details;
  if (lineNumber !== undefined) return { line: lineNumber, column: columnNumber };
  const owner = ownerElement ?? parentNode;
  return owner ? positionOf(owner) : {};
}
