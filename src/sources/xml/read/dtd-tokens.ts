import { Malformed, NAME, SPACE } from './grammar.js';
import { checkQualified, checkUnprefixed, type Unprefixed } from './namespaces.js';

export const sticky = (source: string): RegExp => new RegExp(source, 'y');
const PUBLIC_ID = '[-\\w \\n\\r()+,./:=?;!*#@$%]';
export const BLANKS = sticky(`${SPACE}+`);
const A_NAME = sticky(NAME);
const REFERRED_NAMES = new RegExp(`(?<=&)${NAME}(?=;)`, 'g');
const QUOTED = sticky(`"[^"]*"|'[^']*'`);
const PUBLIC_LITERAL = sticky(`"(?:${PUBLIC_ID}|')*"|'${PUBLIC_ID}*'`);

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

/** Reads the names, literals and identifiers that declarations are made of. */
export class DoctypeTokens {
  constructor(
    protected text: string,
    protected at: number,
    private readonly strictNamespaces: boolean,
  ) {}

  protected take(wanted: string | RegExp): string | undefined {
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

  protected expected(what: string): never {
    throw new Malformed(`expected ${what} in the DOCTYPE`, this.at);
  }

  protected need(wanted: string | RegExp, what = `"${wanted}"`): string {
    return this.take(wanted) ?? this.expected(what);
  }

  protected spaced(wanted: RegExp, what: string): string {
    this.need(BLANKS, 'a blank');
    return this.need(wanted, what);
  }

  /** With no `kind`, the name is an element's or an attribute's. */
  protected checkName(name: string, at: number, kind?: Unprefixed): void {
    if (!this.strictNamespaces) return;
    if (kind) checkUnprefixed(name, at, kind);
    else checkQualified(name, at);
  }

  /** Checks the names in what was read since `start`. */
  protected checkNames(names: RegExp, start: number, kind?: Unprefixed): void {
    if (!this.strictNamespaces) return;
    for (const { 0: name, index } of this.text.slice(start, this.at).matchAll(names))
      this.checkName(name, start + index, kind);
  }

  protected name(kind?: Unprefixed): string {
    const name = this.need(A_NAME, 'a name');
    this.checkName(name, this.at - name.length, kind);
    return name;
  }

  protected spacedName(kind?: Unprefixed): string {
    this.need(BLANKS, 'a blank');
    return this.name(kind);
  }

  protected quotedValue(): string {
    const start = this.at;
    const quoted = this.need(QUOTED, 'a quoted value');
    this.checkNames(REFERRED_NAMES, start, 'entity name');
    return quoted.slice(1, -1);
  }

  protected close(): void {
    this.take(BLANKS);
    this.need('>');
  }

  protected externalId(mayLackSystem: boolean): boolean {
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
}
