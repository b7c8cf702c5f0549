import { type Codes, pastBlanks } from './codes.js';
import { type AttributeRule, type AttributeRules, typedValue } from './dtd.js';
import type { Entities } from './entities.js';
import { Malformed } from './grammar.js';
import { AMPERSAND, APOSTROPHE, EQUALS, GREATER, LESS, QUOTE, SLASH } from './marks.js';
import { type Bindings, type Name, type Names, ROOT_BINDINGS, type Spelling } from './names.js';
import { checkTag } from './namespaces.js';

const IS_NAME_CHAR = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w:.-]/.test(String.fromCharCode(code))));

/** What a handler may read of a start tag. */
export type StartTag = Pick<
  Tag,
  | 'name'
  | 'line'
  | 'column'
  | 'bindings'
  | 'rules'
  | 'count'
  | 'attributes'
  | 'values'
  | 'hasSpans'
  | 'spans'
  | 'attributeName'
>;

/** The start tag that was read last. One object serves a whole document, so a handler must copy what it keeps. */
export class Tag {
  spelling!: Spelling;
  name!: Name;
  isEmpty = false;
  line = 0;
  column = 0;
  bindings: Bindings = ROOT_BINDINGS;
  /** How many of `attributes` and `values` are this tag's. Namespace declarations are among them. */
  count = 0;
  readonly attributes: Spelling[] = [];
  readonly values: string[] = [];
  /** In place of `values`, there is a start, an end and a form for each in `spans`. */
  hasSpans = false;
  readonly spans: number[] = [];
  rules: AttributeRules = new Map();
  private serial = 0;
  private nameEnd = 0;
  private declares = false;

  constructor(
    readonly names: Names,
    private readonly entities: Entities,
    private readonly strictNamespaces: boolean,
  ) {}

  get isXml11(): boolean {
    return this.entities.dialect.isXml11;
  }

  attributeName(index: number): Name {
    const spelling = this.attributes[index] as Spelling;
    return this.names.resolve(spelling, spelling.prefix === '' ? ROOT_BINDINGS : this.bindings);
  }

  /** Reads the tag whose `<` is at `start`. Gives the offset past it, or -1 if it is not all there. */
  read(text: string, codes: Codes, start: number, outer: Bindings, inEntity: boolean): number {
    const spelling = this.readName(text, codes, start + 1);
    if (spelling === undefined) return -1;
    this.begin(spelling);
    let at = this.nameEnd;
    for (;;) {
      const before = at;
      at = pastBlanks(codes, at);
      if (at >= text.length) return -1;
      const code = codes[at] as number;
      if (code === GREATER || code === SLASH) {
        this.isEmpty = code === SLASH;
        if (this.isEmpty && ++at >= text.length) return -1;
        if (this.isEmpty && codes[at] !== GREATER) throw new Malformed('expected ">" after "/"', at);
        this.complete(outer, start);
        return at + 1;
      }
      if (at === before) throw new Malformed(`expected a blank, ">" or "/>" in the tag <${spelling.written}>`, at);
      at = this.readAttribute(text, codes, at, inEntity);
      if (at === -1) return -1;
    }
  }

  begin(spelling: Spelling): void {
    this.spelling = spelling;
    this.count = 0;
    this.declares = false;
    this.hasSpans = false;
    this.serial++;
  }

  /** False if the attribute is repeated. */
  addSpan(spelling: Spelling, start: number, end: number, form: number): boolean {
    if (spelling.lastTag === this.serial) return false;
    const { spans } = this;
    const at = 3 * this.count;
    spans[at] = start;
    spans[at + 1] = end;
    spans[at + 2] = form;
    this.addName(spelling);
    return true;
  }

  /** False if the values are needed as text, for a namespace or for the DTD. */
  completeFromSpans(outer: Bindings): boolean {
    if (this.declares || this.strictNamespaces || (this.rules.size > 0 && this.rules.has(this.spelling.written)))
      return false;
    this.hasSpans = true;
    this.bindings = outer;
    this.name = this.names.resolve(this.spelling, outer);
    return true;
  }

  private readName(text: string, codes: Codes, start: number): Spelling | undefined {
    let hash = 0;
    let at = start;
    for (; ; at++) {
      const code = codes[at] as number;
      if (code < 128 && IS_NAME_CHAR[code] === 0) break;
      hash = (hash * 31 + code) | 0;
    }
    if (at >= text.length) return undefined;
    this.nameEnd = at;
    const spelling = this.names.at(text, codes, start, at, hash);
    if (spelling !== undefined) return spelling;
    if (at > start) throw new Malformed(`"${text.slice(start, Math.min(at, start + 80))}" is not an XML name`, start);
    throw new Malformed('expected a name', start, 'Write a plain < as &lt;, and close each tag with >.');
  }

  private readAttribute(text: string, codes: Codes, start: number, inEntity: boolean): number {
    const spelling = this.readName(text, codes, start);
    if (spelling === undefined) return -1;
    let at = pastBlanks(codes, this.nameEnd);
    const hasEquals = at < text.length && codes[at] === EQUALS;
    if (hasEquals) at++;
    at = pastBlanks(codes, at);
    if (at >= text.length) return -1;
    const quote = codes[at] as number;
    if (!hasEquals || (quote !== QUOTE && quote !== APOSTROPHE)) {
      throw new Malformed(
        `the attribute ${spelling.written} needs a value in quotes`,
        at,
        `Write ${spelling.written}="value".`,
      );
    }
    const from = ++at;
    let isPlain = true;
    for (const { length } = text; at < length; at++) {
      const code = codes[at] as number;
      if (code === quote) break;
      if (code === AMPERSAND || code < 32) isPlain = false;
      else if (code === LESS) this.entities.attributeValue('<', at);
    }
    if (at >= text.length) return -1;
    if (spelling.lastTag === this.serial)
      throw new Malformed(`the attribute ${spelling.written} is repeated`, start, 'Remove one.');
    const raw = text.slice(from, at);
    this.add(spelling, isPlain ? raw : this.entities.attributeValue(raw, from, !inEntity));
    return at + 1;
  }

  private add(spelling: Spelling, value: string): void {
    this.values[this.count] = value;
    this.addName(spelling);
  }

  private addName(spelling: Spelling): void {
    spelling.lastTag = this.serial;
    this.attributes[this.count++] = spelling;
    if (spelling.binds !== undefined) this.declares = true;
  }

  complete(outer: Bindings, start: number): void {
    const rules = this.rules.size > 0 ? this.rules.get(this.spelling.written) : undefined;
    if (rules) this.applyRules(rules);
    this.bindings = this.declares ? this.bind(outer) : outer;
    this.name = this.names.resolve(this.spelling, this.bindings);
    if (this.strictNamespaces) checkTag(this, start);
  }

  private applyRules(rules: Map<string, AttributeRule>): void {
    for (let index = 0; index < this.count; index++) {
      const rule = rules.get((this.attributes[index] as Spelling).written);
      if (rule) this.values[index] = typedValue(this.values[index] as string, rule);
    }
    for (const [name, { fallback }] of rules) {
      const spelling = this.names.spelling(name);
      if (fallback !== undefined && spelling.lastTag !== this.serial) this.add(spelling, fallback);
    }
  }

  private bind(outer: Bindings): Bindings {
    let bindings: Map<string, string> | undefined;
    for (let index = 0; index < this.count; index++) {
      const { binds } = this.attributes[index] as Spelling;
      const uri = this.values[index] as string;
      if (binds === undefined || (outer.get(binds) ?? '') === uri) continue;
      bindings ??= new Map(outer);
      if (uri === '') bindings.delete(binds);
      else bindings.set(binds, uri);
    }
    return bindings ?? outer;
  }
}
