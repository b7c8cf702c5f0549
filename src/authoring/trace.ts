import type { Selector } from '../template/check/selector.js';
import type { Source, Spot } from '../template/source.js';

/** Watches the sources of one program, to learn where in the input one selector matches. */
export class Tracer {
  /** A match may be here more than once. */
  readonly spots: Spot[] = [];
  private root?: Source;
  private readonly embedded = new Map<Source, Source>();
  /** The record whose text `$from` is reading. It stands for all matches in there, which have no place in the input. */
  private host?: unknown;

  constructor(
    private readonly isWanted: (selector: Selector) => boolean,
    private readonly limit: number,
  ) {}

  /** For `prepare`. */
  readonly wrap = (source: Source): Source => {
    if (this.root) {
      const watched = this.embedded.get(source) ?? this.watched(source, () => this.spotsOf(this.host));
      this.embedded.set(source, watched);
      return watched;
    }
    this.root = source;
    const text = (node: unknown): string => {
      this.host = node;
      return source.text(node);
    };
    return { ...this.watched(source, (own) => own()), text };
  };

  private spotsOf(node: unknown): Spot[] {
    return node === undefined ? [] : [this.root?.spot?.(node) ?? []].flat();
  }

  private watched(source: Source, place: (own: () => Spot[]) => Spot[]): Source {
    const note = (own: () => Spot[]): void => {
      if (this.spots.length < this.limit) this.spots.push(...place(own).slice(0, this.limit));
    };
    return {
      ...source,
      value: (selector, scope, use) => {
        const compiled = source.value(selector, scope, use);
        if (!this.isWanted(selector)) return compiled;
        return {
          ...compiled,
          get(focus) {
            const value = compiled.get(focus);
            if (value !== undefined) note(() => compiled.spots?.(focus) ?? []);
            return value;
          },
        };
      },
      records: (selector, scope) => {
        const compiled = source.records(selector, scope);
        if (!this.isWanted(selector)) return compiled;
        return {
          ...compiled,
          // `$in` asks for the first. A list may stream, and then only `used` sees its records.
          first: (focus) => {
            const node = compiled.first(focus);
            if (node !== undefined) note(() => this.spotsOf(node));
            return node;
          },
          used: (node, notes, isKept) => {
            note(() => this.spotsOf(node));
            compiled.used?.(node, notes, isKept);
          },
        };
      },
    };
  }
}
