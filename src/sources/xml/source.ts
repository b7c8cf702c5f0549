import { amend } from '../../base/errors.js';
import { checkMemory } from '../../base/limits.js';
import { withLineFeeds } from '../../input/lines.js';
import { type Selector, usedAt } from '../../template/check/selector.js';
import type { Each } from '../../template/check/tree.js';
import type {
  Focus,
  Obstacle,
  Outline,
  Plan,
  Reader,
  Source,
  Spot,
  Use,
  ValueSelector,
} from '../../template/source.js';
import { noteSkipped } from './skipped.js';
import { spotOf, spotsOf } from './spots.js';
import { planLane } from './stream/lanes.js';
import { Needs } from './stream/needs.js';
import { PathNode } from './stream/path-nodes.js';
import { openReader, type Projection, type XmlNode } from './stream/reader.js';
import { isSeparable } from './stream/separable.js';
import { NONE, ROOT } from './tree.js';
import { type Expression, hiddenPath, takesNotes, usesCurrent, usesNamespaceAxis } from './xpath/ast.js';
import { compile, compileScalar } from './xpath/compile.js';
import { type Evaluator, stringValues } from './xpath/evaluator.js';
import { parseRecordPath, parseXPath, type XPathOptions } from './xpath/parse.js';
import { plainPath } from './xpath/plain.js';
import { type Engine, scalarSelector } from './xpath/results.js';
import { runsRegex } from './xpath/steps.js';
import { tbodyCaveat } from './xpath/tbody.js';
import { type Taken, watched } from './xpath/watch.js';

const BYTES_PER_NODE = 48;

const locate = ({ tree, id }: XmlNode): ReturnType<Source['locate']> => tree.position(id);
const textOf = ({ tree, id }: XmlNode): string => tree.stringValue(id);

/** Only a regex can fail while an expression is evaluated. */
function focused<T>(selector: Selector, expression: Expression, evaluate: Evaluator<T>): (focus: Focus<XmlNode>) => T {
  const plain = ({ node, position, size }: Focus<XmlNode>): T => evaluate(node.tree, node.id, position, size);
  const noting = (focus: Focus<XmlNode>): T => {
    const { tree } = focus.node;
    tree.current = focus.node.id;
    tree.notes = tree.isOnTrial ? undefined : focus.notes;
    return plain(focus);
  };
  const apply = takesNotes(expression) || usesCurrent(expression) ? noting : plain;
  if (!runsRegex(expression)) return apply;
  return (focus) => {
    try {
      return apply(focus);
    } catch (error) {
      throw amend(error, { location: locate(focus.node), ...usedAt(selector) });
    }
  };
}

function engineFor(selector: Selector): Engine<XmlNode> {
  return {
    scalar: (expression) => focused(selector, expression, compileScalar(expression)),
    texts(path) {
      const nodes = focused(selector, path, compile.nodes(path));
      return (focus) => stringValues(focus.node.tree, nodes(focus));
    },
    matches: (path) => focused(selector, path, compile.boolean(path)),
    locate,
  };
}

/** Reads a text that `$from` took from another source. */
export function parseEmbedded<Node>(reader: Reader<Node>, text: string): Node {
  reader.write(withLineFeeds(text.replace(/^\ufeff/, '')));
  reader.end();
  return reader.documents()[0] as Node;
}

export interface XmlOptions extends XPathOptions {
  lenient?: boolean;
  isHtml?: boolean;
}

/** The default XML engine. */
export function xmlSource(options: XmlOptions, seeksLeftovers: boolean): Source<XmlNode, undefined> {
  const { isHtml, lenient = false } = options;
  let wantsNamespaces = false;
  const parse = (selector: Selector, parser = parseXPath): Expression => {
    const expression = parser(selector, options);
    wantsNamespaces ||= usesNamespaceAxis(expression);
    return expression;
  };

  const watch = (expression: Expression, selector: Selector, taken: Taken): Expression =>
    seeksLeftovers ? watched(expression, selector, taken) : expression;

  const value = (selector: Selector, _scope: undefined, use: Use = 'value'): ValueSelector<XmlNode> => {
    const expression = parse(selector);
    const checked = watch(expression, selector, use === 'value' ? 'text' : 'all');
    const path = expression.type === 'nodes' ? expression : hiddenPath(expression);
    const first = path && focused(selector, path, compile.first(path));
    const locateMatch = (focus: Focus<XmlNode>): ReturnType<typeof locate> | undefined => {
      const id = first?.(focus) ?? NONE;
      return id === NONE ? undefined : focus.node.tree.position(id);
    };
    const spots = (focus: Focus<XmlNode>): Spot[] => spotsOf(expression, focus);
    if (first && path === expression) {
      const plain = plainPath(checked);
      const general = checked === expression ? first : focused(selector, checked, compile.first(checked));
      const match = (focus: Focus<XmlNode>): number =>
        plain ? plain.first(focus.node.tree, focus.node.id) : general(focus);
      const get = (focus: Focus<XmlNode>): string | undefined => {
        const id = match(focus);
        return id === NONE ? undefined : focus.node.tree.stringValue(id);
      };
      const print: ValueSelector<XmlNode>['print'] = (focus, out) => {
        const id = match(focus);
        if (id !== NONE) focus.node.tree.print(id, out);
        return id !== NONE;
      };
      const printNumeral: ValueSelector<XmlNode>['printNumeral'] =
        plain &&
        (({ node }, out, takesPoint) => {
          const id = plain.first(node.tree, node.id);
          return id !== NONE && node.tree.printNumeral(id, out, takesPoint);
        });
      return {
        get,
        print,
        printNumeral,
        locate: locateMatch,
        spots,
        caveat: isHtml ? tbodyCaveat(expression) : undefined,
      };
    }
    return {
      ...scalarSelector(selector, [expression, checked], use, engineFor(selector)),
      locate: locateMatch,
      spots,
    };
  };

  const plan = ({ root, definitions, lists }: Outline): Plan<XmlNode> => {
    const obstacles = new Map<Each, Obstacle>();
    const remarks = new Map<Each, string>();
    const lanes: Projection['lanes'] = new Map();
    for (const list of lists) {
      const lane = isHtml
        ? { selector: list.each.records, reason: 'HTML is parsed whole' }
        : planLane(list, definitions, parse, lenient);
      if ('reason' in lane) obstacles.set(list.each, lane);
      else {
        if (lane.holder)
          remarks.set(
            list.each,
            `${lane.holder.text} reads outside its record, so an ancestor is held until it closes. If that is the root element, all is held.`,
          );
        const records = watch(lane.records, list.each.records, 'all');
        const [plain, general] = [plainPath(records, 'root'), compile.nodes(records)];
        lanes.set(list.each, {
          root: lane.root,
          records: (tree) => plain?.all(tree, ROOT, []) ?? general(tree, ROOT, 1, 1).map((id) => ({ tree, id })),
          isWatched: takesNotes(records),
        });
      }
    }
    const needs = new Needs(definitions, parse, new Set(lanes.keys()));
    needs.template(root, [needs.root]);
    return {
      obstacles,
      remarks,
      isSeparable: lenient ? undefined : (outer, inner) => isSeparable(outer, inner, definitions, parse),
      open: () => openReader({ kept: needs.root, lanes, wantsNamespaces }, options, !isHtml),
      readsBytes: !isHtml,
    };
  };

  return {
    rootScope: undefined,
    countsPositions: true,
    value,
    records(selector) {
      const expression = parse(selector, parseRecordPath);
      const [every, one] = [watch(expression, selector, 'all'), watch(expression, selector, 'node')];
      const all = focused(selector, every, compile.nodes(every));
      const plain = plainPath(every);
      const first = focused(selector, one, compile.first(one));
      return {
        scope: undefined,
        all(focus) {
          const { tree, id: from } = focus.node;
          const nodes = plain?.all(tree, from, []) ?? all(focus).map((id) => ({ tree, id }));
          // They are still young, and a look at the heap does not count what is young.
          checkMemory(BYTES_PER_NODE * nodes.length);
          return nodes;
        },
        first(focus) {
          const id = first(focus);
          return id === NONE ? undefined : { tree: focus.node.tree, id };
        },
        value: textOf,
        caveat: isHtml ? tbodyCaveat(expression) : undefined,
      };
    },
    text: textOf,
    parse(text) {
      const kept = new PathNode();
      kept.whole = true;
      return parseEmbedded(openReader({ kept, lanes: new Map(), wantsNamespaces }, options), text);
    },
    locate,
    spot: spotOf,
    noteLeftovers: lenient ? noteSkipped : undefined,
    plan,
  };
}
