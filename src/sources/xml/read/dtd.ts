import { MAX_NESTING, tooDeep } from '../../../base/limits.js';
import { BLANKS, DoctypeTokens, sticky } from './dtd-tokens.js';
import type { Entities } from './entities.js';
import { commentEnd, Malformed, NAME, NAME_REST, readInstruction, SPACE } from './grammar.js';
import { readReference } from './references.js';

export interface AttributeRule {
  type: string;
  fallback: string | undefined;
}

/** What the DTD says of each attribute, by element name and attribute name. */
export type AttributeRules = Map<string, Map<string, AttributeRule>>;

const choices = (item: string): string => `\\(${SPACE}*${item}(?:${SPACE}*\\|${SPACE}*${item})*${SPACE}*\\)`;

const LISTED_NAMES = new RegExp(`(?<![#:${NAME_REST}])${NAME}`, 'g');
const MIXED = sticky(`\\(${SPACE}*#PCDATA(?:(?:${SPACE}*\\|${SPACE}*${NAME})*${SPACE}*\\)\\*|${SPACE}*\\))`);
const ATTRIBUTE_TYPE = sticky(
  `CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION${SPACE}+${choices(NAME)}|${choices(`[:${NAME_REST}]+`)}`,
);

/** Collapses blanks, as every attribute type but CDATA does. */
export function typedValue(value: string, { type }: Pick<AttributeRule, 'type'>): string {
  return type === 'CDATA' ? value : value.replace(/ +/g, ' ').replace(/^ | $/g, '');
}

/** Reads a DOCTYPE: it checks all of the internal subset, and records the entities and attribute rules. */
export class DoctypeReader extends DoctypeTokens {
  readonly rules: AttributeRules = new Map();
  private readonly parameters = new Map<string, string | null>();
  private readonly expanding: string[] = [];
  /** After a parameter entity that is not read, later declarations may have been overridden, so they are not used. */
  private trusted = true;

  constructor(
    text: string,
    at: number,
    private readonly entities: Entities,
    private readonly standalone: boolean,
    strictNamespaces: boolean,
  ) {
    super(text, at, strictNamespaces);
  }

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
    let value = '';
    let from = 0;
    for (const { 0: token, index } of raw.matchAll(/[%&]/g)) {
      if (index < from) continue;
      if (token === '%')
        throw new Malformed(
          'an entity value in the internal subset cannot hold %',
          start + index,
          'Write it as &#37;.',
        );
      const { end, char } = readReference(this.text, start + index, this.entities.dialect);
      value += raw.slice(from, index) + (char ?? raw.slice(index, end - start));
      from = end - start;
    }
    return value + raw.slice(from);
  }

  private notation(): void {
    this.spacedName('notation name');
    this.need(BLANKS, 'a blank');
    if (!this.externalId(true)) this.expected('SYSTEM or PUBLIC');
    this.close();
  }
}
