import type { Each } from '../../../template/check/tree.js';
import type { Reader } from '../../../template/source.js';
import { Piece } from '../direct/piece.js';
import type { SpanHandler } from '../direct/reader.js';
import { Names } from '../read/names.js';
import { XmlScanner } from '../read/scanner.js';
import type { StartTag } from '../read/tag.js';
import { type MarkupOptions, type Scanner, scannerFor } from '../scanners.js';
import { readBy } from '../skipped.js';
import { ROOT, type Tree } from '../tree.js';
import { TreeBuilder } from './builder.js';
import type { PathNode } from './path-nodes.js';

export interface XmlNode {
  tree: Tree;
  id: number;
}

export interface Projection {
  /** What is kept until the end. */
  kept: PathNode;
  lanes: Map<Each, { root: PathNode; records: (tree: Tree) => XmlNode[]; isWatched: boolean }>;
  wantsNamespaces: boolean;
}

class Fanout implements SpanHandler {
  constructor(private readonly builders: TreeBuilder[]) {}

  get wantsText(): boolean {
    for (const builder of this.builders) if (builder.wantsText) return true;
    return false;
  }

  open(tag: StartTag): void {
    for (const builder of this.builders) builder.open(tag);
  }

  close(): void {
    for (const builder of this.builders) builder.close();
  }

  text(text: string): void {
    for (const builder of this.builders) if (builder.wantsText) builder.text(text);
  }

  span(start: number, end: number, form: number): void {
    for (const builder of this.builders) if (builder.wantsText) builder.span(start, end, form);
  }

  leaf(tag: StartTag, start: number, end: number, form: number): void {
    for (const builder of this.builders) builder.leaf(tag, start, end, form);
  }

  comment(text: string): void {
    for (const builder of this.builders) builder.comment(text);
  }

  instruction(target: string, data: string): void {
    for (const builder of this.builders) builder.instruction(target, data);
  }
}

export function openReader(
  { kept, lanes, wantsNamespaces }: Projection,
  options: MarkupOptions,
  takesBytes = false,
): Reader<XmlNode> {
  const { lenient = false } = options;
  const names = new Names();
  const keeper = new TreeBuilder(kept, names, wantsNamespaces, lenient);
  const builders = new Map(
    [...lanes].map(([each, { root }]) => [each, new TreeBuilder(root, names, wantsNamespaces, lenient)]),
  );
  const keepsNothing = builders.size > 0 && !kept.whole && kept.children.size === 0 && kept.withDeep().length === 1;
  const handlers = keepsNothing ? [...builders.values()] : [keeper, ...builders.values()];
  const handler = handlers.length === 1 ? (handlers[0] as TreeBuilder) : new Fanout(handlers);
  const piece = takesBytes ? new Piece() : undefined;
  for (const { tree } of handlers) tree.piece = piece;
  const byteScanner = piece && new XmlScanner(handler, names, options, { piece, handler });
  const scanner: Scanner = byteScanner ?? scannerFor(handler, names, options);
  const root = { tree: keeper.tree, id: ROOT };
  const documents: XmlNode[] = [];
  const handedOut = new Set<TreeBuilder>();

  const dropHandedOut = (): void => {
    for (const builder of handedOut) builder.dropFinished();
    handedOut.clear();
  };

  const makeWay = (): void => {
    dropHandedOut();
    for (const { tree } of handlers) tree.decodeSpans();
  };

  return {
    write(text) {
      makeWay();
      scanner.write(text);
    },
    bytes: byteScanner && {
      write(bytes) {
        makeWay();
        byteScanner.write(bytes);
      },
      reached: () => byteScanner.reached(),
    },
    end() {
      dropHandedOut();
      scanner.end();
      for (const builder of builders.values()) builder.end();
      root.tree.close(ROOT);
      root.tree.forget();
      documents.push(readBy(root, scanner));
    },
    records(each, notes) {
      const builder = builders.get(each) as TreeBuilder;
      if (handedOut.has(builder)) return [];
      handedOut.add(builder);
      const lane = lanes.get(each);
      // A watch has to see an element that a predicate turns down, even if it held no anchor.
      if (!lane || !(builder.hasFinished || lane.isWatched)) return [];
      const { tree, firstUnfinished } = builder;
      if (firstUnfinished === ROOT) return [];
      tree.forget();
      tree.notes = notes;
      // The open anchor is hidden, so that no predicate judges a part of it.
      const { size } = tree;
      tree.size = firstUnfinished;
      try {
        return lane.records(tree);
      } finally {
        tree.size = size;
      }
    },
    openRecord(each) {
      const builder = builders.get(each) as TreeBuilder;
      if (!builder.hasGrownLarge()) return undefined;
      const { tree, firstUnfinished } = builder;
      tree.forget();
      tree.notes = undefined;
      const [node, nested] = (lanes.get(each)?.records(tree) ?? []).filter(({ id }) => id >= firstUnfinished);
      if (node?.id !== firstUnfinished || nested) return undefined;
      return {
        node,
        isOpen: ({ id }) => tree.isOpen(id),
        drop: (nodes) => builder.dropInner(nodes.map(({ id }) => id)),
      };
    },
    documents: () => documents.splice(0),
    noteLeftovers: (notes) => scanner.noteSkipped?.(notes),
    peek(look) {
      root.tree.forget();
      root.tree.isOnTrial = true;
      const answer = look(root);
      root.tree.isOnTrial = false;
      return root.tree.unsettled ? undefined : { answer };
    },
  };
}
