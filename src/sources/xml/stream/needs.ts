import type { Selector } from '../../../template/check/selector.js';
import { isVariable } from '../../../template/check/selector.js';
import { type Definitions, type Each, partsOf, type Template } from '../../../template/check/tree.js';
import { type Expression, isAnyDepth, type NodeTest, operandsOf, type Step } from '../xpath/ast.js';
import { parameterOf } from '../xpath/signatures.js';
import { ANY_ELEMENT, isNamed, PathNode } from './path-nodes.js';

const distinct = (places: PathNode[]): PathNode[] => [...new Set(places)];

function ancestors(places: PathNode[]): PathNode[] {
  const found = new Set(places.flatMap((place) => place.parents()));
  for (const place of found) for (const parent of place.parents()) found.add(parent);
  return [...found];
}

/** Follows a template over places instead of nodes, and marks all that it could read. It errs towards too much. */
export class Needs {
  readonly root = new PathNode();
  /** The places outside every anchor whose content is read, each with the first selector that reads it. */
  readonly outside = new Map<PathNode, Selector | undefined>();
  private current?: Selector;
  /** What `current()` is in that selector. */
  private record: PathNode[] = [];
  /** The definitions being followed: where each was entered, and whether it has been widened to any depth. */
  private readonly active = new Map<string, { entry: PathNode[]; widened: boolean }>();

  constructor(
    private readonly definitions: Definitions,
    private readonly parse: (selector: Selector) => Expression,
    private readonly skipped: ReadonlySet<Each> = new Set(),
  ) {}

  template(template: Template, context: PathNode[]): void {
    if (template.kind === 'select') {
      if (!isVariable(template.selector)) this.keepWhole(this.selector(template.selector, context));
    } else if (template.kind === 'match') this.keepWhole(context);
    else if (template.kind === 'ref') this.reference(template.name, context);
    else if (template.kind !== 'each' || !this.skipped.has(template)) {
      const inner = 'records' in template ? this.selector(template.records, context) : context;
      if (template.kind === 'in' && template.from) this.keepWhole(inner);
      else for (const part of partsOf(template, this.definitions)) this.template(part, inner);
    }
  }

  /** Names the selector that what follows belongs to. */
  blame(selector: Selector): void {
    this.current = selector;
  }

  steps(steps: Step[], context: PathNode[]): PathNode[] {
    let places = context;
    for (const [index, step] of steps.entries()) {
      const next = steps[index + 1]?.axis;
      if (isAnyDepth(step) && next === 'child') places = places.map((place) => place.anyDepth());
      else if (isAnyDepth(step) && next === 'attribute') places = this.along({ ...step, test: ANY_ELEMENT }, places);
      else places = this.along(step, places);
      places = distinct(places);
      this.predicates(step.predicates, places);
    }
    return places;
  }

  predicates(predicates: Expression[], context: PathNode[]): void {
    for (const predicate of predicates) this.expression(predicate, context);
  }

  private selector(selector: Selector, context: PathNode[]): PathNode[] {
    this.blame(selector);
    this.record = context;
    return this.expression(this.parse(selector), context);
  }

  /** Gives the places of its nodes, if it is a node-set. Whether their text is read is up to the caller. */
  private expression(expression: Expression, context: PathNode[]): PathNode[] {
    const operands = operandsOf(expression).map((operand) => this.expression(operand, context));
    switch (expression.kind) {
      case 'path':
        return this.steps(expression.steps, operands[0] ?? (expression.start === 'root' ? [this.root] : context));
      case 'filter':
        this.predicates(expression.predicates, operands.flat());
        return operands.flat();
      case 'union':
        return distinct(operands.flat());
      case 'logic':
        return [];
      case 'call':
        if (expression.name === 'current') return this.record;
        for (const [index, places] of operands.entries()) {
          if (!['nodes', 'boolean'].includes(parameterOf(expression.name, index))) this.keepWhole(places);
        }
        if (expression.name === 'lang')
          for (const place of [...context, ...ancestors(context)]) place.attributes = true;
        return expression.name === 'id' ? this.keepWhole([this.root.anyDepth()]) : [];
      default:
        this.keepWhole(operands.flat());
        return [];
    }
  }

  private along({ axis, test }: Step, places: PathNode[]): PathNode[] {
    const deep = (from: PathNode[]): PathNode[] => from.map((place) => place.anyDepth());
    const parents = (): PathNode[] => places.flatMap((place) => place.parents());
    const named = (from: PathNode[]): PathNode[] =>
      test.type === 'name' && isNamed(test) ? from.flatMap((place) => place.named(test)) : from;
    switch (axis) {
      case 'self':
        return places;
      case 'child':
        return this.children(places, test);
      case 'descendant':
        return this.children(deep(places), test);
      case 'descendant-or-self':
        return [...places, ...this.children(deep(places), test)];
      case 'parent':
        return named(parents());
      case 'ancestor':
        return named(ancestors(places));
      case 'ancestor-or-self':
        return [...places, ...named(ancestors(places))];
      case 'following-sibling':
      case 'preceding-sibling':
        return this.children(parents(), test);
      case 'following':
      case 'preceding':
        return this.children(deep([this.root]), test);
      default:
        for (const place of places) place.attributes = true;
        return places.map((place) => new PathNode(place, 'leaf'));
    }
  }

  private children(places: PathNode[], test: NodeTest): PathNode[] {
    const parents = distinct(places).filter((place) => place.kind !== 'leaf');
    // Text is kept with all around it, or texts that an element parts would run together.
    if (test.type !== 'name') return this.keepWhole(parents).map((place) => place.child(ANY_ELEMENT));
    // The root's one element encloses every record, so it is always at hand.
    for (const place of parents) if (place !== this.root) this.reads(place);
    return parents.map((place) => place.child(test));
  }

  private keepWhole(places: PathNode[]): PathNode[] {
    for (const place of places) {
      if (place.kind === 'leaf') continue;
      place.whole = true;
      this.reads(place);
    }
    return places;
  }

  private reads(place: PathNode): void {
    if (!this.outside.has(place) && !place.isWithin(({ isAnchor }) => isAnchor)) this.outside.set(place, this.current);
  }

  /** A definition that calls itself needs all below where it was entered, or all there is if it can climb out of that. */
  private reference(name: string, context: PathNode[]): void {
    const body = this.definitions.get(name) as Template;
    const call = this.active.get(name);
    if (!call) {
      this.active.set(name, { entry: context, widened: false });
      this.template(body, context);
      this.active.delete(name);
    } else if (!context.every((place) => place.isWithin((outer) => call.entry.includes(outer)))) {
      this.keepWhole([this.root]);
    } else if (!call.widened) {
      call.widened = true;
      this.template(
        body,
        this.keepWhole(call.entry).map((place) => place.anyDepth()),
      );
    }
  }
}
