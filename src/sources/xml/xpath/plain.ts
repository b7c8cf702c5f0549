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

const FITS = 1;
const MISFITS = 2;
const ENDS_SEARCH = 3;
const NO_VERDICTS = new Uint8Array();

class PlainPath {
  private readonly kind: number;
  private readonly isChild: boolean;
  private readonly test: NameTest;
  /** For one document's names: the verdict on each kind and name, by `Tree.head`. */
  private names: Tree['names'] | undefined = undefined;
  private verdicts = NO_VERDICTS;

  constructor(
    { axis, test }: Step,
    private readonly condition: Condition | undefined,
    private readonly rest: PlainPath | undefined,
  ) {
    this.kind = axis === 'attribute' ? ATTRIBUTE : ELEMENT;
    this.isChild = axis === 'child';
    this.test = test as NameTest;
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
      if (rest === undefined) found[found.length] = { tree, id: at };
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
    if (tree.names !== this.names) [this.names, this.verdicts] = [tree.names, NO_VERDICTS];
    const { isChild, condition } = this;
    for (let at = from, end = tree.end(node); at < end; at = isChild ? tree.end(at) : at + 1) {
      const head = tree.head(at);
      const verdict = (head < this.verdicts.length && this.verdicts[head]) || this.judge(tree, at);
      if (verdict === FITS && (condition === undefined || holds(condition, tree, at))) return at;
      if (verdict === ENDS_SEARCH) break;
    }
    return NONE;
  }

  private judge(tree: Tree, at: number): number {
    const [head, kind] = [tree.head(at), tree.kind(at)];
    if (head >= this.verdicts.length) this.verdicts = new Uint8Array(2 * head + 8);
    const isPast = kind < ATTRIBUTE && this.kind === ATTRIBUTE;
    const verdict = isPast ? ENDS_SEARCH : kind === this.kind && matchesName(this.test, tree.name(at)) ? FITS : MISFITS;
    this.verdicts[head] = verdict;
    return verdict;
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
