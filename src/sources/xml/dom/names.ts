import { XML_NAMESPACE } from '../read/grammar.js';
import { ATTRIBUTE, type DomNode, ELEMENT, engineFault, FOLLOWS, INSTRUCTION, PRECEDES } from './nodes.js';

interface NamedDomNode extends DomNode {
  namespaceURI?: string | null;
  localName?: string | null;
  attributes?: ArrayLike<DomNode> | null;
  ownerElement?: NamedDomNode | null;
  parentNode?: NamedDomNode | null;
  compareDocumentPosition?(other: NamedDomNode): number;
}

export function isNamespace(node: DomNode): boolean {
  return 'isXPathNamespace' in node;
}

/** The attributes of a node's element and of each one around it, nearest first. */
function* attributesAround(node: NamedDomNode): Generator<DomNode> {
  for (let at: NamedDomNode | null | undefined = node; at; at = at.ownerElement ?? at.parentNode)
    if (at.attributes) yield* Array.from(at.attributes);
}

/** The xpath package gives "#text" and the like for a node that has no name, and all of `a:` for its empty part. */
export function localName(node: NamedDomNode | undefined): string {
  if (node?.nodeType === INSTRUCTION) return node.nodeName;
  return node && [ELEMENT, ATTRIBUTE].includes(node.nodeType) ? (node.localName ?? node.nodeName) : '';
}

/** Goes by the name as it is written, as the default engine does. */
export function isInLanguage(node: DomNode, wanted: string): boolean {
  for (const { nodeName, nodeValue } of attributesAround(node))
    if (nodeName === 'xml:lang') return `${nodeValue}-`.toLowerCase().startsWith(`${wanted.toLowerCase()}-`);
  return false;
}

export function hasDefaultUri(node: NamedDomNode): boolean {
  for (const { nodeName, nodeValue } of attributesAround(node))
    if (nodeName === 'xmlns') return Boolean(nodeValue) && nodeValue === node.namespaceURI;
  return false;
}

/** The package keeps prefixes as the keys of a plain object, and takes `xml` for granted. */
function isMisread({ nodeName, nodeValue }: DomNode): boolean {
  if (!nodeName.startsWith('xmlns:')) return false;
  const prefix = nodeName.slice('xmlns:'.length);
  return prefix === 'xml' ? nodeValue !== XML_NAMESPACE : prefix === '' || prefix in Object.prototype;
}

/** The package cannot order two inherited namespaces. */
function compareNamespace(this: NamedDomNode, other: NamedDomNode): number {
  const owner = this.ownerElement as NamedDomNode;
  if (other === owner) return PRECEDES;
  const peer = isNamespace(other) ? (other.ownerElement as NamedDomNode) : other;
  if (peer !== owner) return owner.compareDocumentPosition?.(peer) ?? FOLLOWS;
  if (other.nodeName === this.nodeName) return 0;
  return other.nodeName === 'xml' || (this.nodeName !== 'xml' && other.nodeName < this.nodeName) ? PRECEDES : FOLLOWS;
}

/** Whether a namespace node that the package made is a real one: it also makes one for `xmlns=""`. */
export function admitNamespace(node: NamedDomNode): boolean {
  // Every element has this node, so the check is made once for each.
  if (node.nodeName === 'xml') {
    for (const attribute of attributesAround(node))
      if (isMisread(attribute)) throw engineFault(`its namespace axis misreads ${attribute.nodeName}`);
  }
  // The package's `.` and `..` find nothing from a namespace node, so it goes on as an attribute.
  Object.assign(node, { nodeType: ATTRIBUTE, value: node.nodeValue, compareDocumentPosition: compareNamespace });
  return node.nodeValue !== '';
}

/** The package makes a new object each time that it comes to a namespace node, and so takes one for two. */
export function distinctNodes(nodes: NamedDomNode[]): DomNode[] {
  const seen = new Map<unknown, Set<string>>();
  return nodes.filter((node) => {
    if (!isNamespace(node)) return true;
    const names = seen.get(node.ownerElement) ?? new Set();
    seen.set(node.ownerElement, names);
    return !names.has(node.nodeName) && names.add(node.nodeName);
  });
}
