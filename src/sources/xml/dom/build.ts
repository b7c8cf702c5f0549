import type { Document, Node } from '@xmldom/xmldom';
import { load } from '../../../platform/load.js';
import type { Reader } from '../../../template/source.js';
import { XMLNS_NAMESPACE } from '../read/grammar.js';
import type { XmlHandler } from '../read/markup.js';
import type { Spelling } from '../read/names.js';
import { XmlScanner } from '../read/scanner.js';
import type { Tag } from '../read/tag.js';
import type { DomNode } from './nodes.js';

const PRECEDES = 2;
const FOLLOWS = 4;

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

  open(tag: Tag): void {
    const { written, uri } = tag.name;
    // The `NS` methods refuse a prefix that is not declared, which jtx allows.
    const element = uri ? this.document.createElementNS(uri, written) : this.document.createElement(written);
    Object.assign(element, { lineNumber: tag.line, columnNumber: tag.column, localName: tag.name.local });
    this.append(element);
    for (let index = 0; index < tag.count; index++) {
      const name = tag.attributeName(index);
      const namespace = (tag.attributes[index] as Spelling).binds === undefined ? name.uri : XMLNS_NAMESPACE;
      if (namespace) element.setAttributeNS(namespace, name.written, tag.values[index] as string);
      else element.setAttribute(name.written, tag.values[index] as string);
      this.number(element.getAttributeNode(name.written) as Node);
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
    this.current.appendChild(node);
    this.number(node);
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

export function domReader(strictNamespaces: boolean): Reader<DomNode> {
  const builder = new DomBuilder();
  const scanner = new XmlScanner(builder, undefined, strictNamespaces);
  const documents: DomNode[] = [];
  return {
    write: (text) => scanner.write(text),
    end() {
      scanner.end();
      documents.push(builder.document);
    },
    records: () => [],
    documents: () => documents.splice(0),
  };
}
