// From the places that the library reports to the ranges that an editor marks.
import type { Location } from '../base/errors.js';
import { lineEndFrom, START } from '../base/position.js';
import { Extent } from '../sources/json/extent.js';
import type { Selector } from '../template/check/selector.js';
import type { SourceName } from '../template/check/tree.js';
import { SyntaxReader } from '../template/read/parse.js';
import type { Spot } from '../template/source.js';
import type { Range } from './setup.js';

const MARKUP =
  /<!--[\s\S]*?-->|<!\[CDATA\[[\s\S]*?\]\]>|<\?[\s\S]*?\?>|<(\/?)([^\s<>/!]+)(?:"[^"]*"|'[^']*'|[^<>"'])*>/g;
const NEEDS_NO_END = /^<(?:t[dh]|li|p|d[td]|option)(?:\s[^>]*)?(?<!\/)>/i;
const ATTRIBUTE = /([^\s<>=/]+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|[^\s>]*))?/g;
const TOKEN = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\p{L}\p{N}_$@.-]+|./uy;

export class Ranges {
  private readonly lineStarts = [0];
  private elementEnds?: Map<number, number>;

  constructor(private readonly text: string) {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  offset({ line = 1, column = 1 }: Location): number {
    return Math.min((this.lineStarts[line - 1] ?? this.text.length) + column - 1, this.text.length);
  }

  private restOfLine(location: Location): Range {
    const from = this.offset(location);
    return { from, to: lineEndFrom(this.text, from) };
  }

  /** The word or string at a place. At the end of a line, the last character before it. */
  token(location: Location): Range {
    const from = this.offset(location);
    TOKEN.lastIndex = from;
    if (TOKEN.test(this.text)) return { from, to: TOKEN.lastIndex };
    const to = this.text.slice(0, from).trimEnd().length;
    return { from: Math.max(to - 1, 0), to };
  }

  /** In a template: a selector with its filters, or a record selector with its options. */
  selector({ place, form }: Selector): Range {
    const from = this.offset(place().location ?? {});
    const { span } = form?.argument.span ? form.argument : this.reader(from).value();
    return { from, to: span?.[1] ?? from };
  }

  /** In an input. */
  spot(spot: Partial<Spot>, source: SourceName): Range {
    const from = this.offset(spot);
    const first = this.text[from];
    if (spot.length !== undefined) return { from, to: Math.min(from + spot.length, this.text.length) };
    if (source === 'text') return this.restOfLine(spot);
    if (source === 'json' && first !== undefined) {
      const to = new Extent(first, START).write(this.text, from);
      return { from, to: to === -1 ? this.text.length : to };
    }
    const to = this.elements().get(from);
    if (to === undefined) return this.token(spot);
    return (spot.attribute && this.attribute(spot.attribute, from)) || { from, to };
  }

  private reader(at: number): SyntaxReader {
    return new SyntaxReader(this.text, () => ({}), 'TEMPLATE_SYNTAX', at);
  }

  /** The end of each element, by its start. For one that has no end tag, the end of its start tag or its text. */
  private elements(): Map<number, number> {
    if (this.elementEnds) return this.elementEnds;
    this.elementEnds = new Map();
    const open: { name: string; from: number }[] = [];
    for (const { 0: tag, 1: slash, 2: written, index } of this.text.matchAll(MARKUP)) {
      const name = written?.toLowerCase();
      if (name === undefined) continue;
      const depth = slash ? open.findLastIndex((element) => element.name === name) : -1;
      const from = slash ? (depth === -1 ? undefined : open.splice(depth)[0]?.from) : index;
      const end = index + tag.length;
      const next = !slash && NEEDS_NO_END.test(tag) ? this.text.indexOf('<', end) : end;
      if (from !== undefined) this.elementEnds.set(from, next === -1 ? this.text.length : next);
      if (!slash && !tag.endsWith('/>')) open.push({ name, from: index });
    }
    return this.elementEnds;
  }

  private attribute(name: string, element: number): Range | undefined {
    const [tag = ''] = this.text.slice(element).matchAll(MARKUP).next().value ?? [];
    const found = [...tag.matchAll(ATTRIBUTE)].slice(1);
    const match = found.find((each) => each[1] === name) ?? found.find((each) => each[1]?.toLowerCase() === name);
    return match && { from: element + match.index, to: element + match.index + match[0].length };
  }
}
