import type { Document, Node } from '@xmldom/xmldom';
import { load } from '../../../platform/load.js';
import type { Reader } from '../../../template/source.js';
import { XMLNS_NAMESPACE } from '../read/grammar.js';
import type { XmlHandler } from '../read/markup.js';
import { type Name, Names, type Spelling } from '../read/names.js';
import type { StartTag } from '../read/tag.js';
import { type MarkupOptions, scannerFor } from '../scanners.js';
import { readBy } from '../skipped.js';
import { type DomNode, FOLLOWS, guarded, PRECEDES } from './nodes.js';

function naming({ written, prefix, local }: Name, uri: string): object {
  return { nodeName: written, prefix: prefix || null, localName: local, namespaceURI: uri || null };
}

/** Builds an xmldom document from our reader's events, because xmldom's own parser lets malformed XML through. */
class DomBuilder implements XmlHandler {
  readonly wantsText = true;
  readonly document: Document = new (load('@xmldom/xmldom').DOMImplementation)().createDocument(null, '');
  private current: Node = this.document;
  private count = 0;

  constructor() {
    Object.assign(this.document, { lineNumber: 1, columnNumber: 1 });
    this.number(this.document);
  }

  open(tag: StartTag): void {
    // Nodes are named after they are made: xmldom refuses names that jtx allows, and merges attributes of one URI.
    const element = this.document.createElement('unnamed');
    const { written, uri } = tag.name;
    Object.assign(element, naming(tag.name, uri), { tagName: written, lineNumber: tag.line, columnNumber: tag.column });
    this.append(element);
    for (let index = 0; index < tag.count; index++) {
      const name = tag.attributeName(index);
      const value = tag.values[index] as string;
      const attribute = this.document.createAttribute(`unnamed${index}`);
      element.setAttributeNode(attribute);
      const namespace = (tag.attributes[index] as Spelling).binds === undefined ? name.uri : XMLNS_NAMESPACE;
      Object.assign(attribute, naming(name, namespace), { name: name.written, value, nodeValue: value });
      this.number(attribute);
    }
    this.current = element;
  }

  close(): void {
    this.current = this.current.parentNode as Node;
  }

  text(text: string): void {
    const last = this.current.lastChild;
    if (last?.nodeType === this.document.TEXT_NODE)
      (last as Node & { appendData(text: string): void }).appendData(text);
    else this.append(this.document.createTextNode(text));
  }

  comment(text: string): void {
    this.append(this.document.createComment(text));
  }

  instruction(target: string, data: string): void {
    this.append(this.document.createProcessingInstruction(target, data));
  }

  private append(node: Node): void {
    if (this.current === this.document && this.document.documentElement) this.appendAfterRoot(node);
    else this.current.appendChild(node);
    this.number(node);
  }

  /** xmldom refuses a second root, so the links are made here. */
  private appendAfterRoot(node: Node): void {
    const { document } = this;
    Object.assign(node, { parentNode: document, previousSibling: document.lastChild });
    Object.assign(document.lastChild as Node, { nextSibling: node });
    Object.assign(document, { lastChild: node });
    Array.prototype.push.call(document.childNodes, node);
  }

  /** The xpath package sorts by `compareDocumentPosition`, which xmldom answers by walking the document. */
  private number(node: Node): void {
    Object.assign(node, { order: this.count++, compareDocumentPosition });
  }
}

interface Ordered {
  order?: number;
  ownerElement?: Ordered;
}

function compareDocumentPosition(this: Ordered, other: Ordered): number {
  // A namespace node is made by the xpath package, and stands just after its element.
  const order = other.order ?? (other.ownerElement?.order ?? 0) + 0.5;
  return order < (this.order as number) ? PRECEDES : FOLLOWS;
}

export function domReader(options: MarkupOptions): Reader<DomNode> {
  const builder = new DomBuilder();
  const scanner = scannerFor(builder, new Names(), options);
  const documents: DomNode[] = [];
  return {
    write: (text) => guarded(() => scanner.write(text)),
    end() {
      guarded(() => scanner.end());
      documents.push(readBy(builder.document, scanner));
    },
    records: () => [],
    documents: () => documents.splice(0),
  };
}
