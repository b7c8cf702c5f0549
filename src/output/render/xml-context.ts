import { JtxError } from '../../base/errors.js';
import { escapeXml } from '../../base/xml-text.js';

type Quoted = `${'attribute' | 'pseudo-attribute' | 'entity' | 'identifier'} ${'"' | "'"}`;
type XmlRegion = 'text' | 'tag' | 'cdata' | 'comment' | 'instruction' | 'declaration' | 'external' | Quoted;

/** Where in the XML the output has got to, which decides how a value must be written to read back unchanged. */
export interface XmlContext {
  place: XmlRegion;
  /** The end of the output, if what follows could make a delimiter of it. */
  pending: string;
}

interface RegionExits {
  /** Has a group for each of `next`. */
  exits: RegExp;
  next: XmlRegion[];
  unfinished: RegExp | undefined;
  /** Shared, so that contexts can mostly be compared by identity. */
  settled: XmlContext;
}

function rule(
  place: XmlRegion,
  exits: Partial<Record<XmlRegion, RegExp>>,
  unfinished?: RegExp,
): [XmlRegion, RegionExits] {
  const groups = Object.values(exits).map(({ source }) => `(${source})`);
  const next = Object.keys(exits) as XmlRegion[];
  return [place, { exits: new RegExp(groups.join('|'), 'g'), next, unfinished, settled: { place, pending: '' } }];
}

const RULES = Object.fromEntries([
  rule(
    'text',
    {
      cdata: /<!\[CDATA\[/,
      comment: /<!--/,
      instruction: /<\?/,
      declaration: /<!(?!-?$|\[[CDAT]{0,5}$)/,
      tag: /<(?!!|$)/,
    },
    /<.*$/,
  ),
  rule('tag', { 'attribute "': /"/, "attribute '": /'/, text: />/ }),
  rule('cdata', { text: /\]\]>/ }, /\]\]?$/),
  rule('comment', { text: /-->/ }, /--?$/),
  rule('instruction', { text: /\?>/, 'pseudo-attribute "': /=\s*"/, "pseudo-attribute '": /=\s*'/ }, /(?:\?|=\s*)$/),
  // What stands in a DOCTYPE's brackets is declarations, comments and instructions, as in text.
  rule(
    'declaration',
    { 'entity "': /"/, "entity '": /'/, text: /[>[]/, external: /\s(?:SYSTEM|PUBLIC)\s/ },
    /\s[A-Z]{0,6}$/,
  ),
  rule('external', { 'identifier "': /"/, "identifier '": /'/, text: /[>[]/ }),
  ...(['"', "'"] as const).flatMap((quote) => [
    rule(`attribute ${quote}`, { tag: new RegExp(quote) }),
    rule(`pseudo-attribute ${quote}`, { instruction: new RegExp(quote), text: /\?>/ }, /\?$/),
    rule(`entity ${quote}`, { declaration: new RegExp(quote) }),
    rule(`identifier ${quote}`, { external: new RegExp(quote) }),
  ]),
]) as Record<XmlRegion, RegionExits>;

export const IN_TEXT = RULES.text.settled;

export function contextAfter(start: XmlContext, added: string): XmlContext {
  const markup = start.pending + added;
  let place = start.place;
  for (let at = 0; ; ) {
    const { exits, next, unfinished, settled } = RULES[place];
    exits.lastIndex = at;
    const match = exits.exec(markup);
    if (!match) {
      const pending = unfinished?.exec(markup.slice(at))?.[0];
      return pending ? { place, pending } : settled;
    }
    at = exits.lastIndex;
    place = next[match.indexOf(match[0], 1) - 1] as XmlRegion;
  }
}

export const REOPEN = ']]><![CDATA[';

/** No reference is expanded after SYSTEM or PUBLIC, so nothing can be escaped there. */
function identifier(text: string, quote: string): string {
  if (!text.includes(quote)) return text;
  throw new JtxError('VALUE_INVALID', `a SYSTEM or PUBLIC identifier cannot hold the ${quote} that encloses it`, {
    hint: 'Enclose it in the other kind of quote, or percent-encode the value.',
  });
}

export function escapeIn({ place, pending }: XmlContext, text: string): string {
  if (place === 'text' && !pending) return escapeXml(text, /[&<>"'\r]/g);
  if (place === 'comment') return text.replace(/-(?=-|$)/g, '- ').replace(/^[->]/, ' $&');
  if (place === 'instruction') return (pending === '?' && text[0] === '>' ? ' ' : '') + text.replaceAll('?>', '? >');
  if (place.startsWith('identifier')) return identifier(text, place.slice(-1));
  // A `]]>` could also be made from the value's edge and what stands beside it.
  if (place === 'cdata')
    return text.replace(/(?<=\]\]|^\]?)(?=>)|(?<=\])$/g, REOPEN).replaceAll('\r', ']]>&#13;<![CDATA[');
  const escaped = escapeXml(text, /[&<>"'\t\n\r]/g);
  return place.startsWith('entity') ? escaped.replaceAll('%', '&#37;') : escaped;
}
