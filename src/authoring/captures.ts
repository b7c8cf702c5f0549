// Where holes, groups and a table's cells stand. A run keeps no such places, so they are found again, for showing.

import type { Position } from '../base/position.js';
import { parseAttribute } from '../sources/columns.js';
import { compileMatcher, isRegexSelector, type Matcher, optionSelector } from '../sources/text/match/matcher.js';
import { hasHole, holeSpans } from '../sources/text/match/parts.js';
import type { Scope } from '../sources/text/records/attribute.js';
import { locate, type TextRecord } from '../sources/text/records/record.js';
import { FROM_MATCH, type Selector } from '../template/check/selector.js';
import type { Place } from '../template/read/syntax.js';

/** A hole, a group or a cell in the input. */
export interface Capture {
  /** It stands `offset` characters after this. */
  start: Position;
  offset: number;
  text: string;
  /** Which of its selector's holes or columns it is, from 0. */
  index: number;
  name?: string;
}

export const isTextRecord = (node: unknown): node is TextRecord =>
  typeof node === 'object' && node !== null && 'passage' in node;

export const isTextScope = (scope: unknown): scope is Scope =>
  typeof scope === 'object' && scope !== null && 'attributes' in scope;

const IN_REGEX = /\\.|\[(?:\\.|[^\]\\])*\]|\((\?(?!<[^=!]))?|\)/gs;

function groupSpans(text: string): [from: number, to: number][] {
  const spans: [number, number][] = [];
  const open: typeof spans = [];
  for (const { 0: token, 1: capturesNothing, index } of text.matchAll(IN_REGEX)) {
    if (token === ')') open.pop()?.splice(1, 1, index + 1);
    if (token[0] !== '(') continue;
    const span: [number, number] = [index, index];
    open.push(span);
    if (!capturesNothing) spans.push(span);
  }
  return spans;
}

/** A regex or a pattern as it is written. `first` is the index of its first hole among all of its selector's. */
interface Written {
  matcher: Matcher;
  placing: RegExp;
  first: number;
}

/** The regexes and patterns that a selector is made of. */
function matchingParts(selector: Selector): Selector[] {
  const { form, text } = selector;
  if (!form || form.name === FROM_MATCH) return text === '.' || parseAttribute(text) ? [] : [selector];
  if (!['$start', '$indent', '$any'].includes(form.name)) return [];
  const written = form.argument.kind === 'list' ? form.argument.items : [form.argument];
  return written.map((syntax) => optionSelector(selector, syntax, form.name));
}

/** The holes or groups of one text selector. */
export class Holes {
  /** In the template, by index. */
  readonly places: [from: ReturnType<Place>, to: ReturnType<Place>][] = [];
  private readonly written: Written[] = [];

  constructor(selector: Selector) {
    // A separator has no holes, and need not be a valid pattern.
    if (!selector.form && !isRegexSelector(selector) && !hasHole(selector.text)) return;
    for (const part of matchingParts(selector)) {
      const { text, place } = part;
      const matcher = compileMatcher(part);
      this.written.push({ matcher, placing: matcher.regex.placing(), first: this.places.length });
      for (const [from, to] of (matcher.isPattern ? holeSpans : groupSpans)(text))
        this.places.push([place(from), place(to)]);
    }
  }

  /** What a value selector took from a record. */
  inValue(record: TextRecord): Capture[] {
    const [written] = this.written;
    if (!written) return [];
    const { regex } = written.matcher;
    const matches = regex.global ? regex.findAll(record.text) : [regex.find(record.text)];
    const start = locate(record);
    return matches.flatMap((match) =>
      capturesOf(written, match && matchAt(written, record.text, match.index), start, 0),
    );
  }

  /** What a record selector took to make a record. */
  inRecord({ passage, readFrom, values }: TextRecord): Capture[] {
    const offset = readFrom - passage.at;
    for (const written of this.written) {
      const match = matchAt(written, passage.text, offset);
      const found = match && written.matcher.captures(match);
      if (found?.length === values.length && found.every((value, slot) => String(value) === String(values[slot])))
        return capturesOf(written, match, locate({ passage, offset }), offset);
    }
    return [];
  }
}

function matchAt({ placing }: Written, text: string, offset: number): RegExpExecArray | null {
  placing.lastIndex = offset;
  return placing.exec(text);
}

/** `start` is the position of `origin` in the text that was matched. */
function capturesOf(
  { matcher, first }: Written,
  match: RegExpExecArray | null,
  start: Position,
  origin: number,
): Capture[] {
  return (match?.indices ?? []).flatMap((span, group) => {
    const text = match?.[group];
    if (group === 0 || !span || !text) return [];
    const name = [...matcher.slots].findLast(([, slot]) => slot === group)?.[0];
    return { start, offset: span[0] - origin, text, index: first + group - 1, name };
  });
}

const BORDER = /[\s|│┃║]/;

/** The cells of a table's row. Of a cell that goes on in later lines, it is the part on the first. */
export function cellsIn(row: TextRecord): Capture[] {
  const { text, values, columns = [] } = row;
  const start = locate(row);
  let at = 0;
  return columns.flatMap((name, index) => {
    const words = String(values[index] ?? '').match(/\S+/g) ?? [];
    let from: number | undefined;
    for (const word of words) {
      let next = at;
      while (!text.startsWith(word, next) && BORDER.test(text[next] ?? '')) next++;
      if (!text.startsWith(word, next)) break;
      from ??= next;
      at = next + word.length;
    }
    return from === undefined ? [] : { start, offset: from, text: text.slice(from, at), index, name };
  });
}
