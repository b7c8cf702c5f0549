import { amend } from '../../errors.js';
import { withLineFeeds } from '../../input/lines.js';
import { type Selector, usedAt } from '../../template/selector.js';
import type { Focus, Obstacle, Outline, Plan, Reader, Source, ValueSelector } from '../../template/source.js';
import type { Each } from '../../template/tree.js';
import { planLane } from './stream/lanes.js';
import { Needs } from './stream/needs.js';
import { Place } from './stream/places.js';
import { openReader, type Projection, type XmlNode } from './stream/reader.js';
import { NONE } from './tree.js';
import { contains, type Expression, hiddenPath } from './xpath/ast.js';
import { compile, compileScalar } from './xpath/compile.js';
import type { Evaluator } from './xpath/evaluator.js';
import { parseRecordPath, parseXPath, type XPathOptions } from './xpath/parse.js';
import { scalarValue } from './xpath/scalars.js';
import { runsRegex } from './xpath/steps.js';

const locate = ({ tree, id }: XmlNode): ReturnType<Source['locate']> => tree.position(id);
const textOf = ({ tree, id }: XmlNode): string => tree.stringValue(id);

function usesNamespaceAxis(expression: Expression): boolean {
  return contains(expression, (part) => part.kind === 'path' && part.steps.some(({ axis }) => axis === 'namespace'));
}

/** Only a regex can fail while an expression is evaluated. */
function focused<T>(selector: Selector, expression: Expression, evaluate: Evaluator<T>): (focus: Focus<XmlNode>) => T {
  const apply = ({ node, position, size }: Focus<XmlNode>): T => evaluate(node.tree, node.id, position, size);
  if (!runsRegex(expression)) return apply;
  return (focus) => {
    try {
      return apply(focus);
    } catch (error) {
      throw amend(error, { location: locate(focus.node), ...usedAt(selector) });
    }
  };
}

/** Reads a text that `$from` took from another source. */
export function parseEmbedded<Node>(reader: Reader<Node>, text: string): Node {
  reader.write(withLineFeeds(text.replace(/^\ufeff/, '')));
  reader.end();
  return reader.documents()[0] as Node;
}

/** The default XML engine. */
export function xmlSource(options: XPathOptions): Source<XmlNode, undefined> {
  const { strictNamespaces } = options;
  let wantsNamespaces = false;
  const parse = (selector: Selector, parser = parseXPath): Expression => {
    const expression = parser(selector, options);
    wantsNamespaces ||= usesNamespaceAxis(expression);
    return expression;
  };

  const value = (selector: Selector): ValueSelector<XmlNode> => {
    const expression = parse(selector);
    const path = expression.type === 'nodes' ? expression : hiddenPath(expression);
    const first = path && focused(selector, path, compile.first(path));
    const locateMatch = (focus: Focus<XmlNode>): ReturnType<typeof locate> | undefined => {
      const id = first?.(focus) ?? NONE;
      return id === NONE ? undefined : focus.node.tree.position(id);
    };
    if (first && path === expression) {
      const get = (focus: Focus<XmlNode>): string | undefined => {
        const id = first(focus);
        return id === NONE ? undefined : focus.node.tree.stringValue(id);
      };
      return { get, locate: locateMatch };
    }
    const evaluate = focused(selector, expression, compileScalar(expression));
    return {
      get: (focus) => scalarValue(evaluate(focus)),
      found: first && ((focus, result) => Boolean(result) || first(focus) !== NONE),
      locate: locateMatch,
    };
  };

  const plan = ({ root, definitions, lists }: Outline): Plan<XmlNode> => {
    const obstacles = new Map<Each, Obstacle>();
    const lanes: Projection['lanes'] = new Map();
    for (const list of lists) {
      const lane = planLane(list, definitions, parse);
      if ('reason' in lane) obstacles.set(list.each, lane);
      else lanes.set(list.each, { root: lane.root, records: compile.nodes(lane.records) });
    }
    const needs = new Needs(definitions, parse, new Set(lanes.keys()));
    needs.template(root, [needs.root]);
    return { obstacles, open: () => openReader({ kept: needs.root, lanes, wantsNamespaces, strictNamespaces }) };
  };

  return {
    rootScope: undefined,
    value,
    records(selector) {
      const expression = parse(selector, parseRecordPath);
      const all = focused(selector, expression, compile.nodes(expression));
      const first = focused(selector, expression, compile.first(expression));
      return {
        scope: undefined,
        all: (focus) => all(focus).map((id) => ({ tree: focus.node.tree, id })),
        first(focus) {
          const id = first(focus);
          return id === NONE ? undefined : { tree: focus.node.tree, id };
        },
        value: textOf,
      };
    },
    text: textOf,
    parse(text) {
      const kept = new Place();
      kept.whole = true;
      return parseEmbedded(openReader({ kept, lanes: new Map(), wantsNamespaces, strictNamespaces }), text);
    },
    locate,
    plan,
  };
}
