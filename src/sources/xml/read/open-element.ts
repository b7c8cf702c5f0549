import { type Bindings, ROOT_BINDINGS, type Spelling } from './names.js';

/** The element that is open at one depth, or at depth 0 the document. Each object serves its depth again and again. */
export class OpenElement {
  spelling!: Spelling;
  line = 0;
  bindings: Bindings = ROOT_BINDINGS;
  readonly depth: number = 0;
  readonly outer: OpenElement = this;
  inner: OpenElement | undefined = undefined;

  constructor(outer?: OpenElement) {
    if (!outer) return;
    this.outer = outer;
    this.depth = outer.depth + 1;
  }
}
