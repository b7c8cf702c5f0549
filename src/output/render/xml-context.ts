import { escapeXml } from '../../sources/xml/write.js';

/** Where in the XML the output has got to, which decides how a value must be written to read back unchanged. */
export type XmlContext = 'text' | 'tag' | 'double quotes' | 'single quotes' | 'cdata' | 'comment';

const EXITS: Record<XmlContext, RegExp> = {
  text: /<!\[CDATA\[|<!--|</g,
  // The declarations in a DOCTYPE's brackets are tags of their own.
  tag: /["'>[]/g,
  'double quotes': /"/g,
  'single quotes': /'/g,
  cdata: /\]\]>/g,
  comment: /-->/g,
};

const ENTRIES: Partial<Record<string, XmlContext>> = {
  '<![CDATA[': 'cdata',
  '<!--': 'comment',
  '<': 'tag',
  '"': 'double quotes',
  "'": 'single quotes',
};

export function contextAfter(start: XmlContext, markup: string): XmlContext {
  let context = start;
  for (let at = 0; ; ) {
    const exit = EXITS[context];
    exit.lastIndex = at;
    const match = exit.exec(markup);
    if (!match) return context;
    at = exit.lastIndex;
    context = context.endsWith('quotes') ? 'tag' : (ENTRIES[match[0]] ?? 'text');
  }
}

const REOPEN = ']]><![CDATA[';

export function escapeIn(context: XmlContext, text: string): string {
  if (context === 'text') return escapeXml(text, /[&<>"'\r]/g);
  if (context === 'comment') return text.replace(/-(?=-|$)/g, '- ').replace(/^[->]/, ' $&');
  if (context !== 'cdata') return escapeXml(text, /[&<>"'\t\n\r]/g);
  // A `]]>` could also be made from the value's edge and what stands beside it.
  return text.replace(/(?<=\]\]|^\]?)(?=>)|(?<=\])$/g, REOPEN).replaceAll('\r', ']]>&#13;<![CDATA[');
}
