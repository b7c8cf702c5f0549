// What a browser shows of an element, as far as the markup says. Style sheets are not read.
import type { Markup } from './markup.js';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const NEVER_SHOWN = names(
  'annotation annotation-xml audio datalist desc head iframe noembed noframes rp script style template title video',
);
const BLOCKS = names(
  'address article aside blockquote br button caption center dd details div dl dt fieldset figcaption figure footer ' +
    'form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol p pre section summary table td textarea th tr ul',
);
const INPUTS_WITHOUT_TEXT = names('checkbox color file hidden image password radio range');
const STRUCK = names('del s strike');
const WORDLESS_CONTENT = names('a img input svg');
const GROUPED_NUMBER = /^\D{0,4}\d{1,3}(?: \d{3})+(?:[.,]\d+)?\D{0,4}$/;
/** A blank that, unlike a newline in the markup, stands for the end of a shown line. */
const BREAK = '\u2028';

/** The value that the `style` attribute gives to a property: the last, or the last that is important. */
function styleOf<Node>(markup: Markup<Node>, element: Node, property: string): string | undefined {
  const style = markup.attribute(element, 'style')?.toLowerCase();
  if (!style?.includes(property)) return undefined;
  const values = style
    .replace(/\/\*.*?(?:\*\/|$)/gs, '')
    .split(';')
    .map((declaration) => declaration.split(':'))
    .flatMap(([name, value]) => (name?.trim() === property && value ? [value] : []));
  return (values.filter((value) => value.includes('!')).at(-1) ?? values.at(-1))?.split('!')[0]?.trim();
}

/** Whether an element takes no room at all. */
export function isHidden<Node>(markup: Markup<Node>, element: Node): boolean {
  if (NEVER_SHOWN.has(markup.name(element) ?? '')) return true;
  const display = styleOf(markup, element, 'display');
  return display ? display === 'none' : markup.attribute(element, 'hidden') !== undefined;
}

/** Whether an element's own text is drawn. One that is not still takes its room. */
export function isVisible<Node>(markup: Markup<Node>, element: Node, isParentVisible: boolean): boolean {
  const visibility = styleOf(markup, element, 'visibility');
  return visibility === 'visible' || (isParentVisible && visibility !== 'hidden' && visibility !== 'collapse');
}

/** The children with one of these names that are not hidden. */
export function shownChildren<Node>(markup: Markup<Node>, parent: Node, ...wanted: string[]): Node[] {
  return markup.children(parent).filter((each) => wanted.includes(markup.name(each) ?? '') && !isHidden(markup, each));
}

function chosenOptions<Node>(markup: Markup<Node>, select: Node): Node[] {
  const options = markup
    .children(select)
    .flatMap((each) => (markup.name(each) === 'optgroup' ? markup.children(each) : [each]))
    .filter((each) => markup.name(each) === 'option');
  const chosen = options.filter((each) => markup.attribute(each, 'selected') !== undefined);
  if (markup.attribute(select, 'multiple') !== undefined) return chosen;
  return chosen.length > 0 ? chosen.slice(-1) : options.slice(0, 1);
}

export interface Shown {
  text: string;
  /** It has no text, and no link, picture or field either. */
  isBlank: boolean;
  /** A raised or lowered digit follows another, so that 10³ reads as 103. */
  joinsDigits: boolean;
  /** A figure that is struck out stands beside one that is not, as an old price does. */
  hasOldFigure: boolean;
  /** Figures on separate lines read as one number with its thousands set apart. */
  joinsLines: boolean;
}

export function shownIn<Node>(markup: Markup<Node>, element: Node, isParentVisible = true): Shown {
  const parts: string[] = [];
  const raised: number[] = [];
  let hasContent = false;
  let strikes = 0;
  const figures = { struck: false, plain: false };
  const visit = (node: Node, isOuterVisible: boolean): void => {
    const name = markup.name(node);
    if (name === undefined) {
      const text = isOuterVisible && markup.text(node);
      if (!text) return;
      parts.push(text);
      figures[strikes > 0 ? 'struck' : 'plain'] ||= /\d/.test(text);
      return;
    }
    if (isHidden(markup, node)) return;
    const isDrawn = isVisible(markup, node, isOuterVisible);
    const display = styleOf(markup, node, 'display');
    const isBlock = name === 'option' || (display ? !/^(?:inline|contents)/.test(display) : BLOCKS.has(name));
    hasContent ||= isDrawn && WORDLESS_CONTENT.has(name);
    if (isBlock) parts.push(BREAK);
    if (name === 'sup' || name === 'sub') raised.push(parts.length);
    if (name === 'input' && isDrawn && !INPUTS_WITHOUT_TEXT.has(markup.attribute(node, 'type')?.toLowerCase() ?? ''))
      parts.push(` ${markup.attribute(node, 'value') ?? ''} `);
    const isStruck =
      STRUCK.has(name) ||
      ['text-decoration', 'text-decoration-line'].some((property) =>
        styleOf(markup, node, property)?.includes('line-through'),
      );
    if (isStruck) strikes++;
    for (const child of name === 'select' ? chosenOptions(markup, node) : markup.children(node)) visit(child, isDrawn);
    if (isStruck) strikes--;
    if (isBlock) parts.push(BREAK);
  };
  visit(element, isParentVisible);
  const whole = parts.join('');
  const text = whole
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
  const joinsDigits = raised.some((at) => /\d$/.test(parts[at - 1] ?? '') && /^\d/.test(parts[at] ?? ''));
  const joinsLines = GROUPED_NUMBER.test(text) && whole.split(BREAK).filter((line) => /\d/.test(line)).length > 1;
  return {
    text,
    joinsLines,
    isBlank: text === '' && !hasContent,
    joinsDigits,
    hasOldFigure: figures.struck && figures.plain,
  };
}
