import { MAX_NESTING, tooDeep } from '../../../base/limits.js';
import type { Entities } from './entities.js';
import { commentEnd, Malformed, NAME, NAME_REST, readInstruction, readReference, SPACE } from './grammar.js';
import { checkQualified, checkUnprefixed, type Unprefixed } from './namespaces.js';

export interface AttributeRule {
  type: string;
  fallback: string | undefined;
}

/** What the DTD says of each attribute, by element name and attribute name. */
export type AttributeRules = Map<string, Map<string, AttributeRule>>;

const sticky = (source: string): RegExp => new RegExp(source, 'y');
const choices = (item: string): string => `\\(${SPACE}*${item}(?:${SPACE}*\\|${SPACE}*${item})*${SPACE}*\\)`;
const PUBLIC_ID = '[-\\w \\n\\r()+,./:=?;!*#@$%]';

const BLANKS = sticky(`${SPACE}+`);
const A_NAME = sticky(NAME);
const LISTED_NAMES = new RegExp(`(?<![#:${NAME_REST}])${NAME}`, 'g');
const REFERRED_NAMES = new RegExp(`(?<=&)${NAME}(?=;)`, 'g');
const QUOTED = sticky(`"[^"]*"|'[^']*'`);
const PUBLIC_LITERAL = sticky(`"(?:${PUBLIC_ID}|')*"|'${PUBLIC_ID}*'`);
const MIXED = sticky(`\\(${SPACE}*#PCDATA(?:(?:${SPACE}*\\|${SPACE}*${NAME})*${SPACE}*\\)\\*|${SPACE}*\\))`);
const ATTRIBUTE_TYPE = sticky(
  `CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION${SPACE}+${choices(NAME)}|${choices(`[:${NAME_REST}]+`)}`,
);

/** Whether the DOCTYPE that starts at `at` is all there. */
export function isDoctypeComplete(text: string, at: number): boolean {
  const marks = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|"[^"]*"?|'[^']*'?|[[\]>]/gs;
  marks.lastIndex = at;
  let inSubset = false;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    if (match[0] === '>' && !inSubset) return true;
    if (match[0] === '[' || match[0] === ']') inSubset = match[0] === '[';
  }
  return false;
}

/** Collapses blanks, as every attribute type but CDATA does. */
export function typedValue(value: string, { type }: Pick<AttributeRule, 'type'>): string {
  return type === 'CDATA' ? value : value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}

/** Reads a DOCTYPE: it checks all of the internal subset, and records the entities and attribute rules. */
export class DoctypeReader {
  readonly rules: AttributeRules = new Map();
  private readonly parameters = new Map<string, string | null>();
  private readonly expanding: string[] = [];
  /** After a parameter entity that is not read, later declarations may have been overridden, so they are not used. */
  private trusted = true;

  constructor(
    private text: string,
    private at: number,
    private readonly entities: Entities,
    private readonly standalone: boolean,
    private readonly strictNamespaces: boolean,
  ) {}

  /** Gives the offset past the DOCTYPE. */
  read(): number {
    this.need('<!DOCTYPE');
    this.spacedName();
    if (this.take(BLANKS) && this.externalId(false)) this.entities.isIncomplete = true;
    this.take(BLANKS);
    if (this.take('[')) {
      this.declarations();
      this.need(']', 'a declaration or "]"');
    }
    this.close();
    return this.at;
  }

  private take(wanted: string | RegExp): string | undefined {
    if (typeof wanted !== 'string') wanted.lastIndex = this.at;
    const found =
      typeof wanted === 'string'
        ? this.text.startsWith(wanted, this.at)
          ? wanted
          : undefined
        : wanted.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private expected(what: string): never {
    throw new Malformed(`expected ${what} in the DOCTYPE`, this.at);
  }

  private need(wanted: string | RegExp, what = `"${wanted}"`): string {
    return this.take(wanted) ?? this.expected(what);
  }

  private spaced(wanted: RegExp, what: string): string {
    this.need(BLANKS, 'a blank');
    return this.need(wanted, what);
  }

  /** With no `kind`, the name is an element's or an attribute's. */
  private checkName(name: string, at: number, kind?: Unprefixed): void {
    if (!this.strictNamespaces) return;
    if (kind) checkUnprefixed(name, at, kind);
    else checkQualified(name, at);
  }

  /** Checks the names in what was read since `start`. */
  private checkNames(names: RegExp, start: number, kind?: Unprefixed): void {
    if (!this.strictNamespaces) return;
    for (const { 0: name, index } of this.text.slice(start, this.at).matchAll(names))
      this.checkName(name, start + index, kind);
  }

  private name(kind?: Unprefixed): string {
    const name = this.need(A_NAME, 'a name');
    this.checkName(name, this.at - name.length, kind);
    return name;
  }

  private spacedName(kind?: Unprefixed): string {
    this.need(BLANKS, 'a blank');
    return this.name(kind);
  }

  private quotedValue(): string {
    const start = this.at;
    const quoted = this.need(QUOTED, 'a quoted value');
    this.checkNames(REFERRED_NAMES, start, 'entity name');
    return quoted.slice(1, -1);
  }

  private close(): void {
    this.take(BLANKS);
    this.need('>');
  }

  private externalId(mayLackSystem: boolean): boolean {
    if (this.take('PUBLIC')) {
      this.spaced(PUBLIC_LITERAL, 'a public identifier');
      if (mayLackSystem) {
        if (this.take(BLANKS)) this.take(QUOTED);
        return true;
      }
    } else if (!this.take('SYSTEM')) return false;
    this.spaced(QUOTED, 'a quoted system identifier');
    return true;
  }

  private declarations(): void {
    for (;;) {
      this.take(BLANKS);
      const { text, at } = this;
      if (text.startsWith('<!--', at) || text.startsWith('<?', at)) {
        const instruction = text[at + 1] === '?' ? readInstruction(text, at) : { end: commentEnd(text, at) };
        if (instruction && 'target' in instruction) this.checkName(instruction.target, at + 2, 'instruction target');
        const end = instruction?.end ?? -1;
        if (end === -1) this.expected('this to be closed');
        this.at = end;
      } else if (this.take('%')) this.parameterReference(at);
      else if (this.take('<!ELEMENT')) this.element();
      else if (this.take('<!ATTLIST')) this.attributeList();
      else if (this.take('<!ENTITY')) this.entity();
      else if (this.take('<!NOTATION')) this.notation();
      else return;
    }
  }

  private parameterReference(start: number): void {
    const name = this.name('entity name');
    this.need(';');
    const replacement = this.parameters.get(name);
    if (typeof replacement !== 'string') {
      if (replacement === undefined && this.standalone)
        throw new Malformed(`the entity %${name}; is not defined`, start);
      this.entities.isIncomplete = true;
      this.trusted = this.standalone;
      return;
    }
    if (this.expanding.includes(name)) throw new Malformed(`the entity %${name}; refers to itself`, start);
    this.entities.spend(replacement.length + 100, `%${name};`, this.expanding.length);
    const { text, at } = this;
    this.expanding.push(name);
    [this.text, this.at] = [replacement, 0];
    try {
      this.declarations();
      if (this.at < replacement.length) this.expected('a declaration');
    } catch (error) {
      throw error instanceof Malformed ? new Malformed(error.message, start, error.hint) : error;
    }
    this.expanding.pop();
    [this.text, this.at] = [text, at];
  }

  private element(): void {
    this.spacedName();
    this.need(BLANKS, 'a blank');
    const start = this.at;
    if (this.take(MIXED)) this.checkNames(LISTED_NAMES, start);
    else if (!this.take('EMPTY') && !this.take('ANY')) {
      if (this.text[this.at] !== '(') this.expected('EMPTY, ANY or "("');
      this.particle(0);
    }
    this.close();
  }

  private particle(depth: number): void {
    if (depth > MAX_NESTING) throw tooDeep('the DOCTYPE');
    if (this.take('(')) {
      let separator: string | undefined;
      for (let more: string | undefined = ''; more !== undefined; separator ??= more) {
        this.take(BLANKS);
        this.particle(depth + 1);
        this.take(BLANKS);
        more = this.take(separator ?? /[,|]/y);
      }
      this.need(')');
    } else this.name();
    this.take(/[?*+]/y);
  }

  private attributeList(): void {
    const element = this.spacedName();
    while (this.take(BLANKS) && this.text[this.at] !== '>') {
      const name = this.name();
      const type = this.spaced(ATTRIBUTE_TYPE, 'an attribute type');
      if (type.startsWith('NOTATION')) this.checkNames(LISTED_NAMES, this.at - type.length, 'notation name');
      const keyword = this.spaced(/#REQUIRED|#IMPLIED|#FIXED[ \t\n\r]+|(?=["'])/y, 'a default');
      const raw = keyword === '#REQUIRED' || keyword === '#IMPLIED' ? undefined : this.quotedValue();
      if (!this.trusted) continue;
      const fallback = raw && typedValue(this.entities.attributeValue(raw, this.at - raw.length - 1), { type });
      const rules = this.rules.get(element) ?? new Map<string, AttributeRule>();
      this.rules.set(element, rules);
      if (!rules.has(name)) rules.set(name, { type, fallback });
    }
    this.need('>');
  }

  private entity(): void {
    this.need(BLANKS, 'a blank');
    const isParameter = this.take('%') !== undefined;
    const name = isParameter ? this.spacedName('entity name') : this.name('entity name');
    this.need(BLANKS, 'a blank');
    const text = this.externalId(false) ? null : this.entityValue();
    if (text === null && !isParameter && this.take(BLANKS) && this.take('NDATA')) this.spacedName('notation name');
    this.close();
    if (!this.trusted) return;
    if (!isParameter) this.entities.declare(name, text);
    else if (!this.parameters.has(name)) this.parameters.set(name, text);
  }

  /** Character references are replaced now, and entity references when the entity is used. */
  private entityValue(): string {
    const start = this.at + 1;
    const raw = this.quotedValue();
    return raw.replace(/%|&[^&%;]*;?/g, (token, index: number) => {
      if (token === '%')
        throw new Malformed(
          'an entity value in the internal subset cannot hold %',
          start + index,
          'Write it as &#37;.',
        );
      return readReference(this.text, start + index).char ?? token;
    });
  }

  private notation(): void {
    this.spacedName('notation name');
    this.need(BLANKS, 'a blank');
    if (!this.externalId(true)) this.expected('SYSTEM or PUBLIC');
    this.close();
  }
}
