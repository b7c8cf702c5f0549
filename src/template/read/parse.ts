import { type ErrorCode, JtxError } from '../../base/errors.js';
import { MAX_NESTING } from '../../base/limits.js';
import { numberAsSpelt } from '../../base/number.js';
import { excerptAt, positionAt } from '../../base/position.js';
import { itemsOf, type Member, type Place, type StringSyntax, type Syntax } from './syntax.js';

export const REGEX_LITERAL = /\/((?:[^\\/[\r\n]|\\.|\[(?:[^\\\]\r\n]|\\.)*\])+)\/([a-z]*)/y;

const BLANK = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;
const PLAIN = /[^"'\\\r\n]*/y;
/** It fails on the relaxed form, which is then parsed at once. */
const UP_TO_BRACKET = /[^[\]"'/]*(?:"[^"\\\n]*(?:\\.[^"\\\n]*)*"[^[\]"'/]*)*[[\]]/y;
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.])/iy;
const WORD = /[\w$\u00c0-\u1fff\u3040-\uffef]+/y;
const DECLARATION = /(?:var|let|const)\s+[\w$]+\s*=/y;
const CODE_ESCAPE = /u([\da-fA-F]{4})|x([\da-fA-F]{2})|u\{(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}/y;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', 0: '\0' };
const UNQUOTED_XPATH = '// starts a comment. An XPath goes in quotes.';
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Reads JSON and its relaxed form, in a template file or in a filter's arguments. */
export class SyntaxReader {
  constructor(
    private readonly text: string,
    private readonly place: (offset: number) => ReturnType<Place>,
    private readonly code: ErrorCode,
    public at = 0,
  ) {}

  fail(message: string, hint?: string, at = this.at): never {
    throw new JtxError(this.code, message, { ...this.place(at), hint });
  }

  /** Skips blanks and comments, then takes a match of the sticky `pattern` if there is one. */
  take(pattern: RegExp): RegExpExecArray | null {
    this.peek();
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  peek(): string | undefined {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\n') this.at++;
    const next = this.text[this.at];
    if (next === undefined || (next > ' ' && next <= '~' && next !== '/')) return next;
    BLANK.lastIndex = this.at;
    BLANK.test(this.text);
    this.at = BLANK.lastIndex;
    return this.text[this.at];
  }

  skip(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  expected(what: string): never {
    const found = this.peek();
    let hint = what === 'a value' ? 'Text and selectors go in quotes.' : undefined;
    if (/[“”‘’]/.test(found ?? '')) hint = 'Use straight quotes.';
    else if (found === undefined && /[[:,]\s*\/\/\S.*\s*$/.test(this.text.slice(-1000))) hint = UNQUOTED_XPATH;
    this.fail(`expected ${what}, but found ${found === undefined ? 'the end' : JSON.stringify(found)}`, hint);
  }

  /** Items separated by commas, up to and including `close`. */
  sequence<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.skip(close)) {
      items.push(item());
      if (!this.skip(',') && this.peek() !== close) this.expected(`"," or "${close}"`);
    }
    return items;
  }

  value(depth = 0): Syntax {
    if (depth > MAX_NESTING) this.fail(`the template passes the nesting limit of ${MAX_NESTING} levels`);
    this.peek();
    const start = this.at;
    const syntax = this.bareValue(depth);
    syntax.span = [start, this.at];
    return syntax;
  }

  private bareValue(depth: number): Syntax {
    const start = this.at;
    const place: Place = (offset = 0) => this.place(start + offset);
    if (this.skip('[')) return { kind: 'list', items: this.sequence(']', () => this.value(depth + 1)), place };
    if (this.skip('{')) return { kind: 'object', members: this.members(depth), place };
    const first = this.text[start];
    if (first === '"' || first === "'") return this.string();
    if (first === '/') {
      if (this.text[start + 1] === '*') this.fail('this comment is not closed', 'End it with */.');
      const [, source = '', flags = ''] =
        this.take(REGEX_LITERAL) ?? this.fail('this regex is not closed', 'End it with /. An XPath goes in quotes.');
      return { kind: 'regex', source, flags, place };
    }
    const number = this.take(NUMBER);
    if (number) return { kind: 'scalar', value: numberAsSpelt(number[0]), place };
    const [word] = this.take(WORD) ?? this.expected('a value');
    const value = WORDS.get(word);
    if (value !== undefined) return { kind: 'scalar', value, place };
    return this.fail(`expected a value, but found ${word}`, 'Put it in quotes: a template is data, not code.', start);
  }

  private members(depth: number): Member[] {
    const seen = new Set<string>();
    return this.sequence('}', () => {
      const first = this.peek();
      const start = this.at;
      const key: StringSyntax =
        first === '"' || first === "'"
          ? this.string()
          : { kind: 'string', value: (this.take(WORD) ?? this.expected('a key'))[0], place: () => this.place(start) };
      if (seen.has(key.value)) this.fail(`the key "${key.value}" is repeated`, 'Rename or remove one.', start);
      seen.add(key.value);
      if (!this.skip(':')) this.expected('":"');
      return { key, value: (depth === 0 && key.value === '$tests' && this.deferredList()) || this.value(depth + 1) };
    });
  }

  /** A list that is parsed only if it is looked into. Tests are most of a file, and most runs have no use for them. */
  private deferredList(): Syntax | undefined {
    if (this.peek() !== '[') return undefined;
    const start = this.at;
    UP_TO_BRACKET.lastIndex = start;
    for (let depth = 0; UP_TO_BRACKET.test(this.text); ) {
      depth += this.text[UP_TO_BRACKET.lastIndex - 1] === '[' ? 1 : -1;
      if (depth > 0) continue;
      this.at = UP_TO_BRACKET.lastIndex;
      const reader = (): SyntaxReader => new SyntaxReader(this.text, this.place, this.code, start);
      return {
        kind: 'list',
        span: [start, this.at],
        place: () => this.place(start),
        get items() {
          return itemsOf(reader().value(1), '$tests');
        },
      };
    }
    return undefined;
  }

  private string(): StringSyntax {
    const start = this.at++;
    // After each escape: how much of the value there is, and how much of the text that took.
    const marks: [inValue: number, inText: number][] = [[0, this.at]];
    let value = '';
    for (;;) {
      PLAIN.lastIndex = this.at;
      value += (PLAIN.exec(this.text) as RegExpExecArray)[0];
      this.at = PLAIN.lastIndex + 1;
      const char = this.text[this.at - 1];
      if (char === this.text[start]) break;
      if (char === undefined || char === '\n' || char === '\r') {
        this.fail('this string is not closed', 'End it on the same line; write a line break as \\n.', start);
      }
      value += char === '\\' ? this.escape() : char;
      marks.push([value.length, this.at]);
    }
    const place: Place = (offset) => {
      if (offset === undefined) return this.place(start);
      const [inValue, inText] = marks.findLast(([length]) => length <= offset) ?? [offset, start];
      return this.place(inText + Math.min(offset, value.length) - inValue);
    };
    return { kind: 'string', value, place };
  }

  private escape(): string {
    CODE_ESCAPE.lastIndex = this.at;
    const code = 'ux'.includes(this.text[this.at] as string) && CODE_ESCAPE.exec(this.text);
    if (code) {
      this.at = CODE_ESCAPE.lastIndex;
      return String.fromCodePoint(Number.parseInt(code[1] ?? code[2] ?? code[3] ?? '', 16));
    }
    const char = this.text[this.at++] ?? '';
    if (['"', "'", '\\', '/'].includes(char)) return char;
    if (char === '=') return '\\=';
    // JavaScript would drop the backslash, and "\d" would quietly match the letter d.
    const hint = `Double the backslash (\\\\${char}), or write a regex without quotes: /\\${char}/.`;
    return ESCAPES[char] ?? this.fail(`\\${char} is not an escape in a string`, hint, this.at - 2);
  }
}

export function parseTemplate(text: string, file?: string): Syntax {
  const place = (offset: number): ReturnType<Place> => {
    const lines = text.replace(/\r(?!\n)/g, '\n');
    return { location: { file, ...positionAt(lines, offset) }, excerpt: excerptAt(lines, offset) };
  };
  const reader = new SyntaxReader(text, place, 'TEMPLATE_SYNTAX');
  if (reader.peek() === undefined)
    reader.fail(
      'the template is empty',
      /^\/\/\S/.test(text) ? UNQUOTED_XPATH : 'Draft one from a sample with jtx infer.',
    );
  if (!'[{'.includes(reader.peek() as string)) reader.take(DECLARATION);
  const syntax = reader.value();
  reader.skip(';');
  if (reader.peek() !== undefined) reader.expected('the end of the template');
  return syntax;
}
