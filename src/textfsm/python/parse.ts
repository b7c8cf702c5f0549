import { Cursor } from './cursor.js';
import { type Parsed, type Part, widthOf } from './tree.js';

const MAX_DEPTH = 200;
const EDGES = { A: 'start', Z: 'end', b: 'word', B: 'not word', '^': 'start', $: 'end' } as const;
const NOTHING: Part = { kind: 'sequence', parts: [] };

class Parser extends Cursor {
  private readonly names = new Map<string, number>();
  private readonly closed = new Map<number, Part>();
  private readonly conditions: [index: number, at: number][] = [];
  private groupCount = 0;
  private depth = 0;

  whole(): Parsed {
    // Before Python 3.11 such flags could stand after the ^ that a rule must start with.
    this.flags = /^(?:\(\?P<\w+>|[\^(])*\(\?([aimsux]+)\)/.exec(this.text)?.[1] ?? '';
    const root = this.choice();
    if (!this.isAtEnd) this.fail('this ) closes nothing');
    for (const [index, at] of this.conditions)
      if (index < 1 || index > this.groupCount) this.fail('there is no such group', at);
    return { root, names: this.names, groupCount: this.groupCount };
  }

  private choice(): Part {
    const parts = [this.sequence()];
    while (this.skip('|')) parts.push(this.sequence());
    return parts.length === 1 ? (parts[0] as Part) : { kind: 'choice', parts };
  }

  private sequence(): Part {
    const parts: Part[] = [];
    let mayRepeat = false;
    while (!this.isAtEnd && !'|)'.includes(this.text[this.at] as string)) {
      const start = this.at;
      if (this.take(/\(\?#[^)]*\)/y) || (this.flags.includes('x') && this.take(/[ \t-\r]+|#.*/y))) continue;
      const count = this.take(/(?:([*+?])|\{(?!\})(\d*)(,(\d*))?\})([?+]?)/y);
      if (!count) {
        const part = this.atom();
        mayRepeat = part !== undefined && (part.kind !== 'edge' || this.text[start] === '(');
        if (part) parts.push(part);
        continue;
      }
      if (!mayRepeat) this.fail('there is nothing here to repeat', start);
      mayRepeat = false;
      const [, mark, least, comma, most, manner] = count;
      const min = mark ? Number(mark === '+') : Number(least);
      const max = mark === '?' ? 1 : mark || (comma && !most) ? Number.POSITIVE_INFINITY : comma ? Number(most) : min;
      if (max < min) this.fail('the least count is more than the most', start);
      const repeat: Part = { kind: 'repeat', body: parts.pop() as Part, min, max, isLazy: manner === '?' };
      parts.push(manner === '+' ? { kind: 'atomic', body: repeat } : repeat);
    }
    return parts.length === 1 ? (parts[0] as Part) : { kind: 'sequence', parts };
  }

  private atom(): Part | undefined {
    const start = this.at;
    if (this.skip('(')) return this.group(start);
    if (this.skip('[')) return this.characterClass();
    // No line holds a line feed.
    if (this.skip('.')) return this.set([10], true);
    const edge = this.take(/[$^]|\\[AZbB]/y)?.[0].at(-1) as keyof typeof EDGES | undefined;
    if (edge) return { kind: 'edge', edge: EDGES[edge], isAscii: this.flags.includes('a') };
    const number = this.take(/\\(?![0-7]{3})([1-9]\d?)/y)?.[1];
    return number ? this.backreference(Number(number), start) : this.set([this.character()]);
  }

  private backreference(index: number | undefined, at: number): Part {
    const body = this.closed.get(index ?? 0);
    if (index === undefined || !body) this.fail('no such group has ended before this', at);
    return { kind: 'backreference', index, ignoresCase: this.flags.includes('i'), width: widthOf(body) };
  }

  private body(start: number): Part {
    if (++this.depth > MAX_DEPTH) this.fail(`it passes the nesting limit of ${MAX_DEPTH} levels`, start);
    const body = this.choice();
    if (!this.skip(')')) this.fail('this ( is never closed', start);
    this.depth--;
    return body;
  }

  private capture(start: number, name?: string): Part {
    const index = ++this.groupCount;
    if (name !== undefined) {
      if (!/^[\p{XID_Start}_]\p{XID_Continue}*$/u.test(name)) this.fail(`a group cannot be called "${name}"`, start);
      if (this.names.has(name)) this.fail(`${name} is captured twice`, start);
      this.names.set(name, index);
    }
    const body = this.body(start);
    this.closed.set(index, body);
    return { kind: 'group', body, index };
  }

  /** Undefined for flags that hold for the whole regex. */
  private group(start: number): Part | undefined {
    if (!this.skip('?')) return this.capture(start);
    const [, name, referred] = this.take(/P<([^>]*)>|P=([^)]*)\)/y) ?? [];
    if (name !== undefined) return this.capture(start, name);
    if (referred !== undefined) return this.backreference(this.names.get(referred), start);
    if (this.skip('>')) return { kind: 'atomic', body: this.body(start) };
    const [, behind, sense] = this.take(/(<?)([=!])/y) ?? [];
    if (sense) {
      const body = this.body(start);
      const [min, max] = widthOf(body);
      if (behind && min !== max) this.fail('a lookbehind must have one width', start);
      return { kind: 'look', body, isNegated: sense === '!', behind: behind ? min : undefined };
    }
    const asked = this.take(/\((\w+)\)/y)?.[1];
    if (asked) return this.condition(this.names.get(asked) ?? (Number(asked) || 0), start);
    const [, on = '', off = '', end] =
      this.take(/([aimsux]*)(?:-([imsx]+))?([:)])/y) ?? this.fail('Python has no such group', start);
    if (end === ')') {
      if (on === '' || off || [...on].some((flag) => !this.flags.includes(flag)))
        this.fail('flags for the whole regex must stand first', start);
      return undefined;
    }
    const outer = this.flags;
    this.flags = [...outer].filter((flag) => !off.includes(flag) && !(flag === 'a' && on.includes('u'))).join('') + on;
    const body = this.body(start);
    this.flags = outer;
    return body;
  }

  private condition(index: number, start: number): Part {
    this.conditions.push([index, start]);
    const parts: [Part, Part] = [this.sequence(), this.skip('|') ? this.sequence() : NOTHING];
    if (!this.skip(')')) this.fail('a condition has one or two branches', start);
    return { kind: 'condition', index, parts };
  }
}

/** Throws a RegexFault. */
export const parseRegex = (text: string): Parsed => new Parser(text).whole();
