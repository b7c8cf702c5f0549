import { JtxError } from '../../../base/errors.js';
import { Malformed, Sloppy } from './grammar.js';
import { type Dialect, htmlEntity, readReference } from './references.js';

/** Entities may add this many characters to any document, and `GROWTH` times its own length beyond that. */
const ALLOWANCE = 10_000_000;
const GROWTH = 20;
const MAX_DEPTH = 100;

const PREDEFINED = new Map([
  ['amp', '&'],
  ['lt', '<'],
  ['gt', '>'],
  ['quot', '"'],
  ['apos', "'"],
]);

function tooMuch(what: string): JtxError {
  return new JtxError('LIMIT_ENTITIES', `${what} passes the entity expansion limit`, {
    hint: `Entities may add ${ALLOWANCE / 1e6} million characters plus ${GROWTH} times the input's length, and nest ${MAX_DEPTH} deep. If you trust the file, expand them first.`,
  });
}

/** The general entities of one document, and the budget for expanding them. */
export class Entities {
  /** Null for an external entity. */
  private readonly texts = new Map<string, string | null>();
  private readonly sizes = new Map<string, number>();
  private budget = ALLOWANCE;
  /** The document names declarations that are not read. */
  isIncomplete = false;

  constructor(readonly dialect: Dialect) {}

  /** Forgets the declarations. The budget is for the whole input. */
  clear(): void {
    this.texts.clear();
    this.sizes.clear();
    this.isIncomplete = false;
  }

  /** The text of an entity that needs no declaration and holds no markup. */
  plainText(name: string): string | undefined {
    return PREDEFINED.get(name) ?? (this.dialect.lenient && !this.texts.has(name) ? htmlEntity(name) : undefined);
  }

  declare(name: string, text: string | null): void {
    if (!this.texts.has(name)) this.texts.set(name, text);
    this.sizes.clear();
  }

  allowFor(inputLength: number): void {
    this.budget += GROWTH * inputLength;
  }

  spend(characters: number, what: string, depth = 0): void {
    this.budget -= characters;
    if (this.budget < 0 || depth > MAX_DEPTH) throw tooMuch(what);
  }

  /** An entity's text. An outermost reference pays for all that it expands to, before any of that is done. */
  textOf(name: string, at: number, isOutermost: boolean): string {
    const text = this.texts.get(name);
    if (text === null)
      throw new Malformed(
        `&${name}; is an external entity, which jtx never reads`,
        at,
        'Put its text in the document.',
      );
    if (text === undefined) {
      const where = this.isIncomplete ? 'in this document, and jtx never reads an external DTD' : 'in this document';
      throw new Sloppy(
        `the entity &${name}; is not defined ${where}`,
        at,
        `Write the character itself, or define it: <!DOCTYPE root [<!ENTITY ${name} "text">]>.`,
      );
    }
    if (isOutermost) this.spend(this.sizeOf(name, at, []), `&${name};`);
    return text;
  }

  private sizeOf(name: string, at: number, chain: string[]): number {
    const text = this.texts.get(name);
    if (!text || PREDEFINED.has(name)) return 0;
    let size = this.sizes.get(name);
    if (size !== undefined) return size;
    if (chain.includes(name)) throw new Malformed(`the entity &${name}; refers to itself`, at);
    this.spend(0, `&${chain[0]};`, chain.length);
    size = text.length;
    for (const [, inner] of text.matchAll(
      /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|&([^#&;<]+);/gs,
    )) {
      if (inner) size += this.sizeOf(inner, at, [...chain, name]);
    }
    this.sizes.set(name, size);
    return size;
  }

  /** An attribute's value from its text between the quotes, which starts at `offset`. */
  attributeValue(raw: string, offset: number, isOutermost = true): string {
    let value = '';
    let from = 0;
    for (const { 0: char, index } of raw.matchAll(/[&<\t\n\r]/g)) {
      if (index < from) continue;
      if (char === '<')
        throw new Malformed(
          'an attribute value cannot hold <',
          offset + index,
          'Write it as &lt;, or close the quote.',
        );
      value += raw.slice(from, index);
      from = index + 1;
      if (char !== '&') value += ' ';
      else {
        try {
          const { end, char: meant, name = '' } = readReference(raw, index, this.dialect);
          value += meant ?? this.plainText(name) ?? this.attributeValue(this.textOf(name, 0, isOutermost), 0, false);
          from = end;
        } catch (error) {
          throw error instanceof Malformed ? error.movedTo(offset + index) : error;
        }
      }
    }
    return value + raw.slice(from);
  }
}
