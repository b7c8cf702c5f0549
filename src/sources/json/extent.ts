import { checkMemory, checkRoomForText, MAX_DOCUMENT, MAX_NESTING, tooLarge } from '../../base/limits.js';
import type { Position } from '../../base/position.js';

const SCALAR_END = /[\s[\]{}",:]|$/g;

/** Gathers the text of one value as it arrives. Only its end is found here; the parser judges the rest. */
export class Extent {
  text = '';
  deepest: number;
  /** False only if `JSON.parse` is sure to lose nothing of the text. */
  isInDoubt = false;
  /** In the last piece, the end of the last comma between the value's own items; -1 if there was none. */
  private afterComma = -1;
  /** In the last piece, the end of the last number or key that `JSON.parse` might change; -1 if there was none. */
  private lastDoubt = -1;
  private depth = 0;
  private containers = 0;
  private inString = false;
  private escaped = false;
  private readonly isBare: boolean;

  /** `outer` is how many lists and objects enclose the value. */
  constructor(
    first: string,
    public start: Position,
    readonly outer = 0,
  ) {
    this.isBare = first !== '{' && first !== '[' && first !== '"';
    this.deepest = outer;
  }

  /** Gives the end of the value; -1 if it is not in this piece. With `stopsAtItem`, a comma between its items ends it. */
  write(piece: string, from: number, stopsAtItem = false): number {
    const end = this.isBare ? bareEnd(piece, this.text === '' ? from + 1 : from) : this.scan(piece, from, stopsAtItem);
    const to = end === -1 ? piece.length : end;
    if (this.text.length + to - from > MAX_DOCUMENT) throw tooLarge('a JSON value', MAX_DOCUMENT, this.start);
    this.text += piece.slice(from, to);
    return end;
  }

  /** The text, for parsing. That cannot be stopped halfway, so what a large value will take is estimated first. */
  whole(): string {
    if (this.text.length > 1e6) checkMemory(2 * this.text.length + 56 * this.containers);
    // With so few lists and objects, it may be nearly all one string.
    if (this.containers < 100) checkRoomForText(this.text.length);
    return this.text;
  }

  /** Takes away the text of the items that `piece` has completed. It is the last piece, as far as that was read. */
  takeItems(piece: string): string {
    if (this.afterComma === -1) return '';
    const rest = piece.slice(this.afterComma);
    const items = this.whole().slice(0, this.text.length - rest.length);
    this.text = rest;
    this.containers = 0;
    this.isInDoubt = this.lastDoubt >= this.afterComma;
    return items;
  }

  /** A plain fault ends the value early. */
  private scan(piece: string, from: number, stopsAtItem: boolean): number {
    let { depth, deepest, inString, containers } = this;
    const { outer } = this;
    const { length } = piece;
    let afterComma = -1;
    let doubt = -1;
    let mayBeIndex = false;
    let end = -1;
    let at = this.escaped ? from + 1 : from;
    while (at < length && end === -1) {
      let code = piece.charCodeAt(at++);
      if (inString) {
        while (code > 34 && code !== 92 && at < length) code = piece.charCodeAt(at++);
        if (code === 92) at++;
        else if (code === 34) {
          inString = false;
          if (depth === 0) end = at;
        } else if (code === 10) end = at;
      } else if (code === 34) {
        inString = true;
        const first = at < length ? piece.charCodeAt(at) : 92;
        mayBeIndex = (first >= 48 && first <= 57) || first === 92;
      } else if (code === 58) {
        if (mayBeIndex) doubt = at;
      } else if (code === 44) {
        mayBeIndex = false;
        if (depth === 1) afterComma = at;
        if (depth === 1 && stopsAtItem) end = at;
      } else if (code >= 45 && code <= 57) {
        const first = at - 1;
        let hasPoint = false;
        for (; at < length; at++) {
          code = piece.charCodeAt(at);
          if (code === 46) hasPoint = true;
          else if (code < 48 || code > 57) break;
        }
        if (at === length || (code | 32) === 101 || !isPlainNumber(piece, first, at, hasPoint)) doubt = at;
      } else if (code === 123 || code === 91) {
        containers++;
        if (++depth + outer > deepest) deepest = depth + outer;
        if (deepest > MAX_NESTING) end = at;
      } else if ((code === 125 || code === 93) && --depth === 0) end = at;
    }
    if (mayBeIndex && end === -1) doubt = length;
    this.lastDoubt = doubt;
    this.isInDoubt ||= doubt !== -1;
    this.escaped = at > length;
    this.afterComma = afterComma;
    this.containers = containers;
    this.depth = depth;
    this.deepest = deepest;
    this.inString = inString;
    return end;
  }
}

/** Whether a number with no exponent is sure to be written again as it is spelt. */
function isPlainNumber(text: string, from: number, to: number, hasPoint: boolean): boolean {
  if (to - from > 15) return false;
  const endsInZero = text.charCodeAt(to - 1) === 48;
  if (!hasPoint) return !(endsInZero && to - from === 2 && text.charCodeAt(from) === 45);
  return !endsInZero && (to - from < 9 || !text.slice(from, to).includes('.000000'));
}

function bareEnd(piece: string, from: number): number {
  SCALAR_END.lastIndex = from;
  const { index } = SCALAR_END.exec(piece) as RegExpExecArray;
  return index === piece.length ? -1 : index;
}
