import { MAX_NESTING, tooDeep } from '../../../base/limits.js';
import { type Codes, codesOf, pastBlanks } from './codes.js';
import { Entities } from './entities.js';
import { commentEnd, Malformed, readInstruction, Sloppy } from './grammar.js';
import type { LineCounter } from './line-counter.js';
import { AMPERSAND, BANG, BRACKET, GREATER, LESS, QUESTION, SLASH } from './marks.js';
import type { Names } from './names.js';
import { checkUnprefixed } from './namespaces.js';
import { OpenElement } from './open-element.js';
import { Prolog } from './prolog.js';
import { type Dialect, readReference } from './references.js';
import { type StartTag, Tag } from './tag.js';

export interface XmlHandler {
  /** While this is false, text is checked but not handed over. */
  readonly wantsText: boolean;
  open(tag: StartTag): void;
  close(): void;
  /** One run of text may come in several calls. */
  text(text: string): void;
  comment(text: string): void;
  instruction(target: string, data: string): void;
}

/** What lenient reading passes over between roots: byte-order marks and control characters. */
const FILLER = /[\0- \ufeff]+/y;

/** Reads XML tokens, checks that they make a well-formed document, and tells a handler of each. */
export class MarkupReader {
  readonly entities: Entities;
  readonly tag: Tag;
  /** The innermost one. */
  open = new OpenElement();
  private stage: 'start' | 'prolog' | 'after doctype' | 'root' = 'start';
  private readonly prolog: Prolog;
  /** Inside an entity's text, how many elements were open when it began; else -1. */
  private entityFloor = -1;
  private spare: Codes = new Uint16Array();

  constructor(
    private readonly handler: XmlHandler,
    names: Names,
    private readonly lines: LineCounter,
    private readonly strictNamespaces: boolean,
    private readonly dialect: Dialect,
    onSkip: (fault: Malformed) => void,
  ) {
    this.entities = new Entities(dialect);
    this.prolog = new Prolog(this.entities, strictNamespaces, onSkip);
    this.tag = new Tag(names, this.entities, strictNamespaces);
  }

  get hasStarted(): boolean {
    return this.stage !== 'start';
  }

  get hasRoot(): boolean {
    return this.stage === 'root';
  }

  /** Opens the element of the tag that has been read. */
  enter(): void {
    const { tag } = this;
    this.handler.open(tag);
    if (tag.isEmpty) this.handler.close();
    else {
      this.open.inner ??= new OpenElement(this.open);
      const { inner } = this.open;
      inner.spelling = tag.spelling;
      inner.line = tag.line;
      inner.bindings = tag.bindings;
      this.open = inner;
    }
  }

  leave(): void {
    this.open = this.open.outer;
    this.handler.close();
  }

  /** Reads as many whole tokens as there are, and gives the offset of what is left. A change of XML version stops it. */
  read(text: string, last: boolean): number {
    const { isXml11 } = this.dialect;
    const codes = this.codesOf(text);
    let at = 0;
    while (at < text.length) {
      let end: number;
      if (codes[at] !== LESS)
        end = this.open.depth > 0 ? this.characters(text, codes, at, last) : this.outside(text, codes, at);
      else if (at + 1 === text.length) end = -1;
      else {
        const next = codes[at + 1];
        if (next === SLASH) end = this.endTag(text, codes, at);
        else if (next === BANG) end = this.declaration(text, at, last);
        else if (next === QUESTION) {
          end = this.instruction(text, at);
          if (this.dialect.isXml11 !== isXml11) return end;
        } else end = this.startTag(text, codes, at);
      }
      if (end === -1) break;
      at = end;
    }
    if (last && at < text.length && this.dialect.isXml11 === isXml11)
      throw new Malformed('the input ends before this is closed', at, 'It may have been cut short.');
    return at;
  }

  /** At the end of the input, which is at `at`. */
  finish(at: number): void {
    const { depth, spelling, line } = this.open;
    if (depth > 0)
      throw new Malformed(
        `the input ends inside <${spelling.written}>, which opens on line ${line}`,
        at,
        'It may have been cut short.',
      );
    if (this.stage !== 'root') throw new Malformed('there is no root element', at, 'It may have been cut short.');
  }

  /** An entity's text is read in the middle of the document's, so it cannot share their array. */
  private codesOf(text: string): Codes {
    if (this.entityFloor !== -1) return codesOf(text);
    this.spare = codesOf(text, this.spare);
    return this.spare;
  }

  /** A joined document with no declaration is XML 1.0. Says whether one begins here after a document in 1.1. */
  private leavesXml11(): boolean {
    const { dialect } = this;
    if (!dialect.isXml11 || !dialect.lenient || this.stage !== 'root' || this.open.depth > 0) return false;
    dialect.isXml11 = false;
    return true;
  }

  /** Something at `at` begins another document. */
  private another(at: number, message: string): void {
    if (!this.dialect.lenient)
      throw new Sloppy(message, at, 'If several documents were joined, pass them as separate files.');
    this.stage = 'prolog';
  }

  private startTag(text: string, codes: Codes, start: number): number {
    const { tag, open } = this;
    if (open.depth === 0 && this.leavesXml11()) return -1;
    const inEntity = this.entityFloor !== -1;
    const end = tag.read(text, codes, start, open.bindings, inEntity);
    if (end === -1) return -1;
    if (!inEntity) this.lines.advance(start);
    tag.line = this.lines.line;
    tag.column = this.lines.column;
    if (open.depth === 0) {
      if (this.stage === 'root' && !this.dialect.lenient)
        throw new Sloppy(
          'a document has only one root element',
          start,
          'Wrap them all in one element, or pass them as separate files.',
        );
      this.stage = 'root';
    } else if (open.depth >= MAX_NESTING) throw tooDeep('the XML');
    this.enter();
    return end;
  }

  private endTag(text: string, codes: Codes, start: number): number {
    const { open } = this;
    if (open.depth > 0 && open.depth > this.entityFloor) {
      const name = open.spelling.codes;
      let at = start + 2;
      const nameEnd = at + name.length;
      if (nameEnd < text.length) while (at < nameEnd && codes[at] === name[at - start - 2]) at++;
      if (at === nameEnd) {
        at = pastBlanks(codes, at);
        if (codes[at] === GREATER) {
          this.leave();
          return at + 1;
        }
      }
    }
    const close = text.indexOf('>', start);
    if (close === -1) return -1;
    const found = text.slice(start, Math.min(close + 1, start + 80));
    if (open.depth === 0 || open.depth === this.entityFloor) throw new Malformed(`${found} closes nothing`, start);
    throw new Malformed(
      `expected </${open.spelling.written}> to close the element from line ${open.line}, but found ${found}`,
      start,
    );
  }

  private characters(text: string, codes: Codes, start: number, last: boolean): number {
    let at = start;
    let isPlain = true;
    for (const { length } = text; at < length; at++) {
      const code = codes[at];
      if (code === LESS) break;
      if (code === AMPERSAND || code === BRACKET) isPlain = false;
    }
    if (at === text.length && !last) return -1;
    if (!isPlain) this.markedCharacters(text, start, at);
    else if (this.handler.wantsText) this.handler.text(text.slice(start, at));
    return at;
  }

  private markedCharacters(text: string, start: number, end: number): void {
    let plain = '';
    let from = start;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code === BRACKET && text.startsWith(']]>', at))
        throw new Malformed('text cannot hold "]]>"', at, 'Write it as ]]&gt;.');
      if (code !== AMPERSAND) continue;
      const { end: after, char, name = '' } = readReference(text, at, this.dialect);
      const meant = char ?? this.entities.plainText(name);
      plain += text.slice(from, at) + (meant ?? '');
      if (meant === undefined) {
        this.emit(plain);
        plain = '';
        this.expand(name, at);
      }
      from = after;
      at = after - 1;
    }
    this.emit(plain + text.slice(from, end));
  }

  private emit(text: string): void {
    if (text !== '' && this.handler.wantsText) this.handler.text(text);
  }

  private expand(name: string, at: number): void {
    const outerFloor = this.entityFloor;
    if (outerFloor === -1) this.lines.advance(at);
    const text = this.entities.textOf(name, at, outerFloor === -1);
    this.entityFloor = this.open.depth;
    try {
      this.read(text, true);
      if (this.open.depth > this.entityFloor) throw new Malformed(`<${this.open.spelling.written}> is not closed`, at);
    } catch (error) {
      throw error instanceof Malformed ? error.movedTo(at, `in the entity &${name};, ${error.message}`) : error;
    }
    this.entityFloor = outerFloor;
  }

  private outside(text: string, codes: Codes, start: number): number {
    const at = pastBlanks(codes, start);
    if (at > start) return at;
    FILLER.lastIndex = at;
    const isFiller = FILLER.test(text);
    if (isFiller && this.dialect.lenient) return FILLER.lastIndex;
    if (this.stage !== 'start')
      throw new (isFiller ? Sloppy : Malformed)(
        'text stands outside the root element',
        at,
        'Remove it, or wrap it all in one element.',
      );
    const other = /[[{]/.test(text[at] as string) ? 'json' : 'text';
    throw new Malformed(
      'this does not start like XML',
      at,
      `The template's selectors were taken for XPath. If the input is ${other === 'json' ? 'JSON' : 'text'}, pass --from ${other}.`,
    );
  }

  private instruction(text: string, start: number): number {
    const close = text.indexOf('?>', start + 2);
    if (close === -1) return -1;
    const isFirst = this.stage === 'start';
    const mayDeclare = isFirst || (this.stage === 'root' && this.open.depth === 0);
    if (isFirst) this.stage = 'prolog';
    if (mayDeclare && /^<\?xml[\s?]/.test(text.slice(start, start + 6))) {
      if (!isFirst) this.another(start, 'the XML declaration must come first');
      this.prolog.declare(text.slice(start, close + 2), start, isFirst);
      this.tag.rules = this.prolog.rules;
    } else {
      const { target, data } = readInstruction(text, start) as { target: string; data: string };
      if (this.strictNamespaces) checkUnprefixed(target, start + 2, 'instruction target');
      this.handler.instruction(target, data);
    }
    return close + 2;
  }

  /** What starts with `<!`. */
  private declaration(text: string, start: number, last: boolean): number {
    if (this.stage === 'start') this.stage = 'prolog';
    if (text.startsWith('<!--', start)) {
      const end = commentEnd(text, start);
      if (end !== -1) this.handler.comment(text.slice(start + 4, end - 3));
      return end;
    }
    if (text.startsWith('<![CDATA[', start) && this.open.depth > 0) {
      const close = text.indexOf(']]>', start + 9);
      if (close === -1) return -1;
      this.emit(text.slice(start + 9, close));
      return close + 3;
    }
    if (text.startsWith('<!DOCTYPE', start) && this.stage !== 'after doctype' && this.open.depth === 0) {
      if (this.leavesXml11()) return -1;
      if (this.stage === 'root') this.another(start, 'a DOCTYPE must come before the root');
      const end = this.prolog.doctype(text, start, last);
      if (end === -1) return -1;
      this.tag.rules = this.prolog.rules;
      this.stage = 'after doctype';
      return end;
    }
    if (text.length - start < 9 && !last) return -1;
    throw new Malformed('expected a comment, CDATA inside an element, or one DOCTYPE before the root', start);
  }
}
