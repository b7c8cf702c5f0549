import { JtxError } from '../../base/errors.js';
import { numberOfValue } from '../../base/number.js';
import type { Value } from '../../base/value.js';
import { type Site, siteOf } from '../check/selector.js';

/** `at` is the offset in the formula of what a fault should point to. */
export type Term = { at: number } & (
  | { kind: 'literal'; value: Value }
  | { kind: 'variable'; name: string }
  | { kind: 'field'; path: string[] }
  | { kind: 'operator' | 'call'; name: string; args: Term[] }
);

export interface Formula extends Site {
  term: Term;
}

const MAX_DEPTH = 200;
/** Letters by their ranges, since a `\p` class takes milliseconds to compile. */
const LETTER = 'A-Za-z_\\xaa\\xb5\\xba\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u1fff\\u3040-\\uffef';
const NAME = `[${LETTER}][${LETTER}\\d]*`;
const NAME_START = new RegExp(`^[${LETTER}]`);
const TOKEN = `\\s*(\\d+(?:\\.\\d+)?(?:[eE][-+]?\\d+)?|\\.\\d+|\\$[A-Za-z_]\\w*(?:-[A-Za-z_]\\w*)*|${NAME}|'(?:[^']|'')*'|"(?:[^"]|"")*"|\`(?:[^\`]|\`\`)*\`|===?|!==?|[<>]=|<>|&&|\\|\\||\\S|$)`;

const COMPARISON = 4;
const BINDING: Partial<Record<string, number>> = {
  or: 1,
  and: 2,
  ...Object.fromEntries(['==', '!=', '<', '<=', '>', '>='].map((mark) => [mark, COMPARISON])),
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
};
const WORDS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
]);
const INSTEAD = new Map([
  ['=', 'Write == to compare.'],
  ['===', 'Write ==.'],
  ['!==', 'Write !=.'],
  ['<>', 'Write !=.'],
  ['&&', 'Write and.'],
  ['||', 'Write or.'],
  ['!', 'Write not.'],
  ['?', 'Write if(test, a, b).'],
  ['@', "A formula reads the result's fields, not the input: give the value a field first, and name that with no @."],
  ...["'", '"', '`'].map((quote): [string, string] => [quote, 'This quote is never closed.']),
]);

export function formulaFault(site: Site, at: number, message: string, hint?: string): JtxError {
  return new JtxError('TEMPLATE_INVALID', message, { ...siteOf(site, at), hint });
}

const unquoted = (token: string): string => token.slice(1, -1).replaceAll(`${token[0]}${token[0]}`, token[0] as string);

/** A field's name as a formula has to spell it. */
export const writtenName = (name: string): string =>
  new RegExp(`^(?:${NAME})?$`).test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

class Parser {
  private readonly tokens = new RegExp(TOKEN, 'y');
  private token = '';
  private at = 0;

  constructor(private readonly site: Site) {
    this.next();
  }

  whole(): Term {
    const term = this.term(0, 0);
    if (this.token !== '') this.expected('an operator', 'A name with blanks or marks goes in backticks: `Unit price`.');
    return term;
  }

  private next(): string {
    const passed = this.token;
    this.token = this.tokens.exec(this.site.text)?.[1] ?? '';
    this.at = this.tokens.lastIndex - this.token.length;
    return passed;
  }

  private skip(mark: string): boolean {
    return this.token === mark && this.next() === mark;
  }

  private expected(what: string, hint?: string): never {
    const found = this.token === '' ? 'the end' : this.token;
    throw formulaFault(
      this.site,
      this.at,
      `invalid formula: expected ${what}, but found ${found}`,
      INSTEAD.get(found) ?? hint,
    );
  }

  /** The operators that bind more tightly than `least`. Each one of a chain is a level of nesting too. */
  private term(least: number, depth: number): Term {
    let left = this.operand(depth);
    for (let level = depth + 1, before = 0; ; level++) {
      const { token: name, at } = this;
      const binding = Object.hasOwn(BINDING, name) ? (BINDING[name] as number) : 0;
      if (binding <= least) return left;
      if (binding === COMPARISON && before === COMPARISON) this.expected('and or or', 'Write a < b and b < c.');
      this.next();
      left = { kind: 'operator', name, at, args: [left, this.term(binding, level)] };
      before = binding;
    }
  }

  private operand(depth: number): Term {
    const { token, at } = this;
    if (depth > MAX_DEPTH)
      throw formulaFault(
        this.site,
        at,
        `the formula passes the nesting limit of ${MAX_DEPTH} levels`,
        'Split it into several fields.',
      );
    if (this.skip('not')) return { kind: 'operator', name: 'not', at, args: [this.term(COMPARISON - 1, depth + 1)] };
    if (this.skip('-'))
      return { kind: 'operator', name: '-', at, args: [{ kind: 'literal', value: 0, at }, this.operand(depth + 1)] };
    if (this.skip('(')) {
      const inner = this.term(0, depth + 1);
      return this.skip(')') ? inner : this.expected('")"');
    }
    const isLong = token.length > 1;
    if ((token >= '0' && token < ':') || (isLong && token[0] === '.'))
      return { kind: 'literal', value: numberOfValue(this.next()), at };
    if (isLong && (token[0] === "'" || token[0] === '"')) return { kind: 'literal', value: unquoted(this.next()), at };
    if (isLong && token[0] === '$') return { kind: 'variable', name: this.next().slice(1), at };
    if (WORDS.has(token)) return { kind: 'literal', value: WORDS.get(this.next()) ?? null, at };
    if (token === 'and' || token === 'or') this.expected('a value');
    const path = [this.name('a value')];
    if (token[0] !== '`' && this.skip('(')) return { kind: 'call', name: token, at, args: this.args(depth + 1) };
    while (this.skip('.')) path.push(this.name('a name'));
    if (this.token === '(')
      throw formulaFault(
        this.site,
        at,
        `${path.join('.')} is no function`,
        'A formula is not code, and reads only fields.',
      );
    return { kind: 'field', path, at };
  }

  private name(what: string): string {
    if (this.token.length > 1 && this.token[0] === '`') return unquoted(this.next());
    return NAME_START.test(this.token) ? this.next() : this.expected(what);
  }

  private args(depth: number): Term[] {
    const args: Term[] = [];
    while (!this.skip(')')) {
      if (args.length > 0 && !this.skip(',')) this.expected('"," or ")"');
      args.push(this.term(0, depth));
    }
    return args;
  }
}

export function parseFormula(site: Site): Formula {
  return { ...site, term: new Parser(site).whole() };
}

/** The paths of the fields that a term reads. A list that is only counted has a last step of `""`. */
export function pathsIn(term: Term): string[][] {
  if (term.kind === 'field') return [term.path];
  if (!('args' in term)) return [];
  const [first] = term.args;
  return term.name === 'count' && first?.kind === 'field' ? [[...first.path, '']] : term.args.flatMap(pathsIn);
}
