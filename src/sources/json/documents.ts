import { JtxError } from '../../base/errors.js';
import { checkMemory, MAX_DOCUMENT, MAX_NESTING, tooLarge } from '../../base/limits.js';
import { type Position, positionAt, START } from '../../base/position.js';
import type { Value } from '../../base/value.js';
import { JsonParser } from './parse.js';

export interface JsonDocument {
  value: Value;
  text: string;
  start: Position;
}

/**
 * Finds, or errs towards finding, what `JSON.parse` would change: a key that starts with a digit, and a number that
 * is long, has an exponent or a last decimal of 0, or is -0 or tiny.
 */
const FRAGILE =
  /"(?:\d+|\d*\\u003[^"]*)"\s*:|[:,[]\s*(?:-?(?:[\d.]{16}|\d+(?:\.\d*0\s*[,\]}]|(?:\.\d+)?[eE][-+\d]|\.0{6}))|-0\s*[,\]}])/;
const SCALAR_END = /[\s[\]{}",:]|$/g;

export function parseJson(text: string, start: Position, depth = Number.POSITIVE_INFINITY): Value {
  if (depth > 0 && depth <= MAX_NESTING && !FRAGILE.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      // The slower parser says what is wrong, and where.
    }
  }
  return new JsonParser(text, start).document();
}

/** Cuts a text into its JSON values as it arrives. Only their extent is found here; the parser judges the rest. */
export class JsonDocuments {
  private done: JsonDocument[] = [];
  private count = 0;
  private position = START;
  /** The value that is being read: its text so far, and the scan's state at the end of that. */
  private open?: { text: string; start: Position; isBare: boolean };
  private depth = 0;
  private deepest = 0;
  private containers = 0;
  private inString = false;
  private escaped = false;

  take(): JsonDocument[] {
    const { done } = this;
    this.done = [];
    return done;
  }

  write(piece: string): void {
    for (let at = 0; at < piece.length; ) {
      const from = this.open ? at : this.skipBlanks(piece, at);
      if (from === piece.length) return;
      const fresh = !this.open;
      this.open ??= { text: '', start: this.position, isBare: !'[{"'.includes(piece[from] as string) };
      const end = this.open.isBare ? bareEnd(piece, fresh ? from + 1 : from) : this.scan(piece, from);
      at = end === -1 ? piece.length : end;
      if (this.open.text.length + at - from > MAX_DOCUMENT)
        throw tooLarge('a JSON value', MAX_DOCUMENT, this.open.start);
      this.open.text += piece.slice(from, at);
      if (end !== -1) this.finish();
    }
  }

  end(mayBeEmpty: boolean): void {
    if (this.open) this.finish();
    if (this.count === 0 && !mayBeEmpty) {
      throw new JtxError('INPUT_EMPTY', 'the input is empty, and JSON was expected', {
        hint: 'Check the file, or the command before this one. With --slurp, no values make an empty list.',
      });
    }
  }

  private skipBlanks(piece: string, from: number): number {
    let at = from;
    let { line, column } = this.position;
    for (; at < piece.length; at++, column++) {
      const code = piece.charCodeAt(at);
      if (code === 10) {
        line++;
        column = 0;
      } else if (code !== 32 && code !== 9 && code !== 13 && code !== 0xfeff && code !== 0x1e && code !== 0x1a) break;
    }
    this.position = { line, column };
    return at;
  }

  /** The end of the open list, object or string; -1 if it is not in this piece. A plain fault ends it early. */
  private scan(piece: string, from: number): number {
    let { depth, deepest, inString } = this;
    let end = -1;
    let at = this.escaped ? from + 1 : from;
    while (at < piece.length && end === -1) {
      const code = piece.charCodeAt(at++);
      if (inString) {
        if (code === 92) at++;
        else if (code === 34) {
          inString = false;
          if (depth === 0) end = at;
        } else if (code === 10) end = at;
      } else if (code === 34) inString = true;
      else if (code === 123 || code === 91) {
        this.containers++;
        if (++depth > deepest) deepest = depth;
        if (depth > MAX_NESTING) end = at;
      } else if ((code === 125 || code === 93) && --depth === 0) end = at;
    }
    this.escaped = at > piece.length;
    this.depth = depth;
    this.deepest = deepest;
    this.inString = inString;
    return end;
  }

  private finish(): void {
    const { text, start } = this.open as NonNullable<typeof this.open>;
    this.open = undefined;
    // Parsing cannot be stopped halfway, so what a large value will take is estimated first.
    if (text.length > 1e6) checkMemory(2 * text.length + 56 * this.containers);
    this.done.push({ value: parseJson(text, start, this.deepest), text, start });
    this.count++;
    this.position = positionAt(text, text.length, start);
    this.deepest = 0;
    this.containers = 0;
  }
}

function bareEnd(piece: string, from: number): number {
  SCALAR_END.lastIndex = from;
  const { index } = SCALAR_END.exec(piece) as RegExpExecArray;
  return index === piece.length ? -1 : index;
}
