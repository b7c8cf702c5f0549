import type { TextRecord } from '../sources/text/records/record.js';
import type { Selector } from '../template/check/selector.js';
import type { Source, Spot } from '../template/source.js';
import { type Capture, cellsIn, Holes, isTextRecord, isTextScope } from './captures.js';

/** Watches the sources of one program, to learn where in the input one selector matches, and where tables are cut. */
export class Tracer {
  /** A match may be here more than once. */
  readonly spots: Spot[] = [];
  /** The wanted selector's holes, if it reads text, and what they took. */
  holes?: Holes;
  readonly captures: Capture[] = [];
  readonly cells: Capture[] = [];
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
    const noteIn = (list: Capture[], node: unknown, find: (record: TextRecord) => Capture[]): void => {
      if (source === this.root && list.length < this.limit && isTextRecord(node))
        list.push(...find(node).slice(0, this.limit));
    };
    const holesOf = (selector: Selector): Holes | undefined => {
      if (source === this.root && isTextScope(source.rootScope)) this.holes ??= new Holes(selector);
      return this.holes;
    };
    return {
      ...source,
      value: (selector, scope, use) => {
        const compiled = source.value(selector, scope, use);
        if (!this.isWanted(selector)) return compiled;
        const holes = holesOf(selector);
        return {
          ...compiled,
          slotIn: undefined,
          get: (focus) => {
            const value = compiled.get(focus);
            if (value === undefined) return value;
            note(() => compiled.spots?.(focus) ?? []);
            if (holes) noteIn(this.captures, focus.node, (record) => holes.inValue(record));
            return value;
          },
        };
      },
      records: (selector, scope) => {
        const compiled = source.records(selector, scope);
        const [isWanted, isTable] = [this.isWanted(selector), selector.form?.name === '$table'];
        if (!isWanted && !isTable) return compiled;
        const holes = isWanted ? holesOf(selector) : undefined;
        const noteRecord = (node: unknown): void => {
          if (isWanted) note(() => this.spotsOf(node));
          if (holes) noteIn(this.captures, node, (record) => holes.inRecord(record));
          if (isTable) noteIn(this.cells, node, cellsIn);
        };
        return {
          ...compiled,
          // `$in` asks for the first. A list may stream, and then only `used` sees its records.
          first: (focus) => {
            const node = compiled.first(focus);
            if (node !== undefined) noteRecord(node);
            return node;
          },
          used: (node, notes, isKept) => {
            noteRecord(node);
            compiled.used?.(node, notes, isKept);
          },
        };
      },
    };
  }
}
