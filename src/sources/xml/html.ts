import type { DefaultTreeAdapterMap, DefaultTreeAdapterTypes as Html } from 'parse5';
import { JtxError } from '../../base/errors.js';
import { checkMemory, MAX_DOCUMENT, MAX_NESTING, tooDeep, tooLarge } from '../../base/limits.js';
import { type Position, START } from '../../base/position.js';
import { load } from '../../platform/load.js';
import type { XmlHandler } from './read/markup.js';
import { type Names, ROOT_BINDINGS } from './read/names.js';
import type { StartTag } from './read/tag.js';

/** About what parse5's nodes take for a page of short tags. */
const BYTES_PER_CHARACTER = 100;

const NO_RULES: StartTag['rules'] = new Map();

/** The content of a `template` is no part of the page, unless it is a declared shadow root, which a browser shows. */
const isShadowRoot = (node: Html.ParentNode): node is Html.Template =>
  'content' in node &&
  node.attrs.some(({ name, value }) => name === 'shadowrootmode' && /^(?:open|closed)$/i.test(value));

/** Parses a page as a browser with scripts off does, and hands it on as XML with lower-case names and no namespaces. */
export class HtmlScanner {
  /** `parse` takes a page in one go, and could not be stopped before it fills the memory. */
  private readonly parser = new (load('parse5').Parser)<DefaultTreeAdapterMap>({
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
  });
  private length = 0;
  private hasContent = false;

  constructor(
    private readonly handler: XmlHandler,
    private readonly names: Names,
  ) {}

  write(piece: string): void {
    this.length += piece.length;
    if (this.length > MAX_DOCUMENT) throw tooLarge('an HTML page', MAX_DOCUMENT);
    this.hasContent ||= /\S/.test(piece);
    checkMemory(BYTES_PER_CHARACTER * piece.length);
    this.parser.tokenizer.write(piece, false);
  }

  end(): void {
    if (!this.hasContent)
      throw new JtxError('INPUT_EMPTY', 'the input is empty', {
        hint: 'Check the command that should have written it.',
      });
    this.parser.tokenizer.write('', true);
    this.children(this.parser.document, START, 0);
  }

  /** An element that the page only implies is put where its parent is. */
  private children(parent: Html.ParentNode, outer: Position, depth: number): void {
    const { handler, names } = this;
    if (depth > MAX_NESTING) throw tooDeep('the HTML', outer);
    for (const node of (isShadowRoot(parent) ? parent.content : parent).childNodes) {
      checkMemory();
      if ('tagName' in node) {
        const { startLine: line = outer.line, startCol: column = outer.column } = node.sourceCodeLocation ?? {};
        const written = node.attrs.map(({ prefix, name }) => (prefix ? `${prefix}:${name}` : name).toLowerCase());
        handler.open({
          name: names.plain(node.tagName.toLowerCase()),
          line,
          column,
          bindings: ROOT_BINDINGS,
          rules: NO_RULES,
          count: written.length,
          attributes: written.map((name) => names.spelling(name)),
          values: node.attrs.map(({ value }) => value),
          hasSpans: false,
          spans: [],
          attributeName: (index) => names.plain(written[index] as string),
        });
        this.children(node, { line, column }, depth + 1);
        handler.close();
      } else if ('data' in node) handler.comment(node.data);
      else if ('value' in node && handler.wantsText) handler.text(node.value);
    }
  }
}
