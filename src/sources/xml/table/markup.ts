import { childNodes, ELEMENT as DOM_ELEMENT, TEXT as DOM_TEXT, type DomNode } from '../dom/nodes.js';
import type { XmlNode } from '../stream/reader.js';
import { ELEMENT, TEXT } from '../tree.js';

/** As much of a page as a table needs, in either engine. */
export interface Markup<Node> {
  /** Undefined for any node but an element. */
  name(node: Node): string | undefined;
  /** Undefined for any node but a text. */
  text(node: Node): string | undefined;
  attribute(node: Node, name: string): string | undefined;
  children(node: Node): Node[];
  /** The same object whenever this node is met. */
  identity(node: Node): object;
}

export const TREE_MARKUP: Markup<XmlNode> = {
  name: ({ tree, id }) => (tree.kind(id) === ELEMENT ? tree.name(id).written : undefined),
  text: ({ tree, id }) => (tree.kind(id) === TEXT ? tree.stringValue(id) : undefined),
  attribute({ tree, id }, name) {
    for (let at = id + 1, end = tree.attributesEnd(id); at < end; at++)
      if (tree.name(at).written === name) return tree.stringValue(at);
    return undefined;
  },
  children({ tree, id }) {
    const children: XmlNode[] = [];
    for (let at = tree.attributesEnd(id), end = tree.end(id); at < end; at = tree.end(at))
      children.push({ tree, id: at });
    return children;
  },
  identity: ({ tree, id }) => tree.identity(id),
};

type DomElement = DomNode & { attributes?: ArrayLike<DomNode> };

export const DOM_MARKUP: Markup<DomNode> = {
  name: (node) => (node.nodeType === DOM_ELEMENT ? node.nodeName : undefined),
  text: (node) => (node.nodeType === DOM_TEXT ? (node.nodeValue ?? '') : undefined),
  attribute: ({ attributes = [] }: DomElement, name) =>
    Array.from(attributes).find(({ nodeName }) => nodeName === name)?.nodeValue ?? undefined,
  children: childNodes,
  identity: (node) => node,
};
