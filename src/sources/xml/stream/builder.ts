import type { SpanHandler } from '../direct/reader.js';
import { Forest } from '../forest.js';
import type { Names, Spelling } from '../read/names.js';
import type { StartTag } from '../read/tag.js';
import { ATTRIBUTE, COMMENT, DECLARATION, INSTRUCTION, NAMESPACE, NONE, ROOT, TEXT, Tree } from '../tree.js';
import { type PathNode, State } from './path-nodes.js';

/** An anchor of fewer nodes takes well under a megabyte, and is quicker to read whole. */
const LARGE_ANCHOR = 10_000;

/** Builds the part of a document that the places under `root` ask for. */
export class TreeBuilder implements SpanHandler {
  readonly tree: Tree;
  wantsText: boolean;
  /** An anchor has closed since `dropFinished`. */
  hasFinished = false;
  /** The root and the open elements: each one's node and state, and whether it is known to be needed. */
  private readonly nodes = [ROOT];
  private readonly states: State[];
  private readonly needed = [true];
  private depth = 0;
  /** The depth of the outermost open anchor. It is 0 if the document itself is held. */
  private anchorDepth = NONE;
  /** How many of the open elements are being passed over. */
  private skipping = 0;
  private isDone = false;
  /** How many nodes the open anchor had when it was last found large, less those dropped since. */
  private sizeAtLastLook = 0;

  constructor(
    root: PathNode,
    names: Names,
    private readonly wantsNamespaces: boolean,
    lenient = false,
  ) {
    const state = State.atRoot(root);
    this.tree = lenient ? new Forest(names) : new Tree(names);
    this.states = [state];
    this.wantsText = state.whole;
  }

  /** Nodes from this one on may still be incomplete. */
  get firstUnfinished(): number {
    return this.anchorDepth === NONE ? this.tree.size : (this.nodes[this.anchorDepth] as number);
  }

  open(tag: StartTag): void {
    const state = this.skipping > 0 || this.isDone ? undefined : (this.states[this.depth] as State).next(tag.name);
    if (state === undefined || state.isDead) {
      this.skipping++;
      this.wantsText = false;
      return;
    }
    const node = this.tree.addElement(tag.name.id, this.nodes[this.depth] as number, tag.line, tag.column);
    const depth = ++this.depth;
    this.nodes[depth] = node;
    this.states[depth] = state;
    this.needed[depth] = state.keep;
    this.wantsText = state.whole;
    if (depth === 1) this.tree.rules = tag.rules;
    if (state.isAnchor) this.hold(Math.max(depth - state.rise, 0));
    if (state.attributes) this.addAttributes(node, tag);
  }

  close(): void {
    if (this.skipping > 0) {
      this.skipping--;
      return;
    }
    const depth = this.depth--;
    const node = this.nodes[depth] as number;
    if (this.needed[depth]) {
      this.tree.close(node);
      this.needed[depth - 1] = true;
    } else this.tree.size = node;
    if (depth === this.anchorDepth) {
      this.anchorDepth = NONE;
      this.hasFinished = true;
      this.sizeAtLastLook = 0;
    }
    if ((this.states[depth] as State).once) this.isDone = true;
    this.wantsText = (this.states[depth - 1] as State).whole;
  }

  text(text: string): void {
    this.tree.addText(this.nodes[this.depth] as number, text);
  }

  span(start: number, end: number, form: number): void {
    this.tree.addSpan(TEXT, 0, this.nodes[this.depth] as number, start, end, form);
  }

  leaf(tag: StartTag, start: number, end: number, form: number): void {
    const { tree, depth } = this;
    const state = this.skipping > 0 || this.isDone ? undefined : (this.states[depth] as State).next(tag.name);
    if (state === undefined || state.isAnchor || state.once || depth === 0) {
      this.open(tag);
      if (end > start && this.wantsText) this.span(start, end, form);
      this.close();
    } else if (state.keep) {
      const node = tree.addElement(tag.name.id, this.nodes[depth] as number, tag.line, tag.column);
      if (state.attributes) this.addAttributes(node, tag);
      if (end > start && state.whole) tree.addSpan(TEXT, 0, node, start, end, form);
      tree.close(node);
      this.needed[depth] = true;
    }
  }

  comment(text: string): void {
    if (this.wantsText) this.tree.add(COMMENT, 0, this.nodes[this.depth] as number, text);
  }

  instruction(target: string, data: string): void {
    if (this.wantsText)
      this.tree.add(INSTRUCTION, this.tree.names.plain(target).id, this.nodes[this.depth] as number, data);
  }

  /** The document has ended. */
  end(): void {
    this.hasFinished ||= this.anchorDepth === 0;
    this.anchorDepth = NONE;
  }

  /** Drops all but the open elements with their attributes, and the open anchor. */
  dropFinished(): void {
    if (this.anchorDepth === 0) return;
    const { tree, nodes } = this;
    let size = 1;
    for (let depth = 1; depth <= this.depth; depth++) {
      const from = nodes[depth] as number;
      const end = depth === this.anchorDepth ? tree.size : tree.attributesEnd(from);
      tree.move(from, end, size, nodes[depth - 1] as number);
      const deepest = depth === this.anchorDepth ? this.depth : depth;
      for (let inner = depth; inner <= deepest; inner++) nodes[inner] = (nodes[inner] as number) - (from - size);
      size += end - from;
      if (depth === this.anchorDepth) break;
    }
    tree.truncate(size);
    this.hasFinished = false;
  }

  /** Whether the open anchor is large. What stays of it must double before the next yes, which keeps the work linear. */
  hasGrownLarge(): boolean {
    const size = this.tree.size - this.firstUnfinished;
    if (size < Math.max(LARGE_ANCHOR, 2 * this.sizeAtLastLook)) return false;
    this.sizeAtLastLook = size;
    return true;
  }

  /** Drops closed elements from inside the open anchor. */
  dropInner(elements: number[]): void {
    const { tree, nodes } = this;
    const moved = tree.remove(elements);
    for (let depth = 1; depth <= this.depth; depth++) nodes[depth] = moved[nodes[depth] as number] as number;
    this.sizeAtLastLook = tree.size - this.firstUnfinished;
  }

  private hold(depth: number): void {
    if (this.anchorDepth === NONE || depth < this.anchorDepth) this.anchorDepth = depth;
  }

  private addAttributes(node: number, tag: StartTag): void {
    const { tree } = this;
    const { spans } = tag;
    if (this.wantsNamespaces)
      for (const [prefix, uri] of tag.bindings) tree.add(NAMESPACE, tree.names.plain(prefix).id, node, uri);
    for (let index = 0; index < tag.count; index++) {
      const kind = (tag.attributes[index] as Spelling).binds === undefined ? ATTRIBUTE : DECLARATION;
      const { id } = tag.attributeName(index);
      const at = 3 * index;
      if (tag.hasSpans)
        tree.addSpan(kind, id, node, spans[at] as number, spans[at + 1] as number, spans[at + 2] as number);
      else tree.add(kind, id, node, tag.values[index] as string);
    }
  }
}
