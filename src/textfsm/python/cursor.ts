import { type CharSet, RegexFault, type Shorthand } from './tree.js';

const CONTROLS: Partial<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** Reads the characters, escapes and classes of a Python regex. */
export class Cursor {
  at = 0;
  flags = '';

  constructor(readonly text: string) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  fail(message: string, at = this.at): never {
    throw new RegexFault(message, at);
  }

  skip(mark: string): boolean {
    if (!this.text.startsWith(mark, this.at)) return false;
    this.at += mark.length;
    return true;
  }

  /** Takes a match of a sticky regex. */
  take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  set(items: (number | [number, number] | Shorthand)[], isNegated = false): CharSet {
    if (this.flags.includes('a') && this.flags.includes('i'))
      this.fail('the flags a and i together cannot be translated');
    return {
      kind: 'set',
      ranges: items.flatMap((item): [number, number][] =>
        typeof item === 'string' ? [] : [typeof item === 'number' ? [item, item] : item],
      ),
      shorthands: items.filter((item) => typeof item === 'string'),
      isNegated,
      ignoresCase: this.flags.includes('i'),
      isAscii: this.flags.includes('a'),
    };
  }

  /** A character or an escape that stands for one, or for a class of them. */
  character(): number | Shorthand {
    const start = this.at;
    const isEscape = this.skip('\\');
    if (isEscape) {
      const [, hex, octal] = this.take(/(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|([0-7]{1,3})/y) ?? [];
      const code = hex ? Number.parseInt(hex.slice(1), 16) : octal ? Number.parseInt(octal, 8) : undefined;
      if (code !== undefined)
        return code > (hex ? 0x10ffff : 0o377) ? this.fail('this escape is out of range', start) : code;
    }
    const [char] = this.take(/./suy) ?? this.fail('a backslash ends it', start);
    if (!isEscape || !/[A-Za-z\d]/.test(char)) return char.codePointAt(0) as number;
    if (char === 'N') this.fail('\\N{…} cannot be translated, so write the character itself', start);
    return /[dsw]/i.test(char) ? (char as Shorthand) : (CONTROLS[char] ?? this.fail(`\\${char} is no escape`, start));
  }

  /** After its `[`. A `]` that stands first is a member. */
  characterClass(): CharSet {
    const start = this.at - 1;
    const isNegated = this.skip('^');
    const items: Parameters<Cursor['set']>[0] = [];
    while (items.length === 0 || !this.skip(']')) {
      if (this.isAtEnd) this.fail('this [ is never closed', start);
      const at = this.at;
      const first = this.character();
      if (!this.take(/-(?=[^\]])/y)) items.push(first);
      else {
        const last = this.character();
        if (typeof first === 'string' || typeof last === 'string' || last < first) this.fail('this is no range', at);
        items.push([first, last]);
      }
    }
    return this.set(items, isNegated);
  }
}
