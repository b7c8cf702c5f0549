import { ELEMENT, NONE, type Tree } from '../tree.js';
import { CONTEXT, type Expression, type Watch } from './ast.js';
import { type Compile, derived, type Evaluator } from './evaluator.js';
import { checkNumber, checkSecond, type Sighting } from './leftovers.js';
import { searchFor } from './paths.js';

function sighting(tree: Tree, node: number): Sighting {
  return {
    identity: () => tree.identity(node),
    text: () => tree.stringValue(node),
    elementName: () => (tree.kind(node) === ELEMENT ? tree.name(node).written : undefined),
    locate: () => tree.position(node),
  };
}

/** The nodes from the start up to the second at least; up to the first if nothing is being noted. */
function leadingNodes(expression: Expression, compile: Compile): Evaluator<readonly number[]> {
  let skipped = NONE;
  const find =
    expression.kind === 'path' && searchFor(expression, compile, (_, node) => (node === skipped ? NONE : node));
  if (!find) return compile.nodes(expression);
  return (tree, node) => {
    skipped = NONE;
    const first = find(tree, node);
    if (first === NONE) return [];
    skipped = first;
    const second = tree.notes ? find(tree, node) : NONE;
    return second === NONE ? [first] : [first, second];
  };
}

export function watchNodes(watch: Watch, compile: Compile): Evaluator<readonly number[]> {
  const checkNumbers = derived((tree, nodes) => {
    if (!watch.asNumber || !tree.notes) return;
    for (const node of nodes) checkNumber(watch, tree.stringValue(node), sighting(tree, node), tree.notes);
  });
  const nodes = watch.first ? leadingNodes(watch.args[0], compile) : compile.nodes(watch.args[0]);
  return (tree, node, position, size) => {
    let found = nodes(tree, node, position, size);
    if (watch.first && found.length > 1) {
      if (tree.notes) checkSecond(watch, sighting(tree, found[1] as number), tree.notes);
      found = found.slice(0, 1);
    }
    checkNumbers(tree, found);
    return found;
  };
}

export function watchText(watch: Watch, compile: Compile): Evaluator<string> {
  const [evaluate, findOrigin] = [compile.string(watch.args[0]), compile.first(watch.args[1] ?? CONTEXT)];
  return (tree, node, position, size) => {
    const text = evaluate(tree, node, position, size);
    if (!tree.notes) return text;
    const origin = findOrigin(tree, node, position, size);
    checkNumber(watch, text, sighting(tree, origin === NONE ? node : origin), tree.notes);
    return text;
  };
}
