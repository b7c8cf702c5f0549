import { checkRoomForText } from '../../base/limits.js';
import type { Position } from '../../base/position.js';
import type { Notes } from '../../template/run/audit.js';
import type { JsonOut } from '../../template/run/sink.js';
import {
  ATTRIBUTE,
  COLUMN,
  ELEMENT,
  END,
  LINE,
  NONE,
  OPEN,
  PARENT,
  ROOT,
  SPAN_END,
  SPAN_START,
  TEXT,
  WIDTH,
} from './cells.js';
import { FORM_BITS, FORM_MASK } from './direct/forms.js';
import type { Piece } from './direct/piece.js';
import type { AttributeRules } from './read/dtd.js';
import type { Name, Names } from './read/names.js';

export { ATTRIBUTE, COMMENT, DECLARATION, ELEMENT, INSTRUCTION, NAMESPACE, NONE, ROOT, TEXT } from './cells.js';

/** Below this many nodes, searching a subtree again is as cheap as remembering the answer. */
const WORTH_REMEMBERING = 128;

/**
 * A document, or the part of it that a template needs. A node is its number in document order, so sorting nodes is
 * sorting numbers, a subtree is a range, and the garbage collector has next to nothing to trace.
 */
export class Tree {
  size = 0;
  /** Set when a search reaches the end of an element that is still open, so that more input could change its result. */
  unsettled = false;
  /** Set while the unfinished document is tried out. Nothing is noted then. */
  isOnTrial = false;
  /** The record that a selector is being applied to, for `current()`. */
  current = ROOT;
  /** Takes what the watches find. */
  notes?: Notes;
  rules: AttributeRules = new Map();
  /** What spans refer to. */
  piece: Piece | undefined = undefined;
  /** No node before this one has a span. */
  private firstSpan = OPEN;
  private cells = new Int32Array(64 * WIDTH);
  private readonly values: string[] = [];
  private readonly memory = new Map<object, Map<number, unknown>>();
  private identities = new Map<number, object>();

  constructor(readonly names: Names) {
    this.add(ROOT, 0, NONE, '', 1, 1);
  }

  /** A small number that stands for its kind and its name. */
  head(node: number): number {
    return this.cells[node * WIDTH] as number;
  }

  kind(node: number): number {
    return (this.cells[node * WIDTH] as number) & 7;
  }

  name(node: number): Name {
    return this.names.byId[(this.cells[node * WIDTH] as number) >> 3] as Name;
  }

  parent(node: number): number {
    return this.cells[node * WIDTH + PARENT] as number;
  }

  /** The number that follows the node's last descendant. */
  end(node: number): number {
    return Math.min(this.cells[node * WIDTH + END] as number, this.size);
  }

  /** The number that follows the node's last attribute. */
  attributesEnd(node: number): number {
    let at = node + 1;
    if (this.kind(node) === ELEMENT) while (at < this.size && this.kind(at) >= ATTRIBUTE) at++;
    return at;
  }

  /** To be called by whatever has looked at all that is inside `node`. */
  searched(node: number): void {
    if (this.isOpen(node)) this.unsettled = true;
  }

  stringValue(node: number): string {
    if (this.kind(node) > ELEMENT) return this.ownText(node);
    let text = '';
    for (let at = node + 1, end = this.end(node); at < end; at++) if (this.kind(at) === TEXT) text += this.ownText(at);
    this.searched(node);
    checkRoomForText(text.length);
    return text;
  }

  /** Writes the string value as JSON. One that is a single span is never decoded. */
  print(node: number, out: JsonOut): void {
    const at = this.soleSpan(node);
    if (at === NONE) out.value(this.stringValue(node));
    else {
      const start = this.cells[at + SPAN_START] as number;
      this.piece?.print(start >> FORM_BITS, this.cells[at + SPAN_END] as number, start & FORM_MASK, out);
    }
  }

  /** As `JsonOut.numeral`, for the string value. */
  printNumeral(node: number, out: JsonOut, takesPoint: boolean): boolean {
    const at = this.soleSpan(node);
    if (at === NONE) return false;
    const start = (this.cells[at + SPAN_START] as number) >> FORM_BITS;
    return out.numeral((this.piece as Piece).view, start, this.cells[at + SPAN_END] as number, takesPoint);
  }

  /** The first cell of the span that is all of the string value, or NONE. */
  private soleSpan(node: number): number {
    const leaf = this.kind(node) === ELEMENT ? this.attributesEnd(node) : node;
    const isAlone = this.cells[node * WIDTH + END] === leaf + 1 && (leaf === node || this.kind(leaf) === TEXT);
    return isAlone && this.hasSpan(leaf) ? leaf * WIDTH : NONE;
  }

  /** Only elements have positions of their own. */
  position(node: number): Position {
    const owner = this.kind(node) > ELEMENT ? this.parent(node) : node;
    return { line: this.cells[owner * WIDTH + LINE] as number, column: this.cells[owner * WIDTH + COLUMN] as number };
  }

  /** An object that stands for the node, even after it has moved. */
  identity(node: number): object {
    const identity = this.identities.get(node) ?? {};
    this.identities.set(node, identity);
    return identity;
  }

  /** `compute(tree, node)`, worked out once for each `node` that is large enough to make that worthwhile. */
  remember<T>(node: number, compute: (tree: Tree, node: number) => T): T {
    if (this.end(node) - node < WORTH_REMEMBERING) return compute(this, node);
    const known = this.memory.get(compute) ?? new Map<number, unknown>();
    this.memory.set(compute, known);
    if (!known.has(node)) known.set(node, compute(this, node));
    return known.get(node) as T;
  }

  /** To be called before a tree that has changed is searched. */
  forget(): void {
    this.memory.clear();
    this.unsettled = false;
  }

  add(kind: number, nameId: number, parent: number, value: string, line = 0, column = 0): number {
    checkRoomForText(value.length);
    this.values[this.size] = value;
    return this.append(kind, nameId, parent, line, column);
  }

  addElement(nameId: number, parent: number, line: number, column: number): number {
    return this.append(ELEMENT, nameId, parent, line, column);
  }

  addSpan(kind: number, nameId: number, parent: number, start: number, end: number, form: number): void {
    if (kind === TEXT && this.endsInTextOf(parent)) this.addText(parent, (this.piece as Piece).text(start, end, form));
    else {
      const node = this.append(kind, nameId, parent, (start << FORM_BITS) | form, end);
      if (node < this.firstSpan) this.firstSpan = node;
    }
  }

  /** To be called before the piece is replaced. */
  decodeSpans(): void {
    for (let node = this.firstSpan; node < this.size; node++) {
      if (!this.hasSpan(node)) continue;
      const value = this.ownText(node);
      checkRoomForText(value.length);
      this.setValue(node, value);
    }
    this.firstSpan = OPEN;
  }

  private hasSpan(node: number): boolean {
    return this.kind(node) > ELEMENT && this.cells[node * WIDTH + SPAN_END] !== 0;
  }

  private ownText(node: number): string {
    const end = this.cells[node * WIDTH + SPAN_END] as number;
    if (end === 0) return this.values[node] as string;
    const start = this.cells[node * WIDTH + SPAN_START] as number;
    return (this.piece as Piece).text(start >> FORM_BITS, end, start & FORM_MASK);
  }

  private setValue(node: number, value: string): void {
    this.values[node] = value;
    this.cells[node * WIDTH + SPAN_END] = 0;
  }

  private endsInTextOf(parent: number): boolean {
    return this.kind(this.size - 1) === TEXT && this.parent(this.size - 1) === parent;
  }

  private grow(): void {
    const cells = new Int32Array(this.cells.length * 2);
    cells.set(this.cells);
    this.cells = cells;
  }

  private append(kind: number, nameId: number, parent: number, line: number, column: number): number {
    const node = this.size++;
    const at = node * WIDTH;
    if (at === this.cells.length) this.grow();
    // An array with gaps would be slow.
    if (node === this.values.length) this.values.push('');
    const { cells } = this;
    cells[at] = kind | (nameId << 3);
    cells[at + PARENT] = parent;
    cells[at + END] = kind <= ELEMENT ? OPEN : node + 1;
    cells[at + LINE] = line;
    cells[at + COLUMN] = column;
    return node;
  }

  addText(parent: number, text: string): void {
    const last = this.size - 1;
    if (this.endsInTextOf(parent)) this.setValue(last, this.ownText(last) + text);
    else this.add(TEXT, 0, parent, text);
  }

  close(node: number): void {
    this.cells[node * WIDTH + END] = this.size;
  }

  /** Drops the nodes from `size` on. */
  truncate(size: number): void {
    this.size = size;
    for (const node of this.identities.keys()) if (node >= size) this.identities.delete(node);
  }

  isOpen(node: number): boolean {
    return this.cells[node * WIDTH + END] === OPEN;
  }

  /** Drops these closed elements, none of which holds another. Gives each old number's new one. */
  remove(elements: number[]): Int32Array {
    const { cells, values, size } = this;
    const isGone = new Uint8Array(size);
    for (const element of elements) isGone.fill(1, element, this.end(element));
    const moved = new Int32Array(size + 1);
    for (let node = 0; node < size; node++) moved[node + 1] = (moved[node] as number) + 1 - (isGone[node] as number);
    for (let node = 0; node < size; node++) {
      if (isGone[node]) continue;
      const at = (moved[node] as number) * WIDTH;
      cells.copyWithin(at, node * WIDTH, (node + 1) * WIDTH);
      values[moved[node] as number] = values[node] as string;
      if (node !== ROOT) cells[at + PARENT] = moved[cells[at + PARENT] as number] as number;
      if (cells[at + END] !== OPEN) cells[at + END] = moved[cells[at + END] as number] as number;
    }
    this.firstSpan = moved[this.firstSpan] ?? this.firstSpan;
    const kept = [...this.identities].filter(([node]) => !isGone[node]);
    this.identities = new Map(kept.map(([node, id]) => [moved[node] as number, id]));
    this.size = moved[size] as number;
    return moved;
  }

  /** Moves the nodes from `from` up to `end` down to `to`. The first of them becomes a child of `parent`. */
  move(from: number, end: number, to: number, parent: number): void {
    const { cells, values } = this;
    const shift = from - to;
    if (shift === 0) return;
    this.firstSpan = Math.min(this.firstSpan, to);
    if (this.identities.size > 0) {
      const kept = [...this.identities].filter(([node]) => node < to || node >= from);
      this.identities = new Map(kept.map(([node, id]) => [node >= from && node < end ? node - shift : node, id]));
    }
    cells.copyWithin(to * WIDTH, from * WIDTH, end * WIDTH);
    for (let node = to; node < end - shift; node++) {
      const at = node * WIDTH;
      values[node] = values[node + shift] as string;
      cells[at + PARENT] = node === to ? parent : (cells[at + PARENT] as number) - shift;
      if (cells[at + END] !== OPEN) cells[at + END] = (cells[at + END] as number) - shift;
    }
  }
}
