import type { Codes } from './codes.js';
import { isName, XML_NAMESPACE } from './grammar.js';

/** The name of an element, an attribute or a processing instruction. Equal names are one object. */
export interface Name {
  id: number;
  written: string;
  prefix: string;
  local: string;
  uri: string;
  /** What a selector with no prefix calls it: `local` if its prefix is bound to the default namespace, else `written`. */
  plain: string;
}

/** The URI of each prefix in scope; the default namespace is under `''`. */
export type Bindings = ReadonlyMap<string, string>;

export const ROOT_BINDINGS: Bindings = new Map([['xml', XML_NAMESPACE]]);

/** A name as it is written, before its prefix is looked up. */
export interface Spelling {
  written: string;
  codes: number[];
  /** Once the direct reader has met it: its length in UTF-8, and by how much that passes its length in code units. */
  size: number;
  surplus: number;
  /** Those bytes four at a time, the last with a mask of the bytes that count. */
  words: number[];
  lastWord: number;
  lastMask: number;
  /** The name that came next the last time. */
  follower: Spelling | undefined;
  prefix: string;
  local: string;
  /** For `xmlns` and `xmlns:p`, the prefix that it binds. */
  binds: string | undefined;
  /** The last tag that had an attribute of this name. */
  lastTag: number;
  resolvedIn: Bindings | undefined;
  resolved: Name | undefined;
  byUri: Map<string, Name>;
}

const CACHE_SIZE = 1 << 12;

/** V8 keeps one copy of each property key, so this string compares by identity and holds on to no input. */
export function intern(text: string): string {
  return Object.keys({ [text]: true })[0] as string;
}

/** The names of one document. */
export class Names {
  readonly byId: Name[] = [{ id: 0, written: '', prefix: '', local: '', uri: '', plain: '' }];
  private readonly spellings = new Map<string, Spelling>();
  private readonly plainNames = new Map<string, Name>();
  private readonly recent: (Spelling | undefined)[] = new Array(CACHE_SIZE).fill(undefined);

  /** The spelling of `text` from `start` to `end`, found without making a string. Undefined if it is not a name. */
  at(text: string, codes: Codes, start: number, end: number, hash: number): Spelling | undefined {
    const slot = hash & (CACHE_SIZE - 1);
    const known = this.recent[slot];
    if (known !== undefined && known.codes.length === end - start) {
      let at = start;
      while (at < end && codes[at] === known.codes[at - start]) at++;
      if (at === end) return known;
    }
    const written = text.slice(start, end);
    const spelling = this.spellings.get(written) ?? (isName(written) ? this.spelling(written) : undefined);
    this.recent[slot] = spelling;
    return spelling;
  }

  spelling(text: string): Spelling {
    const known = this.spellings.get(text);
    if (known) return known;
    const written = intern(text);
    const colon = written.indexOf(':');
    const prefix = colon > 0 ? intern(written.slice(0, colon)) : '';
    const local = colon > 0 ? intern(written.slice(colon + 1)) : written;
    const binds = written === 'xmlns' ? '' : prefix === 'xmlns' ? local : undefined;
    const spelling: Spelling = {
      written,
      codes: Array.from({ length: written.length }, (_, at) => written.charCodeAt(at)),
      size: 0,
      surplus: 0,
      words: [],
      lastWord: 0,
      lastMask: 0,
      follower: undefined,
      prefix,
      local,
      binds,
      lastTag: 0,
      resolvedIn: undefined,
      resolved: undefined,
      byUri: new Map(),
    };
    this.spellings.set(written, spelling);
    return spelling;
  }

  /** A prefix that is not bound gives no namespace. */
  resolve(spelling: Spelling, bindings: Bindings): Name {
    if (spelling.resolvedIn === bindings) return spelling.resolved as Name;
    const uri = bindings.get(spelling.prefix) ?? '';
    const isDefault = uri !== '' && spelling.prefix !== '' && uri === bindings.get('');
    const key = isDefault ? `\0${uri}` : uri;
    let name = spelling.byUri.get(key);
    if (!name) {
      const { written, prefix, local } = spelling;
      name = { id: this.byId.length, written, prefix, local, uri: intern(uri), plain: isDefault ? local : written };
      this.byId.push(name);
      spelling.byUri.set(intern(key), name);
    }
    spelling.resolvedIn = bindings;
    spelling.resolved = name;
    return name;
  }

  /** A name that has no prefix and no namespace, even if it holds a colon. */
  plain(text: string): Name {
    let name = this.plainNames.get(text);
    if (name) return name;
    const spelling = this.spelling(text);
    const { written } = spelling;
    if (spelling.prefix === '') return this.resolve(spelling, ROOT_BINDINGS);
    name = { id: this.byId.length, written, prefix: '', local: written, uri: '', plain: written };
    this.byId.push(name);
    this.plainNames.set(written, name);
    return name;
  }
}
