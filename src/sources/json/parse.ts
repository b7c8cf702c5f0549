import { JtxError } from '../../base/errors.js';
import { MAX_NESTING, tooDeep } from '../../base/limits.js';
import { numberAsSpelt } from '../../base/number.js';
import { excerptAt, type Position, positionAt } from '../../base/position.js';
import { isAwkwardKey, objectFrom, type Value, type ValueObject } from '../../base/value.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?(?![\d.eE])/y;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const WORD = /true|false|null/y;

export type KeyOrIndex = string | number;

/** A JSON parser for what `JSON.parse` cannot do: keep every digit and every key's place, and say where a fault is. */
export class JsonParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly start: Position,
    /** How many lists and objects enclose the text. */
    private readonly depth = 0,
  ) {}

  document(): Value {
    const value = this.value(this.depth);
    if (this.next() !== undefined) this.expected(this.depth > 0 ? '"," or "}"' : 'the end of the value');
    return value;
  }

  /** Reads items from the second character on, each with its comma or bracket. `into` keeps those before a fault. */
  items(into: Value[]): void {
    this.at = 1;
    for (let more = true; more; ) {
      const item = this.value(this.depth);
      more = this.continues(']') && this.at < this.text.length;
      into.push(item);
    }
  }

  /** The offset of each value in the list or object at `offset`. Of a repeated key, the last counts. */
  offsetsIn(offset: number): Map<KeyOrIndex, number> {
    const offsets = new Map<KeyOrIndex, number>();
    this.at = offset;
    const open = this.next();
    if (open !== '{' && open !== '[') return offsets;
    const close = open === '{' ? '}' : ']';
    this.at++;
    if (this.next() === close) return offsets;
    do {
      const step = open === '{' ? this.key() : offsets.size;
      this.next();
      offsets.set(step, this.at);
      this.value(0);
    } while (this.continues(close));
    return offsets;
  }

  private position(): Position {
    return positionAt(this.text, this.at, this.start);
  }

  private fail(message: string, hint?: string): never {
    throw new JtxError('INPUT_MALFORMED', `malformed JSON: ${message}`, {
      location: this.position(),
      excerpt: excerptAt(this.text, this.at),
      hint,
    });
  }

  expected(what: string): never {
    const found = this.text.slice(this.at, this.at + 20).match(/^(?:\w+|.)/su)?.[0];
    if (found === undefined)
      this.fail(
        `expected ${what}, but the input ends`,
        'It was cut short. If it came from a pipe, check the command before this one.',
      );
    const hint =
      this.at === 0 && this.depth === 0
        ? 'If this is not JSON, use a template for its kind, or pass --from xml or --from text.'
        : 'JSON has double quotes, no comments and no comma before ] or }.';
    this.fail(`expected ${what}, but found ${JSON.stringify(found)}`, hint);
  }

  /** Skips blanks, and gives the next character without taking it. */
  private next(): string | undefined {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 10 || code === 9 || code === 13) code = this.text.charCodeAt(++this.at);
    return this.text[this.at];
  }

  private take(pattern: RegExp): string | undefined {
    const from = this.at;
    pattern.lastIndex = from;
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(from, this.at);
  }

  private value(depth: number): Value {
    const first = this.next();
    if (first === '"') return this.string();
    if (first === '{' || first === '[') {
      if (depth >= MAX_NESTING) throw tooDeep('the JSON', this.position());
      this.at++;
      return first === '{' ? this.object(depth + 1) : this.list(depth + 1);
    }
    const digits = this.take(NUMBER);
    if (digits !== undefined) return numberAsSpelt(digits);
    const word = this.take(WORD) ?? this.expected('a value');
    return word === 'null' ? null : word === 'true';
  }

  /** Takes the comma before another item, or else `close`. */
  private continues(close: string): boolean {
    const mark = this.next();
    if (mark !== ',' && mark !== close) this.expected(`"," or "${close}"`);
    this.at++;
    return mark === ',';
  }

  private list(depth: number): Value[] {
    const items: Value[] = [];
    if (this.next() === ']') this.at++;
    else {
      do items.push(this.value(depth));
      while (this.continues(']'));
    }
    return items;
  }

  private object(depth: number): ValueObject {
    const object: ValueObject = {};
    let ordered: Map<string, Value> | undefined;
    if (this.next() === '}') this.at++;
    else {
      do {
        const key = this.key();
        if (!ordered && isAwkwardKey(key)) ordered = new Map(Object.entries(object));
        if (ordered) ordered.set(key, this.value(depth));
        else object[key] = this.value(depth);
      } while (this.continues('}'));
    }
    return ordered ? objectFrom(ordered) : object;
  }

  private key(): string {
    if (this.next() !== '"') this.expected('a key in double quotes');
    const key = this.string();
    if (this.next() !== ':') this.expected('":"');
    this.at++;
    return key;
  }

  private string(): string {
    const { text } = this;
    const open = this.at;
    let escaped = false;
    for (let at = open + 1; ; at++) {
      const code = text.charCodeAt(at);
      if (code === 34) {
        this.at = at + 1;
        return escaped ? JSON.parse(text.slice(open, at + 1)) : text.slice(open + 1, at);
      }
      if (code === 92) {
        escaped = true;
        this.at = ++at;
        if (this.take(ESCAPE) === undefined)
          this.fail('invalid escape in a string', 'A backslash itself is written \\\\.');
      } else if (!(code >= 32)) {
        this.at = at;
        if (at >= text.length) this.expected('a closing quote');
        this.fail(
          'a string holds a line break or a control character',
          'Close the string, or write the character as an escape such as \\n.',
        );
      }
    }
  }
}
