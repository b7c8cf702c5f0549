import { type AttributeRules, DoctypeReader } from './dtd.js';
import { isDoctypeComplete } from './dtd-tokens.js';
import type { Entities } from './entities.js';
import { Malformed, NAME, Sloppy, SPACE } from './grammar.js';

const pseudoAttribute = (name: string, value: string): string =>
  `${SPACE}+${name}${SPACE}*=${SPACE}*(?<${name}Quote>["'])(?<${name}>${value})\\k<${name}Quote>`;
const DECLARATION = new RegExp(
  `^<\\?xml${pseudoAttribute('version', '1\\.\\d+')}(?:${pseudoAttribute('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${pseudoAttribute('standalone', 'yes|no')})?${SPACE}*\\?>$`,
);

/** UTF-8 and UTF-16 count as one, since neither can be taken for the other without an error. */
function familyOf(encoding = 'utf'): string {
  return /^(?:utf|(?:us-)?ascii)/i.test(encoding) ? 'utf' : encoding.toLowerCase().replace(/[\W_]/g, '');
}

/**
 * Where a DOCTYPE that cannot be read ends, or -1 if that is not known yet. Its brackets and quotes cannot be trusted,
 * so it ends with the last `>` or `]` before the first start tag.
 */
function brokenDoctypeEnd(text: string, start: number, last: boolean): number {
  const orEnd = last ? '' : '|$';
  const literal = (quote: string): string => `${quote}[^${quote}]*(?:${quote}\\s*(?:>${orEnd})${orEnd})`;
  const entity = `<!ENTITY\\s[^"'<>]*(?:${literal('"')}|${literal("'")})`;
  const marks = new RegExp(`<!--.*?(?:-->|$)|<\\?.*?(?:\\?>|$)|(${entity}|[>\\]])|(<${NAME})`, 'gs');
  marks.lastIndex = start;
  let end = -1;
  for (let match = marks.exec(text); match; match = marks.exec(text)) {
    if (match[1]) end = marks.lastIndex;
    else if (match[2]) return end === -1 ? match.index : end;
  }
  return -1;
}

/** Reads the XML declaration and the DOCTYPE, of each document if several were joined. */
export class Prolog {
  rules: AttributeRules = new Map();
  private standalone = false;
  private encoding?: string;

  constructor(
    private readonly entities: Entities,
    private readonly strictNamespaces: boolean,
    private readonly onSkip: (fault: Malformed) => void,
  ) {}

  /** `declaration` stands at `at`. */
  declare(declaration: string, at: number, isFirst: boolean): void {
    const { version, encoding, standalone } = DECLARATION.exec(declaration)?.groups ?? {};
    if (!version) throw new Malformed('invalid XML declaration', at, 'Write <?xml version="1.0" encoding="UTF-8"?>.');
    if (isFirst) this.encoding = encoding;
    else if (familyOf(encoding) !== familyOf(this.encoding)) {
      const message = `this document is in ${encoding ?? 'UTF-8'}, and the first is in ${this.encoding ?? 'UTF-8'}`;
      throw new Malformed(message, at, 'Pass them as separate files.');
    }
    this.forgetDoctype();
    this.standalone = standalone === 'yes';
    this.entities.dialect.isXml11 = version === '1.1';
  }

  /** Gives the offset past the DOCTYPE at `start`, or -1 if it is not all there. */
  doctype(text: string, start: number, last: boolean): number {
    if (!last && !isDoctypeComplete(text, start)) return -1;
    this.forgetDoctype();
    const reader = new DoctypeReader(text, start, this.entities, this.standalone, this.strictNamespaces);
    try {
      const end = reader.read();
      this.rules = reader.rules;
      return end;
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      const end = brokenDoctypeEnd(text, start, last);
      if (end === -1 && last) throw error;
      if (!this.entities.dialect.lenient) throw new Sloppy(error.message, error.at, error.hint);
      this.forgetDoctype();
      if (end !== -1) this.onSkip(new Malformed(error.message, Math.min(error.at, end)));
      return end;
    }
  }

  private forgetDoctype(): void {
    this.entities.clear();
    if (this.rules.size > 0) this.rules = new Map();
  }
}
