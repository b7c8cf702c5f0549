// Most selectors of an export are plain paths: children, then perhaps a descendant, then perhaps an attribute, each by
// name and with at most a test such as `[@name="x"]`. One small class follows them, where the evaluator calls many closures.
import { Forest } from '../forest.js';
import { ATTRIBUTE, ELEMENT, NONE, ROOT, type Tree } from '../tree.js';
import type { Expression, NameTest, Step } from './ast.js';
import { matchesName } from './axes.js';

/** An attribute that an element must have, with this value. */
interface Condition {
  attribute: PlainPath;
  value: string;
}

class PlainPath {
  private readonly kind: number;
  private readonly isChild: boolean;
  private readonly test: NameTest;
  private readonly plain: string | undefined;
  private readonly written: string | undefined;

  constructor(
    { axis, test }: Step,
    private readonly condition: Condition | undefined,
    private readonly rest: PlainPath | undefined,
  ) {
    this.kind = axis === 'attribute' ? ATTRIBUTE : ELEMENT;
    this.isChild = axis === 'child';
    this.test = test as NameTest;
    this.plain = this.test.plain;
    this.written = this.test.uri === undefined ? this.test.written : undefined;
  }

  /** The first match in document order, or NONE. */
  first(tree: Tree, node: number): number {
    const { rest } = this;
    for (let at = this.next(tree, node, node + 1); at !== NONE; at = this.next(tree, node, this.after(tree, at))) {
      const found = rest === undefined ? at : rest.first(tree, at);
      if (found !== NONE) return found;
    }
    // Outside a forest the root has one element, so no more are to come once that has been seen.
    const isSettled = node === ROOT && this.isChild && tree.size > 1 && !(tree instanceof Forest);
    if (this.kind === ELEMENT && !isSettled) tree.searched(node);
    return NONE;
  }

  /** Appends all matches, in document order. */
  all(tree: Tree, node: number, found: { tree: Tree; id: number }[]): typeof found {
    const { rest } = this;
    for (let at = this.next(tree, node, node + 1); at !== NONE; at = this.next(tree, node, this.after(tree, at))) {
      if (rest === undefined) found.push({ tree, id: at });
      else rest.all(tree, at, found);
    }
    if (this.kind === ELEMENT) tree.searched(node);
    return found;
  }

  private after(tree: Tree, at: number): number {
    return this.isChild ? tree.end(at) : at + 1;
  }

  /** The next node, from `from` on, that this step reaches from `node`. */
  private next(tree: Tree, node: number, from: number): number {
    for (let at = from, end = tree.end(node); at < end; at = this.after(tree, at)) {
      const kind = tree.kind(at);
      if (kind === this.kind) {
        if (this.isNamed(tree, at) && (this.condition === undefined || holds(this.condition, tree, at))) return at;
      } else if (kind < ATTRIBUTE && this.kind === ATTRIBUTE) break;
    }
    return NONE;
  }

  private isNamed(tree: Tree, at: number): boolean {
    const name = tree.name(at);
    if (this.plain !== undefined) return name.plain === this.plain;
    return this.written === undefined ? matchesName(this.test, name) : name.written === this.written;
  }
}

function holds({ attribute, value }: Condition, tree: Tree, node: number): boolean {
  const found = attribute.first(tree, node);
  return found !== NONE && tree.stringValue(found) === value;
}

function conditionOf(predicate: Expression): Condition | undefined {
  if (predicate.kind !== 'comparison' || predicate.operator !== '=') return undefined;
  const [path, literal] = predicate.args;
  if (path.kind !== 'path' || literal.kind !== 'string' || path.steps[0]?.axis !== 'attribute') return undefined;
  // Any other test may be passed by several attributes.
  const { written, uri } = path.steps[0].test as NameTest;
  const attribute = written !== undefined && uri === undefined ? plainPath(path) : undefined;
  return attribute && { attribute, value: literal.value };
}

/** Undefined unless the expression is a plain path from `start`. */
export function plainPath(expression: Expression, start: 'context' | 'root' = 'context'): PlainPath | undefined {
  if (expression.kind !== 'path' || expression.start !== start) return undefined;
  let path: PlainPath | undefined;
  let later: Step | undefined;
  for (const step of expression.steps.toReversed()) {
    const { axis, test, predicates } = step;
    const condition = predicates[0] && conditionOf(predicates[0]);
    // Descendants may nest, so the children of each in turn would not be in document order.
    const keepsOrder =
      axis === 'child' ||
      (axis === 'attribute' && !later) ||
      (axis === 'descendant' && (later?.axis ?? 'attribute') === 'attribute');
    if (!keepsOrder || test.type !== 'name' || predicates.length > (condition ? 1 : 0)) return undefined;
    path = new PlainPath(step, condition, path);
    later = step;
  }
  return path;
}
