import type { Name } from '../read/names.js';
import type { NameTest } from '../xpath/ast.js';
import { matchesName } from '../xpath/axes.js';

const NAME_PARTS = ['written', 'plain', 'prefix', 'local', 'uri'] as const;

export const ANY_ELEMENT: NameTest = { type: 'name' };

export function isNamed({ written, plain, local }: NameTest): boolean {
  return (written ?? plain ?? local) !== undefined;
}

/** The nodes that some path from the root leads to, and what a template needs of them. They form a tree. */
export class PathNode {
  readonly children = new Map<string, { test: NameTest; place: PathNode }>();
  private deep?: PathNode;
  /** Everything inside is needed. */
  whole = false;
  attributes = false;
  /** Its elements are held until they close, and then give records. */
  isAnchor = false;
  /** For an anchor: how many levels above its element the one to hold is. */
  rise = 0;
  /** Only its first element counts, as with `$in`. */
  once = false;

  /** An `any depth` place stands for `up` and all below it. A `leaf` stands for attributes. */
  constructor(
    readonly up?: PathNode,
    readonly kind: 'node' | 'any depth' | 'leaf' = 'node',
    private readonly test?: NameTest,
  ) {}

  /** Places with different `variant`s are kept apart, though they match the same elements. */
  child(test: NameTest, variant = ''): PathNode {
    const key = variant + JSON.stringify(test);
    const edge = this.children.get(key) ?? { test, place: new PathNode(this, 'node', test) };
    this.children.set(key, edge);
    return edge.place;
  }

  anyDepth(): PathNode {
    if (this.kind !== 'node') return this;
    this.deep ??= new PathNode(this, 'any depth');
    return this.deep;
  }

  /** This place, and the one that stands for it at any depth if anything uses that. */
  withDeep(): PathNode[] {
    return this.deep ? [this, this.deep] : [this];
  }

  parents(): PathNode[] {
    if (!this.up) return [];
    return this.kind === 'any depth' ? [this, ...this.up.parents()] : [this.up];
  }

  /** Places for those of its elements that may pass `test`. */
  named(test: NameTest): PathNode[] {
    const { up, test: own } = this;
    if (!up) return [];
    if (this.kind === 'any depth') return [...up.named(test), this.child(test, 'named')];
    const differs = NAME_PARTS.some((part) => own?.[part] && test[part] && own[part] !== test[part]);
    return differs ? [] : [this];
  }

  holdAncestor(rise: number): void {
    this.isAnchor = true;
    this.rise = Math.max(this.rise, rise);
  }

  isWithin(test: (place: PathNode) => boolean): boolean {
    return test(this) || (this.up?.isWithin(test) ?? false);
  }
}

/** All the places that one element is at. States are made as the document's names call for them. */
export class State {
  /** The element is needed even if nothing inside it is. */
  readonly keep: boolean;
  readonly attributes: boolean;
  readonly isAnchor: boolean;
  readonly rise: number;
  readonly once: boolean;
  /** Neither the element nor anything inside it can be needed. */
  readonly isDead: boolean;
  private readonly byName: (State | undefined)[] = [];

  private constructor(
    private readonly places: PathNode[],
    readonly whole: boolean,
    private readonly known: { states: Map<string, State>; ids: Map<PathNode, number> },
  ) {
    this.keep = whole || places.some((place) => place.kind === 'node');
    this.attributes = whole || places.some((place) => place.attributes);
    this.isAnchor = places.some((place) => place.isAnchor);
    this.rise = Math.max(0, ...places.map((place) => place.rise));
    this.once = places.some((place) => place.once);
    this.isDead = !whole && places.length === 0;
  }

  static atRoot(root: PathNode): State {
    const places = root.withDeep();
    return new State(
      places,
      places.some((place) => place.whole),
      { states: new Map(), ids: new Map() },
    );
  }

  next(name: Name): State {
    return this.byName[name.id] ?? this.learn(name);
  }

  private learn(name: Name): State {
    const reached = new Set(this.places.filter((place) => place.kind === 'any depth'));
    for (const { children } of this.places) {
      for (const { test, place } of children.values())
        if (matchesName(test, name)) for (const found of place.withDeep()) reached.add(found);
    }
    const { states, ids } = this.known;
    const places = [...reached];
    for (const place of places) if (!ids.has(place)) ids.set(place, ids.size);
    const whole = this.whole || places.some((place) => place.whole);
    const key = `${whole}${places.map((place) => ids.get(place)).sort()}`;
    const state = states.get(key) ?? new State(places, whole, this.known);
    states.set(key, state);
    this.byName[name.id] = state;
    return state;
  }
}
